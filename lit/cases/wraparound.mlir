// i32 and i8 arithmetic without nsw in the condition; the long calls do not wrap, the short ones do.
// Trap: solving over the unbounded integers gives the wrong branch once the value wraps.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_add(%n: i32, %offset: i32, %limit: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_plus_offset = arith.addi %i, %offset : i32
    %i_plus_offset_lt_limit = arith.cmpi slt, %i_plus_offset, %limit : i32
    %h_joined = scf.if %i_plus_offset_lt_limit -> (i64) {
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

func.func @kernel_mul(%lo: i32, %hi: i32, %limit: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c100000_i32 = arith.constant 100000 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_times_100000 = arith.muli %i, %c100000_i32 : i32
    %i_times_100000_gt_limit = arith.cmpi sgt, %i_times_100000, %limit : i32
    %h_joined = scf.if %i_times_100000_gt_limit -> (i64) {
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

func.func @kernel_byte(%n: i8, %offset: i8) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i8 = arith.constant 0 : i8
  %c1_i8 = arith.constant 1 : i8
  %c5_i8 = arith.constant 5 : i8
  %c20_i8 = arith.constant 20 : i8
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0_i8 to %n step %c1_i8 iter_args(%h_in = %c1_i64) -> (i64) : i8 {
    %i_times_5 = arith.muli %i, %c5_i8 : i8
    %i_times_5_plus_offset = arith.addi %i_times_5, %offset : i8
    %cond_gt = arith.cmpi sgt, %i_times_5_plus_offset, %c20_i8 : i8
    %h_joined = scf.if %cond_gt -> (i64) {
      %i_i64 = arith.extsi %i : i8 to i64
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
  %c20000_i32 = arith.constant 20000 : i32
  %cm300_i32 = arith.constant -300 : i32
  %c9000_i32 = arith.constant 9000 : i32
  %c20_i32 = arith.constant 20 : i32
  %max32_minus7_i32 = arith.constant 2147483640 : i32
  %c0_i32 = arith.constant 0 : i32
  %max32_i32 = arith.constant 2147483647 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %c5_i32 = arith.constant 5 : i32
  %c1_i32 = arith.constant 1 : i32
  %cm10000_i32 = arith.constant -10000 : i32
  %c10000_i32 = arith.constant 10000 : i32
  %c123456_i32 = arith.constant 123456 : i32
  %cm5_i32 = arith.constant -5 : i32
  %c300000_i32 = arith.constant 300000 : i32
  %c21460_i32 = arith.constant 21460 : i32
  %c21490_i32 = arith.constant 21490 : i32
  %cm21490_i32 = arith.constant -21490 : i32
  %cm21460_i32 = arith.constant -21460 : i32
  %c42940_i32 = arith.constant 42940 : i32
  %c42960_i32 = arith.constant 42960 : i32
  %cm200000_i32 = arith.constant -200000 : i32
  %c127_i8 = arith.constant 127 : i8
  %c0_i8 = arith.constant 0 : i8
  %c60_i8 = arith.constant 60 : i8
  %c120_i8 = arith.constant 120 : i8
  %c10_i8 = arith.constant 10 : i8
  %cm128_i8 = arith.constant -128 : i8
  %result = func.call @kernel_add(%c20000_i32, %cm300_i32, %c9000_i32) : (i32, i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_add(%c20_i32, %max32_minus7_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_add(%c20_i32, %max32_minus7_i32, %max32_i32) : (i32, i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_add(%c20_i32, %min32_i32, %max32_i32) : (i32, i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_add(%c20_i32, %c5_i32, %min32_i32) : (i32, i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_add(%c0_i32, %c1_i32, %c1_i32) : (i32, i32, i32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_mul(%cm10000_i32, %c10000_i32, %c123456_i32) : (i32, i32, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_mul(%cm5_i32, %c5_i32, %c300000_i32) : (i32, i32, i32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_mul(%c21460_i32, %c21490_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_mul(%cm21490_i32, %cm21460_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_mul(%c42940_i32, %c42960_i32, %cm200000_i32) : (i32, i32, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_byte(%c127_i8, %c0_i8) : (i8, i8) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_byte(%c60_i8, %c120_i8) : (i8, i8) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_byte(%c10_i8, %cm128_i8) : (i8, i8) -> i64
  vector.print %result_14 : i64
  return
}
