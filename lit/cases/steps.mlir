// Constant step 3 and a run-time step, with an ordering test and an equality that may fall between iterations.
// Trap: later pieces must stay on the grid lo + k*step, and hi - lo may not fit the type.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_step3(%lo: index, %hi: index, %m: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c3 = arith.constant 3 : index
  %c2 = arith.constant 2 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c500000 = arith.constant 500000 : index
  %h_out = scf.for %i = %lo to %hi step %c3 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_times_2 = arith.muli %i, %c2 : index
    %i_times_2_plus_1 = arith.addi %i_times_2, %c1 : index
    %i_times_2_plus_1_gt_m = arith.cmpi sgt, %i_times_2_plus_1, %m : index
    %h_joined = scf.if %i_times_2_plus_1_gt_m -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_plus_500000 = arith.addi %i, %c500000 : index
      %i_plus_500000_i64 = arith.index_cast %i_plus_500000 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_plus_500000_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_any_step(%lo: index, %hi: index, %step: index, %m: index, %mark: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c31_i64 = arith.constant 31 : i64
  %c5 = arith.constant 5 : index
  %c3 = arith.constant 3 : index
  %c99_i64 = arith.constant 99 : i64
  %h_out = scf.for %i = %lo to %hi step %step iter_args(%h_in = %c1_i64) -> (i64) {
    %i_lt_m = arith.cmpi slt, %i, %m : index
    %h_joined = scf.if %i_lt_m -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_times_5 = arith.muli %i, %c5 : index
      %i_times_5_plus_3 = arith.addi %i_times_5, %c3 : index
      %i_times_5_plus_3_i64 = arith.index_cast %i_times_5_plus_3 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_times_5_plus_3_i64 : i64
      scf.yield %h_next_2 : i64
    }
    %i_eq_mark = arith.cmpi eq, %i, %mark : index
    %h_joined_2 = scf.if %i_eq_mark -> (i64) {
      %h_x31_3 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %c99_i64 : i64
      scf.yield %h_next_3 : i64
    } else {
      scf.yield %h_joined : i64
    }
    scf.yield %h_joined_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm7000 = arith.constant -7000 : index
  %c9001 = arith.constant 9001 : index
  %cm41 = arith.constant -41 : index
  %c1 = arith.constant 1 : index
  %c20 = arith.constant 20 : index
  %c7 = arith.constant 7 : index
  %c8 = arith.constant 8 : index
  %c9 = arith.constant 9 : index
  %c38 = arith.constant 38 : index
  %c39 = arith.constant 39 : index
  %cm20 = arith.constant -20 : index
  %cm1 = arith.constant -1 : index
  %cm28 = arith.constant -28 : index
  %c10 = arith.constant 10 : index
  %c3 = arith.constant 3 : index
  %c12 = arith.constant 12 : index
  %c0 = arith.constant 0 : index
  %min64 = arith.constant -9223372036854775808 : index
  %max64 = arith.constant 9223372036854775807 : index
  %c5 = arith.constant 5 : index
  %c40000 = arith.constant 40000 : index
  %c20001 = arith.constant 20001 : index
  %c705 = arith.constant 705 : index
  %c2 = arith.constant 2 : index
  %c6 = arith.constant 6 : index
  %cm10 = arith.constant -10 : index
  %c100 = arith.constant 100 : index
  %cm9 = arith.constant -9 : index
  %c4 = arith.constant 4 : index
  %cm3 = arith.constant -3 : index
  %c11 = arith.constant 11 : index
  %c4611686018427387904 = arith.constant 4611686018427387904 : index
  %c2305843009213693952 = arith.constant 2305843009213693952 : index
  %max64_minus21 = arith.constant 9223372036854775786 : index
  %max64_minus2 = arith.constant 9223372036854775805 : index
  %max64_minus3 = arith.constant 9223372036854775804 : index
  %result = func.call @kernel_step3(%cm7000, %c9001, %cm41) : (index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_step3(%c1, %c20, %c7) : (index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_step3(%c1, %c20, %c8) : (index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_step3(%c1, %c20, %c9) : (index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_step3(%c1, %c20, %c38) : (index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_step3(%c1, %c20, %c39) : (index, index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_step3(%cm20, %cm1, %cm28) : (index, index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_step3(%c10, %c3, %c12) : (index, index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_step3(%c0, %c1, %min64) : (index, index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_step3(%c0, %c9, %max64) : (index, index, index) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_any_step(%c5, %c40000, %c7, %c20001, %c705) : (index, index, index, index, index) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_any_step(%c0, %c7, %c2, %c5, %c3) : (index, index, index, index, index) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_any_step(%c0, %c7, %c2, %c6, %c6) : (index, index, index, index, index) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_any_step(%cm10, %c10, %c100, %c0, %cm10) : (index, index, index, index, index) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_any_step(%cm9, %c10, %c4, %cm3, %c11) : (index, index, index, index, index) -> i64
  vector.print %result_15 : i64
  %result_16 = func.call @kernel_any_step(%c10, %c3, %c4, %c6, %c10) : (index, index, index, index, index) -> i64
  vector.print %result_16 : i64
  %result_17 = func.call @kernel_any_step(%min64, %c4611686018427387904, %c2305843009213693952, %c1, %c2305843009213693952) : (index, index, index, index, index) -> i64
  vector.print %result_17 : i64
  %result_18 = func.call @kernel_any_step(%max64_minus21, %max64_minus2, %c7, %max64_minus3, %max64) : (index, index, index, index, index) -> i64
  vector.print %result_18 : i64
  return
}
