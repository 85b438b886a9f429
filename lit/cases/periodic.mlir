// Alternating work on i % 2, a checkerboard on (i + j) % 2, and i % 3 == 1, over ranges that cross zero.
// Trap: the remainder of a negative value is negative, and the phases must stay interleaved.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_alternate(%lo: index, %hi: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %c3 = arith.constant 3 : index
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_rem_2 = arith.remsi %i, %c2 : index
    %even = arith.cmpi eq, %i_rem_2, %c0 : index
    %h_joined = scf.if %even -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_times_3 = arith.muli %i, %c3 : index
      %i_times_3_plus_1 = arith.addi %i_times_3, %c1 : index
      %i_times_3_plus_1_i64 = arith.index_cast %i_times_3_plus_1 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_times_3_plus_1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_checkerboard(%rows: index, %cols: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c31_i64 = arith.constant 31 : i64
  %c5 = arith.constant 5 : index
  %h_out = scf.for %i = %c0 to %rows step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %j = %c0 to %cols step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %i_plus_j = arith.addi %i, %j : index
      %i_plus_j_urem_2 = arith.remui %i_plus_j, %c2 : index
      %black = arith.cmpi eq, %i_plus_j_urem_2, %c1 : index
      %h_joined = scf.if %black -> (i64) {
        %j_i64 = arith.index_cast %j : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %j_i64 : i64
        scf.yield %h_next : i64
      } else {
        %i_minus_5 = arith.subi %i, %c5 : index
        %i_minus_5_i64 = arith.index_cast %i_minus_5 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %i_minus_5_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_thirds(%lo: i32, %hi: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c3_i32 = arith.constant 3 : i32
  %c31_i64 = arith.constant 31 : i64
  %c9_i64 = arith.constant 9 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_rem_3 = arith.remsi %i, %c3_i32 : i32
    %i_rem_3_eq_1 = arith.cmpi eq, %i_rem_3, %c1_i32 : i32
    %h_joined = scf.if %i_rem_3_eq_1 -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c9_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm3001 = arith.constant -3001 : index
  %c3000 = arith.constant 3000 : index
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %cm3 = arith.constant -3 : index
  %c4 = arith.constant 4 : index
  %cm4 = arith.constant -4 : index
  %max64_minus5 = arith.constant 9223372036854775802 : index
  %max64 = arith.constant 9223372036854775807 : index
  %c5 = arith.constant 5 : index
  %c2001 = arith.constant 2001 : index
  %c3 = arith.constant 3 : index
  %cm3001_i32 = arith.constant -3001 : i32
  %c3002_i32 = arith.constant 3002 : i32
  %cm2_i32 = arith.constant -2 : i32
  %c2_i32 = arith.constant 2 : i32
  %c1_i32 = arith.constant 1 : i32
  %min32_i32 = arith.constant -2147483648 : i32
  %min32_plus7_i32 = arith.constant -2147483641 : i32
  %max32_minus7_i32 = arith.constant 2147483640 : i32
  %max32_i32 = arith.constant 2147483647 : i32
  %result = func.call @kernel_alternate(%cm3001, %c3000) : (index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_alternate(%c0, %c1) : (index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_alternate(%c1, %c2) : (index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_alternate(%cm3, %c4) : (index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_alternate(%c4, %cm4) : (index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_alternate(%max64_minus5, %max64) : (index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_checkerboard(%c5, %c2001) : (index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_checkerboard(%c3, %c1) : (index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_checkerboard(%c3, %c2) : (index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_checkerboard(%c2, %c0) : (index, index) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_thirds(%cm3001_i32, %c3002_i32) : (i32, i32) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_thirds(%cm2_i32, %c2_i32) : (i32, i32) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_thirds(%c1_i32, %c2_i32) : (i32, i32) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_thirds(%min32_i32, %min32_plus7_i32) : (i32, i32) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_thirds(%max32_minus7_i32, %max32_i32) : (i32, i32) -> i64
  vector.print %result_15 : i64
  return
}
