// The split point is a quotient that is computed only if the loop runs, or only under an enclosing test.
// Trap: hoisting traps on a zero divisor or INT_MIN / -1, and MLIR 22 reports remsi and floordivsi as safe to hoist.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_in_loop(%n: i32, %total: i32, %parts: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %share = arith.divsi %total, %parts : i32
    %i_lt_share = arith.cmpi slt, %i, %share : i32
    %h_joined = scf.if %i_lt_share -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_under_test(%n: i32, %start: i32, %total: i32, %parts: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %c3_i64 = arith.constant 3 : i64
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_ge_start = arith.cmpi sge, %i, %start : i32
    %h_joined = scf.if %i_ge_start -> (i64) {
      %share = arith.divsi %total, %parts : i32
      %i_gt_share = arith.cmpi sgt, %i, %share : i32
      %h_joined_2 = scf.if %i_gt_share -> (i64) {
        %i_i64 = arith.extsi %i : i32 to i64
        %h_x31 = arith.muli %h_in, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %i_i64 : i64
        scf.yield %h_next : i64
      } else {
        scf.yield %h_in : i64
      }
      scf.yield %h_joined_2 : i64
    } else {
      scf.yield %h_in : i64
    }
    %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
    %h_next_2 = arith.addi %h_x31_2, %c3_i64 : i64
    scf.yield %h_next_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_floor_and_rem(%n: i32, %total: i32, %parts: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %share = arith.floordivsi %total, %parts : i32
    %spare = arith.remsi %total, %parts : i32
    %i_lt_share = arith.cmpi slt, %i, %share : i32
    %i_eq_spare = arith.cmpi eq, %i, %spare : i32
    %i_lt_share_or_i_eq_spare = arith.ori %i_lt_share, %i_eq_spare : i1
    %h_joined = scf.if %i_lt_share_or_i_eq_spare -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c6000_i32 = arith.constant 6000 : i32
  %cm9000_i32 = arith.constant -9000 : i32
  %cm7_i32 = arith.constant -7 : i32
  %c1000_i32 = arith.constant 1000 : i32
  %c600_i32 = arith.constant 600 : i32
  %c0_i32 = arith.constant 0 : i32
  %c10_i32 = arith.constant 10 : i32
  %cm1_i32 = arith.constant -1 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %c9_i32 = arith.constant 9 : i32
  %c2_i32 = arith.constant 2 : i32
  %c23_i32 = arith.constant 23 : i32
  %c6_i32 = arith.constant 6 : i32
  %c10000_i32 = arith.constant 10000 : i32
  %c3_i32 = arith.constant 3 : i32
  %cm5_i32 = arith.constant -5 : i32
  %cm20_i32 = arith.constant -20 : i32
  %cm4_i32 = arith.constant -4 : i32
  %c20_i32 = arith.constant 20 : i32
  %c100_i32 = arith.constant 100 : i32
  %c20000_i32 = arith.constant 20000 : i32
  %c7_i32 = arith.constant 7 : i32
  %c1_i32 = arith.constant 1 : i32
  %c8_i32 = arith.constant 8 : i32
  %result = func.call @kernel_floor_and_rem(%c6000_i32, %cm9000_i32, %cm7_i32) : (i32, i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_floor_and_rem(%c6000_i32, %c1000_i32, %c600_i32) : (i32, i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_floor_and_rem(%c0_i32, %c10_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_floor_and_rem(%cm1_i32, %min32_i32, %cm1_i32) : (i32, i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_floor_and_rem(%c9_i32, %cm7_i32, %c2_i32) : (i32, i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_floor_and_rem(%c9_i32, %c23_i32, %c6_i32) : (i32, i32, i32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_in_loop(%c6000_i32, %c10000_i32, %c3_i32) : (i32, i32, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_in_loop(%c0_i32, %c10_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_in_loop(%cm5_i32, %c10_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_in_loop(%c0_i32, %min32_i32, %cm1_i32) : (i32, i32, i32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_in_loop(%c9_i32, %cm20_i32, %cm4_i32) : (i32, i32, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_in_loop(%c9_i32, %c20_i32, %cm4_i32) : (i32, i32, i32) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_under_test(%c6000_i32, %c100_i32, %c20000_i32, %c7_i32) : (i32, i32, i32, i32) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_under_test(%c9_i32, %c9_i32, %c10_i32, %c0_i32) : (i32, i32, i32, i32) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_under_test(%c9_i32, %c100_i32, %min32_i32, %cm1_i32) : (i32, i32, i32, i32) -> i64
  vector.print %result_15 : i64
  %result_16 = func.call @kernel_under_test(%c0_i32, %c0_i32, %c1_i32, %c0_i32) : (i32, i32, i32, i32) -> i64
  vector.print %result_16 : i64
  %result_17 = func.call @kernel_under_test(%c9_i32, %c8_i32, %c3_i32, %c1_i32) : (i32, i32, i32, i32) -> i64
  vector.print %result_17 : i64
  return
}
