// vpr-style chain i != 4 && i != start+5 && i != 5 && i != start+6 with a run-time start.
// Trap: the excluded points may coincide, come in any order, or lie outside the loop.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%n: i32, %start: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c4_i32 = arith.constant 4 : i32
  %c5_i32 = arith.constant 5 : i32
  %c6_i32 = arith.constant 6 : i32
  %c31_i64 = arith.constant 31 : i64
  %c1000_i32 = arith.constant 1000 : i32
  %c17_i32 = arith.constant 17 : i32
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_ne_4 = arith.cmpi ne, %i, %c4_i32 : i32
    %start_plus_5 = arith.addi %start, %c5_i32 : i32
    %i_ne_start_plus_5 = arith.cmpi ne, %i, %start_plus_5 : i32
    %ordinary_all = arith.andi %i_ne_4, %i_ne_start_plus_5 : i1
    %i_ne_5 = arith.cmpi ne, %i, %c5_i32 : i32
    %ordinary_all_and_i_ne_5 = arith.andi %ordinary_all, %i_ne_5 : i1
    %start_plus_6 = arith.addi %start, %c6_i32 : i32
    %i_ne_start_plus_6 = arith.cmpi ne, %i, %start_plus_6 : i32
    %ordinary = arith.andi %ordinary_all_and_i_ne_5, %i_ne_start_plus_6 : i1
    %h_joined = scf.if %ordinary -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_times_1000 = arith.muli %i, %c1000_i32 : i32
      %i_times_1000_plus_17 = arith.addi %i_times_1000, %c17_i32 : i32
      %i_times_1000_plus_17_i64 = arith.extsi %i_times_1000_plus_17 : i32 to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_times_1000_plus_17_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c5000_i32 = arith.constant 5000 : i32
  %c10_i32 = arith.constant 10 : i32
  %c3000_i32 = arith.constant 3000 : i32
  %c2993_i32 = arith.constant 2993 : i32
  %c20_i32 = arith.constant 20 : i32
  %cm1_i32 = arith.constant -1 : i32
  %c0_i32 = arith.constant 0 : i32
  %cm2_i32 = arith.constant -2 : i32
  %cm6_i32 = arith.constant -6 : i32
  %c14_i32 = arith.constant 14 : i32
  %c5_i32 = arith.constant 5 : i32
  %c100_i32 = arith.constant 100 : i32
  %cm3_i32 = arith.constant -3 : i32
  %cm7_i32 = arith.constant -7 : i32
  %max32_minus5_i32 = arith.constant 2147483642 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %result = func.call @kernel(%c5000_i32, %c10_i32) : (i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel(%c3000_i32, %c2993_i32) : (i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel(%c20_i32, %cm1_i32) : (i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel(%c20_i32, %c0_i32) : (i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel(%c20_i32, %cm2_i32) : (i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel(%c20_i32, %cm6_i32) : (i32, i32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel(%c20_i32, %c14_i32) : (i32, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel(%c5_i32, %c100_i32) : (i32, i32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel(%c0_i32, %c0_i32) : (i32, i32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel(%cm3_i32, %cm7_i32) : (i32, i32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel(%c20_i32, %max32_minus5_i32) : (i32, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel(%c20_i32, %min32_i32) : (i32, i32) -> i64
  vector.print %result_12 : i64
  return
}
