// linalg.pack with a padding value and run-time sizes, tiled by one inner tile and vectorised with
// a mask.
// Trap: the loops count tiles in steps of one, up to a size of the result, while the mask reads a
// size of the source. Peeling the last step of a loop finds nothing to peel.

// RUN: %compare %s --tests-left=15 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=15 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: tensor<?x?xf32>, %out: tensor<?x?x8x4xf32>) -> tensor<?x?x8x4xf32> {
  %c1 = arith.constant 1 : index
  %zero = arith.constant 0.0 : f32
  %c0 = arith.constant 0 : index
  %row_tiles = tensor.dim %out, %c0 : tensor<?x?x8x4xf32>
  %col_tiles = tensor.dim %out, %c1 : tensor<?x?x8x4xf32>
  %result = scf.for %i = %c0 to %row_tiles step %c1 iter_args(%rows_done = %out) -> (tensor<?x?x8x4xf32>) {
    %row_result = scf.for %j = %c0 to %col_tiles step %c1 iter_args(%done = %rows_done) -> (tensor<?x?x8x4xf32>) {
      %rows = tensor.dim %x, %c0 : tensor<?x?xf32>
      %cols = tensor.dim %x, %c1 : tensor<?x?xf32>
      %row = affine.apply affine_map<(d0) -> (d0 * 8)>(%i)
      %height = affine.min affine_map<(d0)[s0] -> (d0 * -8 + s0, 8)>(%i)[%rows]
      %col = affine.apply affine_map<(d0) -> (d0 * 4)>(%j)
      %width = affine.min affine_map<(d0)[s0] -> (d0 * -4 + s0, 4)>(%j)[%cols]
      %x_tile = tensor.extract_slice %x[%row, %col] [%height, %width] [1, 1] : tensor<?x?xf32> to tensor<?x?xf32>
      %out_tile = tensor.extract_slice %done[%i, %j, 0, 0] [1, 1, 8, 4] [1, 1, 1, 1] : tensor<?x?x8x4xf32> to tensor<1x1x8x4xf32>
      %mask = vector.create_mask %height, %width : vector<8x4xi1>
      %x_val = vector.mask %mask { vector.transfer_read %x_tile[%c0, %c0], %zero {in_bounds = [true, true]} : tensor<?x?xf32>, vector<8x4xf32> } : vector<8x4xi1> -> vector<8x4xf32>
      %tile = vector.shape_cast %x_val : vector<8x4xf32> to vector<1x1x8x4xf32>
      %written = vector.transfer_write %tile, %out_tile[%c0, %c0, %c0, %c0] {in_bounds = [true, true, true, true]} : vector<1x1x8x4xf32>, tensor<1x1x8x4xf32>
      %next = tensor.insert_slice %written into %done[%i, %j, 0, 0] [1, 1, 8, 4] [1, 1, 1, 1] : tensor<1x1x8x4xf32> into tensor<?x?x8x4xf32>
      scf.yield %next : tensor<?x?x8x4xf32>
    }
    scf.yield %row_result : tensor<?x?x8x4xf32>
  }
  return %result : tensor<?x?x8x4xf32>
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

func.func private @make_4d(%n0: index, %n1: index, %seed: index) -> tensor<?x?x8x4xf32> {
  %seven = arith.constant 7.0 : f32
  %data = tensor.generate %n0, %n1 {
  ^bb0(%i0: index, %i1: index, %i2: index, %i3: index):
    %noise = affine.apply affine_map<(d0, d1, d2, d3)[s0] -> ((d0 * 613 + d1 * 7919 + d2 * 211 + d3 * 97 + s0) mod 1009 - 504)>(%i0, %i1, %i2, %i3)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    tensor.yield %value : f32
  } : tensor<?x?x8x4xf32>
  return %data : tensor<?x?x8x4xf32>
}

func.func private @print_4d(%data: tensor<?x?x8x4xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = tensor.dim %data, %c0 : tensor<?x?x8x4xf32>
  %n1 = tensor.dim %data, %c1 : tensor<?x?x8x4xf32>
  %n2 = tensor.dim %data, %c2 : tensor<?x?x8x4xf32>
  %n3 = tensor.dim %data, %c3 : tensor<?x?x8x4xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %hash1 = scf.for %i1 = %c0 to %n1 step %c1 iter_args(%h1 = %h0) -> (i64) {
      %hash2 = scf.for %i2 = %c0 to %n2 step %c1 iter_args(%h2 = %h1) -> (i64) {
        %hash3 = scf.for %i3 = %c0 to %n3 step %c1 iter_args(%h3 = %h2) -> (i64) {
          %value = tensor.extract %data[%i0, %i1, %i2, %i3] : tensor<?x?x8x4xf32>
          %bits = arith.bitcast %value : f32 to i32
          %wide = arith.extui %bits : i32 to i64
          %scaled = arith.muli %h3, %factor : i64
          %hash4 = arith.addi %scaled, %wide : i64
          scf.yield %hash4 : i64
        }
        scf.yield %hash3 : i64
      }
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
  %row_tiles = affine.apply affine_map<()[s0] -> (s0 ceildiv 8)>()[%rows]
  %col_tiles = affine.apply affine_map<()[s0] -> (s0 ceildiv 4)>()[%cols]
  %seed_out = arith.constant 118 : index
  %out = func.call @make_4d(%row_tiles, %col_tiles, %seed_out) : (index, index, index) -> tensor<?x?x8x4xf32>
  %result = func.call @kernel(%x, %out) : (tensor<?x?xf32>, tensor<?x?x8x4xf32>) -> tensor<?x?x8x4xf32>
  func.call @print_4d(%result) : (tensor<?x?x8x4xf32>) -> ()
  return
}

func.func @main() {
  %c403 = arith.constant 403 : index
  %c801 = arith.constant 801 : index
  %c16 = arith.constant 16 : index
  %c8 = arith.constant 8 : index
  %c7 = arith.constant 7 : index
  %c3 = arith.constant 3 : index
  %c9 = arith.constant 9 : index
  %c5 = arith.constant 5 : index
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  func.call @run(%c403, %c801) : (index, index) -> ()
  func.call @run(%c16, %c8) : (index, index) -> ()
  func.call @run(%c7, %c3) : (index, index) -> ()
  func.call @run(%c9, %c5) : (index, index) -> ()
  func.call @run(%c0, %c4) : (index, index) -> ()
  return
}
