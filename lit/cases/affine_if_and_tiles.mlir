// affine.for with affine.if (inequalities, an equality, else, results), and affine.min giving the size of a last tile.
// Trap: new bounds must remain valid affine dimensions and symbols; the last tile may be full, partial or absent.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_regions(%a: memref<?xi64>, %n: index, %m: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c3_i64 = arith.constant 3 : i64
  %c31_i64 = arith.constant 31 : i64
  %h_out = affine.for %i = 0 to 6 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = affine.for %j = 0 to %n iter_args(%h_in_2 = %h_in) -> (i64) {
      %h_joined = affine.if affine_set<(i, j)[n, m] : (j - i - 1 >= 0, m - j * 2 >= 0, n - j - 2 >= 0)>(%i, %j)[%n, %m] -> (i64) {
        %a_val = affine.load %a[%j - 1] : memref<?xi64>
        %a_val_2 = affine.load %a[%j + 1] : memref<?xi64>
        %a_val_times_3 = arith.muli %a_val_2, %c3_i64 : i64
        %a_val_plus_a_val_times_3 = arith.addi %a_val, %a_val_times_3 : i64
        affine.store %a_val_plus_a_val_times_3, %a[%j] : memref<?xi64>
        affine.yield %h_in_2 : i64
      } else {
        %a_val_3 = affine.load %a[%j] : memref<?xi64>
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %a_val_3 : i64
        affine.yield %h_next : i64
      }
      %h_joined_2 = affine.if affine_set<(i, j) : (j - i * 3 == 0)>(%i, %j) -> (i64) {
        %i_i64 = arith.index_cast %i : index to i64
        %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %i_i64 : i64
        affine.yield %h_next_2 : i64
      } else {
        affine.yield %h_joined : i64
      }
      affine.yield %h_joined_2 : i64
    }
    affine.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_tiles(%a: memref<?xi64>, %lo: index, %n: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c8 = arith.constant 8 : index
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %h_out = scf.for %tile = %lo to %n step %c8 iter_args(%h_in = %c1_i64) -> (i64) {
    %size = affine.min affine_map<(tile)[n] -> (8, n - tile)>(%tile)[%n]
    %h_out_2 = scf.for %k = %c0 to %size step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %tile_plus_k = arith.addi %tile, %k : index
      %a_val = memref.load %a[%tile_plus_k] : memref<?xi64>
      %size_i64 = arith.index_cast %size : index to i64
      %a_val_plus_size_i64 = arith.addi %a_val, %size_i64 : i64
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %a_val_plus_size_i64 : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func private @fill_1d_i64(%buf: memref<?xi64>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?xi64>
  scf.for %i = %c0 to %size step %c1 {
    %seed = arith.muli %i, %c7919 : index
    %seed_rem_1009 = arith.remsi %seed, %c1009 : index
    %noise = arith.subi %seed_rem_1009, %c504 : index
    %noise_i64 = arith.index_cast %noise : index to i64
    memref.store %noise_i64, %buf[%i] : memref<?xi64>
  }
  return
}

func.func private @checksum_1d_i64(%buf: memref<?xi64>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?xi64>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %buf_val = memref.load %buf[%i] : memref<?xi64>
    %h_x31 = arith.muli %h_in, %c31_i64 : i64
    %h_next = arith.addi %h_x31, %buf_val : i64
    scf.yield %h_next : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c40000 = arith.constant 40000 : index
  %c2000 = arith.constant 2000 : index
  %c2501 = arith.constant 2501 : index
  %c9 = arith.constant 9 : index
  %cm1 = arith.constant -1 : index
  %c100 = arith.constant 100 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %c0 = arith.constant 0 : index
  %cm4 = arith.constant -4 : index
  %c39997 = arith.constant 39997 : index
  %c3 = arith.constant 3 : index
  %c35 = arith.constant 35 : index
  %c7 = arith.constant 7 : index
  %c8 = arith.constant 8 : index
  %c10 = arith.constant 10 : index
  %a = memref.alloc(%c40000) : memref<?xi64>
  func.call @fill_1d_i64(%a) : (memref<?xi64>) -> ()
  %result = func.call @kernel_regions(%a, %c2000, %c2501) : (memref<?xi64>, index, index) -> i64
  vector.print %result : i64
  %a_sum = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum : i64
  %result_2 = func.call @kernel_regions(%a, %c9, %cm1) : (memref<?xi64>, index, index) -> i64
  vector.print %result_2 : i64
  %a_sum_2 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_2 : i64
  %result_3 = func.call @kernel_regions(%a, %c9, %c100) : (memref<?xi64>, index, index) -> i64
  vector.print %result_3 : i64
  %a_sum_3 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_3 : i64
  %result_4 = func.call @kernel_regions(%a, %c1, %c5) : (memref<?xi64>, index, index) -> i64
  vector.print %result_4 : i64
  %a_sum_4 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_4 : i64
  %result_5 = func.call @kernel_regions(%a, %c0, %c5) : (memref<?xi64>, index, index) -> i64
  vector.print %result_5 : i64
  %a_sum_5 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_5 : i64
  %result_6 = func.call @kernel_regions(%a, %cm4, %c5) : (memref<?xi64>, index, index) -> i64
  vector.print %result_6 : i64
  %a_sum_6 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_6 : i64
  %result_7 = func.call @kernel_tiles(%a, %c0, %c39997) : (memref<?xi64>, index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_tiles(%a, %c3, %c35) : (memref<?xi64>, index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_tiles(%a, %c0, %c7) : (memref<?xi64>, index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_tiles(%a, %c0, %c8) : (memref<?xi64>, index, index) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_tiles(%a, %c0, %c9) : (memref<?xi64>, index, index) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_tiles(%a, %c10, %c3) : (memref<?xi64>, index, index) -> i64
  vector.print %result_12 : i64
  memref.dealloc %a : memref<?xi64>
  return
}
