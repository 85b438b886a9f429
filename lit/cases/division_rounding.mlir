// floordiv, ceildiv and truncating division of negative indices, partly written with the index dialect.
// Trap: the three roundings give different split points, and truncation has a double-width step at zero.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_arith(%lo: i32, %hi: i32, %q: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c7_i32 = arith.constant 7 : i32
  %c31_i64 = arith.constant 31 : i64
  %c5_i32 = arith.constant 5 : i32
  %c2_i64 = arith.constant 2 : i64
  %c4_i32 = arith.constant 4 : i32
  %c3_i64 = arith.constant 3 : i64
  %cm3_i32 = arith.constant -3 : i32
  %c4_i64 = arith.constant 4 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_floordiv_7 = arith.floordivsi %i, %c7_i32 : i32
    %i_floordiv_7_lt_q = arith.cmpi slt, %i_floordiv_7, %q : i32
    %h_joined = scf.if %i_floordiv_7_lt_q -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %c1_i64 : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %i_ceildiv_5 = arith.ceildivsi %i, %c5_i32 : i32
    %i_ceildiv_5_ge_q = arith.cmpi sge, %i_ceildiv_5, %q : i32
    %h_joined_2 = scf.if %i_ceildiv_5_ge_q -> (i64) {
      %h_x31_2 = arith.muli %h_joined, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c2_i64 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_joined : i64
    }
    %i_div_4 = arith.divsi %i, %c4_i32 : i32
    %i_div_4_eq_q = arith.cmpi eq, %i_div_4, %q : i32
    %h_joined_3 = scf.if %i_div_4_eq_q -> (i64) {
      %h_x31_3 = arith.muli %h_joined_2, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %c3_i64 : i64
      scf.yield %h_next_3 : i64
    } else {
      scf.yield %h_joined_2 : i64
    }
    %i_div_m3 = arith.divsi %i, %cm3_i32 : i32
    %i_div_m3_gt_q = arith.cmpi sgt, %i_div_m3, %q : i32
    %h_joined_4 = scf.if %i_div_m3_gt_q -> (i64) {
      %h_x31_4 = arith.muli %h_joined_3, %c31_i64 : i64
      %h_next_4 = arith.addi %h_x31_4, %c4_i64 : i64
      scf.yield %h_next_4 : i64
    } else {
      scf.yield %h_joined_3 : i64
    }
    %i_i64 = arith.extsi %i : i32 to i64
    %h_x31_5 = arith.muli %h_joined_4, %c31_i64 : i64
    %h_next_5 = arith.addi %h_x31_5, %i_i64 : i64
    scf.yield %h_next_5 : i64
  }
  return %h_out : i64
}

func.func @kernel_index_ops(%lo: index, %hi: index, %q: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %c10 = arith.constant 10 : index
  %c8 = arith.constant 8 : index
  %c16 = arith.constant 16 : index
  %c2 = arith.constant 2 : index
  %c31_i64 = arith.constant 31 : i64
  %c100000 = arith.constant 100000 : index
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_times_3 = index.mul %i, %c3
    %shifted = index.sub %i_times_3, %c10
    %bucket = index.floordivs %shifted, %c8
    %rounded_up = index.ceildivs %shifted, %c16
    %early = arith.cmpi sle, %bucket, %q : index
    %late = arith.cmpi sgt, %rounded_up, %q : index
    %nonzero = index.cmp ne(%shifted, %c2)
    %early_or_late = arith.ori %early, %late : i1
    %early_or_late_and_nonzero = arith.andi %early_or_late, %nonzero : i1
    %h_joined = scf.if %early_or_late_and_nonzero -> (i64) {
      %bucket_i64 = arith.index_cast %bucket : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %bucket_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_plus_100000 = arith.addi %i, %c100000 : index
      %i_plus_100000_i64 = arith.index_cast %i_plus_100000 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_plus_100000_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm4000_i32 = arith.constant -4000 : i32
  %c4000_i32 = arith.constant 4000 : i32
  %cm37_i32 = arith.constant -37 : i32
  %cm20_i32 = arith.constant -20 : i32
  %c20_i32 = arith.constant 20 : i32
  %c0_i32 = arith.constant 0 : i32
  %cm1_i32 = arith.constant -1 : i32
  %c2_i32 = arith.constant 2 : i32
  %cm9_i32 = arith.constant -9 : i32
  %c9_i32 = arith.constant 9 : i32
  %max32_i32 = arith.constant 2147483647 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %c4_i32 = arith.constant 4 : i32
  %cm4_i32 = arith.constant -4 : i32
  %cm4000 = arith.constant -4000 : index
  %c4000 = arith.constant 4000 : index
  %c211 = arith.constant 211 : index
  %cm20 = arith.constant -20 : index
  %c20 = arith.constant 20 : index
  %c0 = arith.constant 0 : index
  %cm2 = arith.constant -2 : index
  %c1 = arith.constant 1 : index
  %cm9 = arith.constant -9 : index
  %c9 = arith.constant 9 : index
  %max64 = arith.constant 9223372036854775807 : index
  %c4 = arith.constant 4 : index
  %cm4 = arith.constant -4 : index
  %result = func.call @kernel_arith(%cm4000_i32, %c4000_i32, %cm37_i32) : (i32, i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_arith(%cm20_i32, %c20_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_arith(%cm20_i32, %c20_i32, %cm1_i32) : (i32, i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_arith(%cm20_i32, %c20_i32, %c2_i32) : (i32, i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_arith(%cm9_i32, %c9_i32, %max32_i32) : (i32, i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_arith(%cm9_i32, %c9_i32, %min32_i32) : (i32, i32, i32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_arith(%c4_i32, %cm4_i32, %c0_i32) : (i32, i32, i32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_index_ops(%cm4000, %c4000, %c211) : (index, index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_index_ops(%cm20, %c20, %c0) : (index, index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_index_ops(%cm20, %c20, %cm2) : (index, index, index) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_index_ops(%cm20, %c20, %c1) : (index, index, index) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_index_ops(%cm9, %c9, %max64) : (index, index, index) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_index_ops(%c4, %cm4, %c0) : (index, index, index) -> i64
  vector.print %result_13 : i64
  return
}
