// i < m, i <= m, m < i and i == m with run-time bounds; the bodies also read the loop's own bounds.
// Trap: empty loops, m outside the range, m + 1 overflowing, and a bound replaced inside the body.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_less(%lo: index, %hi: index, %m: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c7 = arith.constant 7 : index
  %c100000 = arith.constant 100000 : index
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_lt_m = arith.cmpi slt, %i, %m : index
    %h_joined = scf.if %i_lt_m -> (i64) {
      %hi_minus_i = arith.subi %hi, %i : index
      %hi_minus_i_i64 = arith.index_cast %hi_minus_i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %hi_minus_i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_minus_lo = arith.subi %i, %lo : index
      %i_minus_lo_times_7 = arith.muli %i_minus_lo, %c7 : index
      %term_sum = arith.addi %i_minus_lo_times_7, %c100000 : index
      %term_sum_i64 = arith.index_cast %term_sum : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %term_sum_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_three_ways(%lo: index, %hi: index, %m: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c5 = arith.constant 5 : index
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_le_m = arith.cmpi sle, %i, %m : index
    %h_joined = scf.if %i_le_m -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %m_lt_i = arith.cmpi slt, %m, %i : index
    %h_joined_2 = scf.if %m_lt_i -> (i64) {
      %hi_i64 = arith.index_cast %hi : index to i64
      %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %hi_i64 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_joined : i64
    }
    %i_eq_m = arith.cmpi eq, %i, %m : index
    %h_joined_3 = scf.if %i_eq_m -> (i64) {
      %lo_plus_5 = arith.addi %lo, %c5 : index
      %lo_plus_5_i64 = arith.index_cast %lo_plus_5 : index to i64
      %h_x31_3 = arith.muli %h_joined_2, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %lo_plus_5_i64 : i64
      scf.yield %h_next_3 : i64
    } else {
      scf.yield %h_joined_2 : i64
    }
    scf.yield %h_joined_3 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm2000 = arith.constant -2000 : index
  %c6000 = arith.constant 6000 : index
  %c123 = arith.constant 123 : index
  %c0 = arith.constant 0 : index
  %c9 = arith.constant 9 : index
  %cm4 = arith.constant -4 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %c50 = arith.constant 50 : index
  %c4 = arith.constant 4 : index
  %c3 = arith.constant 3 : index
  %cm5 = arith.constant -5 : index
  %c5 = arith.constant 5 : index
  %max64 = arith.constant 9223372036854775807 : index
  %min64 = arith.constant -9223372036854775808 : index
  %max64_minus9 = arith.constant 9223372036854775798 : index
  %max64_minus1 = arith.constant 9223372036854775806 : index
  %cm77 = arith.constant -77 : index
  %cm1 = arith.constant -1 : index
  %min64_plus9 = arith.constant -9223372036854775799 : index
  %result = func.call @kernel_less(%cm2000, %c6000, %c123) : (index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_less(%c0, %c9, %cm4) : (index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_less(%c0, %c9, %c0) : (index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_less(%c0, %c9, %c1) : (index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_less(%c0, %c9, %c8) : (index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_less(%c0, %c9, %c9) : (index, index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_less(%c0, %c9, %c50) : (index, index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_less(%c9, %c0, %c4) : (index, index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_less(%c3, %c3, %c3) : (index, index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_less(%cm5, %c5, %max64) : (index, index, index) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_less(%cm5, %c5, %min64) : (index, index, index) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_less(%max64_minus9, %max64, %max64_minus1) : (index, index, index) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_less(%max64, %min64, %c0) : (index, index, index) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_three_ways(%cm2000, %c6000, %cm77) : (index, index, index) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_three_ways(%c0, %c9, %cm1) : (index, index, index) -> i64
  vector.print %result_15 : i64
  %result_16 = func.call @kernel_three_ways(%c0, %c9, %c0) : (index, index, index) -> i64
  vector.print %result_16 : i64
  %result_17 = func.call @kernel_three_ways(%c0, %c9, %c8) : (index, index, index) -> i64
  vector.print %result_17 : i64
  %result_18 = func.call @kernel_three_ways(%c0, %c9, %c9) : (index, index, index) -> i64
  vector.print %result_18 : i64
  %result_19 = func.call @kernel_three_ways(%c9, %c0, %c4) : (index, index, index) -> i64
  vector.print %result_19 : i64
  %result_20 = func.call @kernel_three_ways(%cm5, %c5, %max64) : (index, index, index) -> i64
  vector.print %result_20 : i64
  %result_21 = func.call @kernel_three_ways(%cm5, %c5, %min64) : (index, index, index) -> i64
  vector.print %result_21 : i64
  %result_22 = func.call @kernel_three_ways(%max64_minus9, %max64, %max64) : (index, index, index) -> i64
  vector.print %result_22 : i64
  %result_23 = func.call @kernel_three_ways(%min64, %min64_plus9, %min64) : (index, index, index) -> i64
  vector.print %result_23 : i64
  return
}
