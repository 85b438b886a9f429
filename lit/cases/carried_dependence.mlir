// a[i][j] is computed from a[i-1][j+1] and a[i][j-1] on both sides of a vertical and a diagonal boundary.
// Trap: running one region to completion before the other reads stale values.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%a: memref<?x?xi64>, %rows: index, %cols: index, %cut: index) {
  %c1 = arith.constant 1 : index
  %c50 = arith.constant 50 : index
  %c1500 = arith.constant 1500 : index
  %c3_i64 = arith.constant 3 : i64
  %c5_i64 = arith.constant 5 : i64
  scf.for %i = %c1 to %rows step %c1 {
    %cols_minus_1 = arith.subi %cols, %c1 : index
    scf.for %j = %c1 to %cols_minus_1 step %c1 {
      %i_minus_1 = arith.subi %i, %c1 : index
      %j_plus_1 = arith.addi %j, %c1 : index
      %up_right = memref.load %a[%i_minus_1, %j_plus_1] : memref<?x?xi64>
      %j_minus_1 = arith.subi %j, %c1 : index
      %left = memref.load %a[%i, %j_minus_1] : memref<?x?xi64>
      %j_lt_cut = arith.cmpi slt, %j, %cut : index
      %i_times_50 = arith.muli %i, %c50 : index
      %j_plus_i_times_50 = arith.addi %j, %i_times_50 : index
      %j_plus_i_times_50_gt_1500 = arith.cmpi sgt, %j_plus_i_times_50, %c1500 : index
      %near = arith.ori %j_lt_cut, %j_plus_i_times_50_gt_1500 : i1
      scf.if %near {
        %up_right_times_3 = arith.muli %up_right, %c3_i64 : i64
        %up_right_times_3_plus_left = arith.addi %up_right_times_3, %left : i64
        memref.store %up_right_times_3_plus_left, %a[%i, %j] : memref<?x?xi64>
      } else {
        %left_times_5 = arith.muli %left, %c5_i64 : i64
        %new_diff = arith.subi %up_right, %left_times_5 : i64
        memref.store %new_diff, %a[%i, %j] : memref<?x?xi64>
      }
    }
  }
  return
}

func.func private @fill_2d_i64(%buf: memref<?x?xi64>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c613 = arith.constant 613 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?x?xi64>
  scf.for %i = %c0 to %size step %c1 {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi64>
    scf.for %j = %c0 to %size_2 step %c1 {
      %i_times_7919 = arith.muli %i, %c7919 : index
      %j_times_613 = arith.muli %j, %c613 : index
      %seed = arith.addi %i_times_7919, %j_times_613 : index
      %seed_rem_1009 = arith.remsi %seed, %c1009 : index
      %noise = arith.subi %seed_rem_1009, %c504 : index
      %noise_i64 = arith.index_cast %noise : index to i64
      memref.store %noise_i64, %buf[%i, %j] : memref<?x?xi64>
    }
  }
  return
}

func.func private @checksum_2d_i64(%buf: memref<?x?xi64>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?x?xi64>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi64>
    %h_out_2 = scf.for %j = %c0 to %size_2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %buf_val = memref.load %buf[%i, %j] : memref<?x?xi64>
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %buf_val : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c20 = arith.constant 20 : index
  %c1500 = arith.constant 1500 : index
  %c600 = arith.constant 600 : index
  %c4 = arith.constant 4 : index
  %c12 = arith.constant 12 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c11 = arith.constant 11 : index
  %c5 = arith.constant 5 : index
  %c9 = arith.constant 9 : index
  %cm8 = arith.constant -8 : index
  %a = memref.alloc(%c20, %c1500) : memref<?x?xi64>
  func.call @fill_2d_i64(%a) : (memref<?x?xi64>) -> ()
  func.call @kernel(%a, %c20, %c1500, %c600) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum : i64
  func.call @kernel(%a, %c4, %c12, %c1) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_2 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_2 : i64
  func.call @kernel(%a, %c4, %c12, %c2) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_3 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_3 : i64
  func.call @kernel(%a, %c4, %c12, %c11) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_4 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_4 : i64
  func.call @kernel(%a, %c1, %c12, %c5) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_5 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_5 : i64
  func.call @kernel(%a, %c4, %c1, %c5) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_6 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_6 : i64
  func.call @kernel(%a, %c5, %c9, %cm8) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_7 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_7 : i64
  memref.dealloc %a : memref<?x?xi64>
  return
}
