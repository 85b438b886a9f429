// Table 4 of the paper: a flag is set under a nested if and tested afterwards, at the paper's size and with run-time extents.
// Trap: the branch tests a merged value, not an index; the checksum forbids reordering the boxes.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_paper() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm10 = arith.constant -10 : index
  %c11 = arith.constant 11 : index
  %c1 = arith.constant 1 : index
  %cm5 = arith.constant -5 : index
  %c6 = arith.constant 6 : index
  %c0_i32 = arith.constant 0 : i32
  %c0 = arith.constant 0 : index
  %c1_i32 = arith.constant 1 : i32
  %c100 = arith.constant 100 : index
  %c31_i64 = arith.constant 31 : i64
  %c7 = arith.constant 7 : index
  %h_out = scf.for %x1 = %cm10 to %c11 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %x2 = %cm5 to %c6 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %x1_gt_0 = arith.cmpi sgt, %x1, %c0 : index
      %flag_joined = scf.if %x1_gt_0 -> (i32) {
        %x2_gt_0 = arith.cmpi sgt, %x2, %c0 : index
        %flag_joined_2 = scf.if %x2_gt_0 -> (i32) {
          scf.yield %c1_i32 : i32
        } else {
          scf.yield %c0_i32 : i32
        }
        scf.yield %flag_joined_2 : i32
      } else {
        scf.yield %c0_i32 : i32
      }
      %flag_ne_0 = arith.cmpi ne, %flag_joined, %c0_i32 : i32
      %h_joined = scf.if %flag_ne_0 -> (i64) {
        %x1_times_100 = arith.muli %x1, %c100 : index
        %x1_times_100_plus_x2 = arith.addi %x1_times_100, %x2 : index
        %x1_times_100_plus_x2_i64 = arith.index_cast %x1_times_100_plus_x2 : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x1_times_100_plus_x2_i64 : i64
        scf.yield %h_next : i64
      } else {
        %x2_minus_7 = arith.subi %x2, %c7 : index
        %x2_minus_7_i64 = arith.index_cast %x2_minus_7 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %x2_minus_7_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_wide(%lo1: index, %hi1: index, %lo2: index, %hi2: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c0_i32 = arith.constant 0 : i32
  %c0 = arith.constant 0 : index
  %c1_i32 = arith.constant 1 : i32
  %c100 = arith.constant 100 : index
  %c31_i64 = arith.constant 31 : i64
  %c7 = arith.constant 7 : index
  %h_out = scf.for %x1 = %lo1 to %hi1 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %x2 = %lo2 to %hi2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %x1_gt_0 = arith.cmpi sgt, %x1, %c0 : index
      %flag_joined = scf.if %x1_gt_0 -> (i32) {
        %x2_gt_0 = arith.cmpi sgt, %x2, %c0 : index
        %flag_joined_2 = scf.if %x2_gt_0 -> (i32) {
          scf.yield %c1_i32 : i32
        } else {
          scf.yield %c0_i32 : i32
        }
        scf.yield %flag_joined_2 : i32
      } else {
        scf.yield %c0_i32 : i32
      }
      %flag_ne_0 = arith.cmpi ne, %flag_joined, %c0_i32 : i32
      %h_joined = scf.if %flag_ne_0 -> (i64) {
        %x1_times_100 = arith.muli %x1, %c100 : index
        %x1_times_100_plus_x2 = arith.addi %x1_times_100, %x2 : index
        %x1_times_100_plus_x2_i64 = arith.index_cast %x1_times_100_plus_x2 : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x1_times_100_plus_x2_i64 : i64
        scf.yield %h_next : i64
      } else {
        %x2_minus_7 = arith.subi %x2, %c7 : index
        %x2_minus_7_i64 = arith.index_cast %x2_minus_7 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %x2_minus_7_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm10 = arith.constant -10 : index
  %c11 = arith.constant 11 : index
  %cm1000 = arith.constant -1000 : index
  %c1001 = arith.constant 1001 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %c9 = arith.constant 9 : index
  %cm3 = arith.constant -3 : index
  %cm9 = arith.constant -9 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %cm4 = arith.constant -4 : index
  %cm2 = arith.constant -2 : index
  %result = func.call @kernel_paper() : () -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_wide(%cm10, %c11, %cm1000, %c1001) : (index, index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_wide(%c1, %c3, %c1, %c9) : (index, index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_wide(%cm3, %c1, %cm9, %c1) : (index, index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_wide(%c0, %c2, %c0, %c2) : (index, index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_wide(%c4, %cm4, %c0, %c9) : (index, index, index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_wide(%cm2, %c3, %c9, %cm9) : (index, index, index, index) -> i64
  vector.print %result_7 : i64
  return
}
