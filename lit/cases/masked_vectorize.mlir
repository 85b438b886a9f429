// Bias and ReLU on tensors of run-time size, after tile_using_for [4, 16] and masked vectorisation.
// Trap: the masks read affine.min, so removing the minima alone leaves every vector.mask. The last
// rows stay masked in all columns.

// RUN: %compare %s --tests-left=15 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=15 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: tensor<?x?xf32>, %bias: tensor<?xf32>, %out: tensor<?x?xf32>) -> tensor<?x?xf32> {
  %zeros = arith.constant dense<0.0> : vector<4x16xf32>
  %pad = ub.poison : f32
  %c16 = arith.constant 16 : index
  %c4 = arith.constant 4 : index
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %rows = tensor.dim %x, %c0 : tensor<?x?xf32>
  %cols = tensor.dim %x, %c1 : tensor<?x?xf32>
  %result = scf.for %i = %c0 to %rows step %c4 iter_args(%rows_done = %out) -> (tensor<?x?xf32>) {
    %row_result = scf.for %j = %c0 to %cols step %c16 iter_args(%done = %rows_done) -> (tensor<?x?xf32>) {
      %height = affine.min affine_map<(d0)[s0] -> (-d0 + s0, 4)>(%i)[%rows]
      %width = affine.min affine_map<(d0)[s0] -> (-d0 + s0, 16)>(%j)[%cols]
      %x_tile = tensor.extract_slice %x[%i, %j] [%height, %width] [1, 1] : tensor<?x?xf32> to tensor<?x?xf32>
      %bias_tile = tensor.extract_slice %bias[%j] [%width] [1] : tensor<?xf32> to tensor<?xf32>
      %out_tile = tensor.extract_slice %done[%i, %j] [%height, %width] [1, 1] : tensor<?x?xf32> to tensor<?x?xf32>
      %mask = vector.create_mask %height, %width : vector<4x16xi1>
      %x_val = vector.mask %mask { vector.transfer_read %x_tile[%c0, %c0], %pad {in_bounds = [true, true]} : tensor<?x?xf32>, vector<4x16xf32> } : vector<4x16xi1> -> vector<4x16xf32>
      %col_mask = vector.create_mask %width : vector<16xi1>
      %bias_val = vector.mask %col_mask { vector.transfer_read %bias_tile[%c0], %pad {in_bounds = [true, true], permutation_map = affine_map<(d0) -> (0, d0)>} : tensor<?xf32>, vector<4x16xf32> } : vector<16xi1> -> vector<4x16xf32>
      %sum = arith.addf %x_val, %bias_val : vector<4x16xf32>
      %relu = arith.maximumf %sum, %zeros : vector<4x16xf32>
      %written = vector.mask %mask { vector.transfer_write %relu, %out_tile[%c0, %c0] {in_bounds = [true, true]} : vector<4x16xf32>, tensor<?x?xf32> } : vector<4x16xi1> -> tensor<?x?xf32>
      %next = tensor.insert_slice %written into %done[%i, %j] [%height, %width] [1, 1] : tensor<?x?xf32> into tensor<?x?xf32>
      scf.yield %next : tensor<?x?xf32>
    }
    scf.yield %row_result : tensor<?x?xf32>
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

func.func private @make_1d(%n0: index, %seed: index) -> tensor<?xf32> {
  %seven = arith.constant 7.0 : f32
  %data = tensor.generate %n0 {
  ^bb0(%i0: index):
    %noise = affine.apply affine_map<(d0)[s0] -> ((d0 * 613 + s0) mod 1009 - 504)>(%i0)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    tensor.yield %value : f32
  } : tensor<?xf32>
  return %data : tensor<?xf32>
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
  %seed_bias = arith.constant 118 : index
  %bias = func.call @make_1d(%cols, %seed_bias) : (index, index) -> tensor<?xf32>
  %seed_out = arith.constant 219 : index
  %out = func.call @make_2d(%rows, %cols, %seed_out) : (index, index, index) -> tensor<?x?xf32>
  %result = func.call @kernel(%x, %bias, %out) : (tensor<?x?xf32>, tensor<?xf32>, tensor<?x?xf32>) -> tensor<?x?xf32>
  func.call @print_2d(%result) : (tensor<?x?xf32>) -> ()
  return
}

func.func @main() {
  %c202 = arith.constant 202 : index
  %c1605 = arith.constant 1605 : index
  %c8 = arith.constant 8 : index
  %c32 = arith.constant 32 : index
  %c3 = arith.constant 3 : index
  %c15 = arith.constant 15 : index
  %c5 = arith.constant 5 : index
  %c17 = arith.constant 17 : index
  %c0 = arith.constant 0 : index
  %c9 = arith.constant 9 : index
  %c4 = arith.constant 4 : index
  func.call @run(%c202, %c1605) : (index, index) -> ()
  func.call @run(%c8, %c32) : (index, index) -> ()
  func.call @run(%c3, %c15) : (index, index) -> ()
  func.call @run(%c5, %c17) : (index, index) -> ()
  func.call @run(%c0, %c9) : (index, index) -> ()
  func.call @run(%c4, %c0) : (index, index) -> ()
  return
}
