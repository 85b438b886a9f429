// A transpose on tensors of run-time size, after tile_using_forall [8, 8].
// Trap: the loop has two dimensions and a shared output, which each piece must hand to the next. No
// two tiles overlap, so the pieces may run in any order.

// RUN: %compare %s --tests-left=15 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=15 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: tensor<?x?xf32>, %out: tensor<?x?xf32>) -> tensor<?x?xf32> {
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %rows = tensor.dim %x, %c0 : tensor<?x?xf32>
  %cols = tensor.dim %x, %c1 : tensor<?x?xf32>
  %row_tiles = affine.apply affine_map<()[s0] -> (s0 ceildiv 8)>()[%cols]
  %col_tiles = affine.apply affine_map<()[s0] -> (s0 ceildiv 8)>()[%rows]
  %result = scf.forall (%i, %j) in (%row_tiles, %col_tiles) shared_outs(%shared = %out) -> (tensor<?x?xf32>) {
    %row = affine.apply affine_map<(d0) -> (d0 * 8)>(%i)
    %col = affine.apply affine_map<(d0) -> (d0 * 8)>(%j)
    %height = affine.min affine_map<(d0)[s0] -> (d0 * -8 + s0, 8)>(%i)[%cols]
    %width = affine.min affine_map<(d0)[s0] -> (d0 * -8 + s0, 8)>(%j)[%rows]
    %x_tile = tensor.extract_slice %x[%col, %row] [%width, %height] [1, 1] : tensor<?x?xf32> to tensor<?x?xf32>
    %out_tile = tensor.extract_slice %shared[%row, %col] [%height, %width] [1, 1] : tensor<?x?xf32> to tensor<?x?xf32>
    %transposed = linalg.transpose ins(%x_tile : tensor<?x?xf32>) outs(%out_tile : tensor<?x?xf32>) permutation = [1, 0]
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %transposed into %shared[%row, %col] [%height, %width] [1, 1] : tensor<?x?xf32> into tensor<?x?xf32>
    }
  }
  return %result : tensor<?x?xf32>
}

func.func private @make_2d(%n0: index, %n1: index, %seed: index) -> tensor<?x?xf32> {
  %seven = arith.constant 7.0 : f32
  %data = tensor.generate %n0, %n1 {
  ^bb0(%i0: index, %i1: index):
    %noise = affine.apply affine_map<(d0, d1)[s0] -> ((d0 * 613 + d1 * 7919 + s0) mod 1009 - 504)>(%i0, %i1)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    tensor.yield %value : f32
  } : tensor<?x?xf32>
  return %data : tensor<?x?xf32>
}

func.func private @print_2d(%data: tensor<?x?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = tensor.dim %data, %c0 : tensor<?x?xf32>
  %n1 = tensor.dim %data, %c1 : tensor<?x?xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %hash1 = scf.for %i1 = %c0 to %n1 step %c1 iter_args(%h1 = %h0) -> (i64) {
      %value = tensor.extract %data[%i0, %i1] : tensor<?x?xf32>
      %bits = arith.bitcast %value : f32 to i32
      %wide = arith.extui %bits : i32 to i64
      %scaled = arith.muli %h1, %factor : i64
      %hash2 = arith.addi %scaled, %wide : i64
      scf.yield %hash2 : i64
    }
    scf.yield %hash1 : i64
  }
  vector.print %hash0 : i64
  return
}

func.func private @run(%rows: index, %cols: index) {
  %seed_x = arith.constant 17 : index
  %x = func.call @make_2d(%rows, %cols, %seed_x) : (index, index, index) -> tensor<?x?xf32>
  %seed_out = arith.constant 118 : index
  %out = func.call @make_2d(%cols, %rows, %seed_out) : (index, index, index) -> tensor<?x?xf32>
  %result = func.call @kernel(%x, %out) : (tensor<?x?xf32>, tensor<?x?xf32>) -> tensor<?x?xf32>
  func.call @print_2d(%result) : (tensor<?x?xf32>) -> ()
  return
}

func.func @main() {
  %c803 = arith.constant 803 : index
  %c405 = arith.constant 405 : index
  %c16 = arith.constant 16 : index
  %c24 = arith.constant 24 : index
  %c7 = arith.constant 7 : index
  %c3 = arith.constant 3 : index
  %c9 = arith.constant 9 : index
  %c17 = arith.constant 17 : index
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  func.call @run(%c803, %c405) : (index, index) -> ()
  func.call @run(%c16, %c24) : (index, index) -> ()
  func.call @run(%c7, %c3) : (index, index) -> ()
  func.call @run(%c9, %c17) : (index, index) -> ()
  func.call @run(%c0, %c4) : (index, index) -> ()
  return
}
