// scf.for unsigned across the sign bit, and the (unsigned)(i - 1) < n range check in a signed loop.
// Trap: signed and unsigned orders disagree, so one compare yields up to three pieces.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_unsigned_loop(%lo: i32, %hi: i32, %m: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %c0_i32 = arith.constant 0 : i32
  %c5_i64 = arith.constant 5 : i64
  %h_out = scf.for unsigned %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_ult_m = arith.cmpi ult, %i, %m : i32
    %h_joined = scf.if %i_ult_m -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %i_lt_0 = arith.cmpi slt, %i, %c0_i32 : i32
    %h_joined_2 = scf.if %i_lt_0 -> (i64) {
      %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c5_i64 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_joined : i64
    }
    scf.yield %h_joined_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_range_check(%lo: i32, %hi: i32, %n: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm99999_i64 = arith.constant -99999 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_minus_1 = arith.subi %i, %c1_i32 : i32
    %in_range = arith.cmpi ult, %i_minus_1, %n : i32
    %h_joined = scf.if %in_range -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm99999_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %max32_minus2000_i32 = arith.constant 2147481647 : i32
  %min32_plus2000_i32 = arith.constant -2147481648 : i32
  %min32_plus700_i32 = arith.constant -2147482948 : i32
  %c0_i32 = arith.constant 0 : i32
  %c9_i32 = arith.constant 9 : i32
  %cm1_i32 = arith.constant -1 : i32
  %cm9_i32 = arith.constant -9 : i32
  %cm4_i32 = arith.constant -4 : i32
  %c4_i32 = arith.constant 4 : i32
  %cm3_i32 = arith.constant -3 : i32
  %c3_i32 = arith.constant 3 : i32
  %max32_i32 = arith.constant 2147483647 : i32
  %min32_plus1_i32 = arith.constant -2147483647 : i32
  %cm3000_i32 = arith.constant -3000 : i32
  %c5000_i32 = arith.constant 5000 : i32
  %c2000_i32 = arith.constant 2000 : i32
  %cm5_i32 = arith.constant -5 : i32
  %c5_i32 = arith.constant 5 : i32
  %c1_i32 = arith.constant 1 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %min32_plus5_i32 = arith.constant -2147483643 : i32
  %max32_minus5_i32 = arith.constant 2147483642 : i32
  %max32_minus3_i32 = arith.constant 2147483644 : i32
  %result = func.call @kernel_unsigned_loop(%max32_minus2000_i32, %min32_plus2000_i32, %min32_plus700_i32) : (i32, i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_unsigned_loop(%c0_i32, %c9_i32, %cm1_i32) : (i32, i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_unsigned_loop(%c0_i32, %c9_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_unsigned_loop(%cm9_i32, %cm1_i32, %cm4_i32) : (i32, i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_unsigned_loop(%cm9_i32, %cm1_i32, %c4_i32) : (i32, i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_unsigned_loop(%cm3_i32, %c3_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_unsigned_loop(%max32_i32, %min32_plus1_i32, %max32_i32) : (i32, i32, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_range_check(%cm3000_i32, %c5000_i32, %c2000_i32) : (i32, i32, i32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_range_check(%cm5_i32, %c5_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_range_check(%cm5_i32, %c5_i32, %c1_i32) : (i32, i32, i32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_range_check(%cm5_i32, %c5_i32, %cm1_i32) : (i32, i32, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_range_check(%cm5_i32, %c5_i32, %cm4_i32) : (i32, i32, i32) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_range_check(%min32_i32, %min32_plus5_i32, %min32_i32) : (i32, i32, i32) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_range_check(%max32_minus5_i32, %max32_i32, %max32_minus3_i32) : (i32, i32, i32) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_range_check(%c5_i32, %cm5_i32, %c3_i32) : (i32, i32, i32) -> i64
  vector.print %result_15 : i64
  return
}
