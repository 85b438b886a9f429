// A 3x3 convolution whose tensor.pad is fused into tiles of [1, 16], and then vectorised without
// masks.
// Trap: the pad leaves chains of five minima and maxima in each dimension, a branch for a tile of
// padding only, and two transfers that are out of bounds at the four borders.

// RUN: %compare %s --tests-left=6 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=6 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: tensor<128x1024xf32>, %weights: tensor<3x3xf32>, %out: tensor<128x1024xf32>) -> tensor<128x1024xf32> {
  %zeros = arith.constant dense<0.0> : vector<3x18xf32>
  %c16 = arith.constant 16 : index
  %c1 = arith.constant 1 : index
  %c1024 = arith.constant 1024 : index
  %c128 = arith.constant 128 : index
  %c0 = arith.constant 0 : index
  %zero = arith.constant 0.0 : f32
  %result = scf.for %i = %c0 to %c128 step %c1 iter_args(%rows_done = %out) -> (tensor<128x1024xf32>) {
    %row_result = scf.for %j = %c0 to %c1024 step %c16 iter_args(%done = %rows_done) -> (tensor<128x1024xf32>) {
      %top = affine.max affine_map<(d0) -> (-d0 + 1, 0)>(%i)
      %row = affine.max affine_map<(d0) -> (0, d0 - 1)>(%i)
      %first_row = affine.min affine_map<(d0) -> (128, d0)>(%row)
      %rows_left = affine.min affine_map<(d0, d1) -> (-d0 + 128, -d1 + 3)>(%first_row, %top)
      %rows_read = affine.max affine_map<(d0) -> (0, d0)>(%rows_left)
      %no_rows = arith.cmpi eq, %rows_read, %c0 : index
      %left = affine.max affine_map<(d0) -> (-d0 + 1, 0)>(%j)
      %col = affine.max affine_map<(d0) -> (0, d0 - 1)>(%j)
      %first_col = affine.min affine_map<(d0) -> (1024, d0)>(%col)
      %cols_left = affine.min affine_map<(d0, d1) -> (-d0 + 1024, -d1 + 18)>(%first_col, %left)
      %cols_read = affine.max affine_map<(d0) -> (0, d0)>(%cols_left)
      %no_cols = arith.cmpi eq, %cols_read, %c0 : index
      %only_padding = arith.ori %no_cols, %no_rows : i1
      %window = scf.if %only_padding -> (tensor<3x18xf32>) {
        %blank = tensor.generate {
        ^bb0(%p: index, %q: index):
          tensor.yield %zero : f32
        } : tensor<3x18xf32>
        scf.yield %blank : tensor<3x18xf32>
      } else {
        %x_tile = tensor.extract_slice %x[%first_row, %first_col] [%rows_read, %cols_read] [1, 1] : tensor<128x1024xf32> to tensor<?x?xf32>
        %empty = tensor.empty() : tensor<3x18xf32>
        %cleared = vector.transfer_write %zeros, %empty[%c0, %c0] {in_bounds = [true, true]} : vector<3x18xf32>, tensor<3x18xf32>
        %x_val = vector.transfer_read %x_tile[%c0, %c0], %zero : tensor<?x?xf32>, vector<3x18xf32>
        %padded = vector.transfer_write %x_val, %cleared[%top, %left] : vector<3x18xf32>, tensor<3x18xf32>
        scf.yield %padded : tensor<3x18xf32>
      }
      %out_tile = tensor.extract_slice %done[%i, %j] [1, 16] [1, 1] : tensor<128x1024xf32> to tensor<1x16xf32>
      %conv = linalg.conv_2d ins(%window, %weights : tensor<3x18xf32>, tensor<3x3xf32>) outs(%out_tile : tensor<1x16xf32>) -> tensor<1x16xf32>
      %conv_val = vector.transfer_read %conv[%c0, %c0], %zero {in_bounds = [true, true]} : tensor<1x16xf32>, vector<1x16xf32>
      %next = vector.transfer_write %conv_val, %done[%i, %j] {in_bounds = [true, true]} : vector<1x16xf32>, tensor<128x1024xf32>
      scf.yield %next : tensor<128x1024xf32>
    }
    scf.yield %row_result : tensor<128x1024xf32>
  }
  return %result : tensor<128x1024xf32>
}

func.func private @make_128x1024(%seed: index) -> tensor<128x1024xf32> {
  %seven = arith.constant 7.0 : f32
  %data = tensor.generate {
  ^bb0(%i0: index, %i1: index):
    %noise = affine.apply affine_map<(d0, d1)[s0] -> ((d0 * 613 + d1 * 7919 + s0) mod 1009 - 504)>(%i0, %i1)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    tensor.yield %value : f32
  } : tensor<128x1024xf32>
  return %data : tensor<128x1024xf32>
}

func.func private @make_3x3(%seed: index) -> tensor<3x3xf32> {
  %seven = arith.constant 7.0 : f32
  %data = tensor.generate {
  ^bb0(%i0: index, %i1: index):
    %noise = affine.apply affine_map<(d0, d1)[s0] -> ((d0 * 613 + d1 * 7919 + s0) mod 1009 - 504)>(%i0, %i1)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    tensor.yield %value : f32
  } : tensor<3x3xf32>
  return %data : tensor<3x3xf32>
}

func.func private @print_128x1024(%data: tensor<128x1024xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = tensor.dim %data, %c0 : tensor<128x1024xf32>
  %n1 = tensor.dim %data, %c1 : tensor<128x1024xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %hash1 = scf.for %i1 = %c0 to %n1 step %c1 iter_args(%h1 = %h0) -> (i64) {
      %value = tensor.extract %data[%i0, %i1] : tensor<128x1024xf32>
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

func.func @main() {
  %seed_x = arith.constant 17 : index
  %x = func.call @make_128x1024(%seed_x) : (index) -> tensor<128x1024xf32>
  %seed_weights = arith.constant 118 : index
  %weights = func.call @make_3x3(%seed_weights) : (index) -> tensor<3x3xf32>
  %seed_out = arith.constant 219 : index
  %out = func.call @make_128x1024(%seed_out) : (index) -> tensor<128x1024xf32>
  %result = func.call @kernel(%x, %weights, %out) : (tensor<128x1024xf32>, tensor<3x3xf32>, tensor<128x1024xf32>) -> tensor<128x1024xf32>
  func.call @print_128x1024(%result) : (tensor<128x1024xf32>) -> ()
  return
}
