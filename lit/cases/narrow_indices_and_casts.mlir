// i32 and i8 induction variables, tested after sign extension, zero extension and truncation.
// Trap: a wide split point does not fit the narrow index, and zero extension jumps at -1.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_i32(%lo: i32, %hi: i32, %m: i64) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %c1000_i64 = arith.constant 1000 : i64
  %c7_i64 = arith.constant 7 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %signed = arith.extsi %i : i32 to i64
    %zero_extended = arith.extui %i : i32 to i64
    %signed_lt_m = arith.cmpi slt, %signed, %m : i64
    %h_joined = scf.if %signed_lt_m -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %signed : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %zero_extended_gt_1000 = arith.cmpi sgt, %zero_extended, %c1000_i64 : i64
    %h_joined_2 = scf.if %zero_extended_gt_1000 -> (i64) {
      %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c7_i64 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_joined : i64
    }
    scf.yield %h_joined_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_i8(%lo: i8, %hi: i8, %m: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i8 = arith.constant 1 : i8
  %c3_i32 = arith.constant 3 : i32
  %c31_i64 = arith.constant 31 : i64
  %c1000_i64 = arith.constant 1000 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i8 iter_args(%h_in = %c1_i64) -> (i64) : i8 {
    %i_i32 = arith.extsi %i : i8 to i32
    %i_i32_times_3 = arith.muli %i_i32, %c3_i32 : i32
    %i_i32_times_3_ge_m = arith.cmpi sge, %i_i32_times_3, %m : i32
    %h_joined = scf.if %i_i32_times_3_ge_m -> (i64) {
      %i_i64 = arith.extsi %i : i8 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c1000_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_truncated(%lo: index, %hi: index, %m: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %low_half = arith.index_cast %i : index to i32
    %low_half_lt_m = arith.cmpi slt, %low_half, %m : i32
    %h_joined = scf.if %low_half_lt_m -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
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
  %cm6000_i32 = arith.constant -6000 : i32
  %c6000_i32 = arith.constant 6000 : i32
  %c2500_i64 = arith.constant 2500 : i64
  %cm4_i32 = arith.constant -4 : i32
  %c4_i32 = arith.constant 4 : i32
  %c4294967297_i64 = arith.constant 4294967297 : i64
  %cm4294967295_i64 = arith.constant -4294967295 : i64
  %max32_minus6_i32 = arith.constant 2147483641 : i32
  %max32_i32 = arith.constant 2147483647 : i32
  %max32_plus1_i64 = arith.constant 2147483648 : i64
  %min32_i32 = arith.constant -2147483648 : i32
  %min32_plus6_i32 = arith.constant -2147483642 : i32
  %min32_plus2_i64 = arith.constant -2147483646 : i64
  %c7_i32 = arith.constant 7 : i32
  %cm7_i32 = arith.constant -7 : i32
  %c0_i64 = arith.constant 0 : i64
  %cm128_i8 = arith.constant -128 : i8
  %c127_i8 = arith.constant 127 : i8
  %c10_i32 = arith.constant 10 : i32
  %cm1000_i32 = arith.constant -1000 : i32
  %c100_i8 = arith.constant 100 : i8
  %c378_i32 = arith.constant 378 : i32
  %c768_i32 = arith.constant 768 : i32
  %c0_i32 = arith.constant 0 : i32
  %c0 = arith.constant 0 : index
  %c8000 = arith.constant 8000 : index
  %c3000_i32 = arith.constant 3000 : i32
  %max32_minus9 = arith.constant 2147483638 : index
  %max32_plus11 = arith.constant 2147483658 : index
  %c4294967286 = arith.constant 4294967286 : index
  %c4294967306 = arith.constant 4294967306 : index
  %c3_i32 = arith.constant 3 : i32
  %min32_minus10 = arith.constant -2147483658 : index
  %min32_plus10 = arith.constant -2147483638 : index
  %result = func.call @kernel_i32(%cm6000_i32, %c6000_i32, %c2500_i64) : (i32, i32, i64) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_i32(%cm4_i32, %c4_i32, %c4294967297_i64) : (i32, i32, i64) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_i32(%cm4_i32, %c4_i32, %cm4294967295_i64) : (i32, i32, i64) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_i32(%max32_minus6_i32, %max32_i32, %max32_plus1_i64) : (i32, i32, i64) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_i32(%min32_i32, %min32_plus6_i32, %min32_plus2_i64) : (i32, i32, i64) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_i32(%c7_i32, %cm7_i32, %c0_i64) : (i32, i32, i64) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_i8(%cm128_i8, %c127_i8, %c10_i32) : (i8, i8, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_i8(%cm128_i8, %c127_i8, %cm1000_i32) : (i8, i8, i32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_i8(%c100_i8, %c127_i8, %c378_i32) : (i8, i8, i32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_i8(%c100_i8, %c127_i8, %c768_i32) : (i8, i8, i32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_i8(%c127_i8, %cm128_i8, %c0_i32) : (i8, i8, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_truncated(%c0, %c8000, %c3000_i32) : (index, index, i32) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_truncated(%max32_minus9, %max32_plus11, %c0_i32) : (index, index, i32) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_truncated(%c4294967286, %c4294967306, %c3_i32) : (index, index, i32) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_truncated(%min32_minus10, %min32_plus10, %c0_i32) : (index, index, i32) -> i64
  vector.print %result_15 : i64
  return
}
