// The tests use counters carried in iter_args: one rises by 3, one falls by a run-time amount.
// Trap: the counters do not move with the loop's step, and their final values are results.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%lo: index, %hi: index, %start: i64, %drop: i64, %limit: i64) -> (i64, i64, i64) {
  %c1_i64 = arith.constant 1 : i64
  %c5000_i64 = arith.constant 5000 : i64
  %c2 = arith.constant 2 : index
  %c31_i64 = arith.constant 31 : i64
  %c3_i64 = arith.constant 3 : i64
  %c0_i64 = arith.constant 0 : i64
  %h_out, %cursor_out, %fuel_out = scf.for %i = %lo to %hi step %c2 iter_args(%h_in = %c1_i64, %cursor_in = %start, %fuel_in = %c5000_i64) -> (i64, i64, i64) {
    %cursor_lt_limit = arith.cmpi slt, %cursor_in, %limit : i64
    %h_joined = scf.if %cursor_lt_limit -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %cursor_in : i64
      scf.yield %h_next : i64
    } else {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_i64 : i64
      scf.yield %h_next_2 : i64
    }
    %cursor_next = arith.addi %cursor_in, %c3_i64 : i64
    %fuel_next = arith.subi %fuel_in, %drop : i64
    %fuel_gt_0 = arith.cmpi sgt, %fuel_next, %c0_i64 : i64
    %h_joined_2 = scf.if %fuel_gt_0 -> (i64) {
      %h_x31_3 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %fuel_next : i64
      scf.yield %h_next_3 : i64
    } else {
      scf.yield %h_joined : i64
    }
    scf.yield %h_joined_2, %cursor_next, %fuel_next : i64, i64, i64
  }
  return %h_out, %cursor_out, %fuel_out : i64, i64, i64
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %c16000 = arith.constant 16000 : index
  %cm100_i64 = arith.constant -100 : i64
  %c2_i64 = arith.constant 2 : i64
  %c9000_i64 = arith.constant 9000 : i64
  %c0 = arith.constant 0 : index
  %c20 = arith.constant 20 : index
  %c0_i64 = arith.constant 0 : i64
  %c1000_i64 = arith.constant 1000 : i64
  %c9_i64 = arith.constant 9 : i64
  %c10_i64 = arith.constant 10 : i64
  %cm3_i64 = arith.constant -3 : i64
  %cm1_i64 = arith.constant -1 : i64
  %max64_minus10_i64 = arith.constant 9223372036854775797 : i64
  %c5000_i64 = arith.constant 5000 : i64
  %c4_i64 = arith.constant 4 : i64
  %c1_i64 = arith.constant 1 : i64
  %result, %result_2, %result_3 = func.call @kernel(%c1, %c16000, %cm100_i64, %c2_i64, %c9000_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result : i64
  vector.print %result_2 : i64
  vector.print %result_3 : i64
  %result_4, %result_5, %result_6 = func.call @kernel(%c0, %c20, %c0_i64, %c1000_i64, %c9_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result_4 : i64
  vector.print %result_5 : i64
  vector.print %result_6 : i64
  %result_7, %result_8, %result_9 = func.call @kernel(%c0, %c20, %c0_i64, %c0_i64, %c10_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result_7 : i64
  vector.print %result_8 : i64
  vector.print %result_9 : i64
  %result_10, %result_11, %result_12 = func.call @kernel(%c0, %c20, %c0_i64, %cm3_i64, %cm1_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result_10 : i64
  vector.print %result_11 : i64
  vector.print %result_12 : i64
  %result_13, %result_14, %result_15 = func.call @kernel(%c0, %c20, %max64_minus10_i64, %c5000_i64, %c0_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result_13 : i64
  vector.print %result_14 : i64
  vector.print %result_15 : i64
  %result_16, %result_17, %result_18 = func.call @kernel(%c20, %c0, %c4_i64, %c1_i64, %c9_i64) : (index, index, i64, i64, i64) -> (i64, i64, i64)
  vector.print %result_16 : i64
  vector.print %result_17 : i64
  vector.print %result_18 : i64
  return
}
