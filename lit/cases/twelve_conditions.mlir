// Twelve independent tests against run-time thresholds in unknown order.
// Trap: only 13 pieces occur in any call, but specialising every combination makes 4096 copies of the body.

// RUN: %compare %s --tests-left=10 --branches-left=inf --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --branches-left=inf --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%n: index, %t0: index, %t1: index, %t2: index, %t3: index, %t4: index, %t5: index, %t6: index, %t7: index, %t8: index, %t9: index, %t10: index, %t11: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c2_i64 = arith.constant 2 : i64
  %c3_i64 = arith.constant 3 : i64
  %c4_i64 = arith.constant 4 : i64
  %c5_i64 = arith.constant 5 : i64
  %c6_i64 = arith.constant 6 : i64
  %c7_i64 = arith.constant 7 : i64
  %c8_i64 = arith.constant 8 : i64
  %c9_i64 = arith.constant 9 : i64
  %c10_i64 = arith.constant 10 : i64
  %c11_i64 = arith.constant 11 : i64
  %c12_i64 = arith.constant 12 : i64
  %h_out = scf.for %i = %c0 to %n step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_lt_t0 = arith.cmpi slt, %i, %t0 : index
    %h_joined = scf.if %i_lt_t0 -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %c1_i64 : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %i_ge_t1 = arith.cmpi sge, %i, %t1 : index
    %h_joined_2 = scf.if %i_ge_t1 -> (i64) {
      %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c2_i64 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_joined : i64
    }
    %i_le_t2 = arith.cmpi sle, %i, %t2 : index
    %h_joined_3 = scf.if %i_le_t2 -> (i64) {
      %h_x31_3 = arith.muli %h_joined_2, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %c3_i64 : i64
      scf.yield %h_next_3 : i64
    } else {
      scf.yield %h_joined_2 : i64
    }
    %i_gt_t3 = arith.cmpi sgt, %i, %t3 : index
    %h_joined_4 = scf.if %i_gt_t3 -> (i64) {
      %h_x31_4 = arith.muli %h_joined_3, %c31_i64 : i64
      %h_next_4 = arith.addi %h_x31_4, %c4_i64 : i64
      scf.yield %h_next_4 : i64
    } else {
      scf.yield %h_joined_3 : i64
    }
    %i_lt_t4 = arith.cmpi slt, %i, %t4 : index
    %h_joined_5 = scf.if %i_lt_t4 -> (i64) {
      %h_x31_5 = arith.muli %h_joined_4, %c31_i64 : i64
      %h_next_5 = arith.addi %h_x31_5, %c5_i64 : i64
      scf.yield %h_next_5 : i64
    } else {
      scf.yield %h_joined_4 : i64
    }
    %i_ge_t5 = arith.cmpi sge, %i, %t5 : index
    %h_joined_6 = scf.if %i_ge_t5 -> (i64) {
      %h_x31_6 = arith.muli %h_joined_5, %c31_i64 : i64
      %h_next_6 = arith.addi %h_x31_6, %c6_i64 : i64
      scf.yield %h_next_6 : i64
    } else {
      scf.yield %h_joined_5 : i64
    }
    %i_le_t6 = arith.cmpi sle, %i, %t6 : index
    %h_joined_7 = scf.if %i_le_t6 -> (i64) {
      %h_x31_7 = arith.muli %h_joined_6, %c31_i64 : i64
      %h_next_7 = arith.addi %h_x31_7, %c7_i64 : i64
      scf.yield %h_next_7 : i64
    } else {
      scf.yield %h_joined_6 : i64
    }
    %i_gt_t7 = arith.cmpi sgt, %i, %t7 : index
    %h_joined_8 = scf.if %i_gt_t7 -> (i64) {
      %h_x31_8 = arith.muli %h_joined_7, %c31_i64 : i64
      %h_next_8 = arith.addi %h_x31_8, %c8_i64 : i64
      scf.yield %h_next_8 : i64
    } else {
      scf.yield %h_joined_7 : i64
    }
    %i_lt_t8 = arith.cmpi slt, %i, %t8 : index
    %h_joined_9 = scf.if %i_lt_t8 -> (i64) {
      %h_x31_9 = arith.muli %h_joined_8, %c31_i64 : i64
      %h_next_9 = arith.addi %h_x31_9, %c9_i64 : i64
      scf.yield %h_next_9 : i64
    } else {
      scf.yield %h_joined_8 : i64
    }
    %i_ge_t9 = arith.cmpi sge, %i, %t9 : index
    %h_joined_10 = scf.if %i_ge_t9 -> (i64) {
      %h_x31_10 = arith.muli %h_joined_9, %c31_i64 : i64
      %h_next_10 = arith.addi %h_x31_10, %c10_i64 : i64
      scf.yield %h_next_10 : i64
    } else {
      scf.yield %h_joined_9 : i64
    }
    %i_le_t10 = arith.cmpi sle, %i, %t10 : index
    %h_joined_11 = scf.if %i_le_t10 -> (i64) {
      %h_x31_11 = arith.muli %h_joined_10, %c31_i64 : i64
      %h_next_11 = arith.addi %h_x31_11, %c11_i64 : i64
      scf.yield %h_next_11 : i64
    } else {
      scf.yield %h_joined_10 : i64
    }
    %i_gt_t11 = arith.cmpi sgt, %i, %t11 : index
    %h_joined_12 = scf.if %i_gt_t11 -> (i64) {
      %h_x31_12 = arith.muli %h_joined_11, %c31_i64 : i64
      %h_next_12 = arith.addi %h_x31_12, %c12_i64 : i64
      scf.yield %h_next_12 : i64
    } else {
      scf.yield %h_joined_11 : i64
    }
    %i_i64 = arith.index_cast %i : index to i64
    %h_x31_13 = arith.muli %h_joined_12, %c31_i64 : i64
    %h_next_13 = arith.addi %h_x31_13, %i_i64 : i64
    scf.yield %h_next_13 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c12000 = arith.constant 12000 : index
  %c7000 = arith.constant 7000 : index
  %c300 = arith.constant 300 : index
  %c11000 = arith.constant 11000 : index
  %c5000 = arith.constant 5000 : index
  %c900 = arith.constant 900 : index
  %c9000 = arith.constant 9000 : index
  %c2000 = arith.constant 2000 : index
  %c10000 = arith.constant 10000 : index
  %c4000 = arith.constant 4000 : index
  %c6000 = arith.constant 6000 : index
  %c100 = arith.constant 100 : index
  %c8000 = arith.constant 8000 : index
  %c14 = arith.constant 14 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c5 = arith.constant 5 : index
  %c6 = arith.constant 6 : index
  %c7 = arith.constant 7 : index
  %c8 = arith.constant 8 : index
  %c9 = arith.constant 9 : index
  %c10 = arith.constant 10 : index
  %c11 = arith.constant 11 : index
  %c12 = arith.constant 12 : index
  %cm1 = arith.constant -1 : index
  %c0 = arith.constant 0 : index
  %max64 = arith.constant 9223372036854775807 : index
  %min64 = arith.constant -9223372036854775808 : index
  %result = func.call @kernel(%c12000, %c7000, %c300, %c11000, %c5000, %c900, %c9000, %c2000, %c10000, %c4000, %c6000, %c100, %c8000) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel(%c14, %c1, %c2, %c3, %c4, %c5, %c6, %c7, %c8, %c9, %c10, %c11, %c12) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel(%c14, %c12, %c11, %c10, %c9, %c8, %c7, %c6, %c5, %c4, %c3, %c2, %c1) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel(%c9, %c4, %c4, %c4, %c4, %c4, %c4, %c4, %c4, %c4, %c4, %c4, %c4) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel(%c9, %cm1, %c0, %c8, %c9, %max64, %min64, %max64, %min64, %c0, %c9, %cm1, %c8) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel(%c0, %c1, %c2, %c3, %c4, %c5, %c6, %c7, %c8, %c9, %c10, %c11, %c12) : (index, index, index, index, index, index, index, index, index, index, index, index, index) -> i64
  vector.print %result_6 : i64
  return
}
