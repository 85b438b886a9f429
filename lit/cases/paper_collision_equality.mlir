// Collision test from Table 5: x*x + y*y == x*x*y holds only at (0,0), (2,2) and (-2,2).
// Trap: those are double roots in y, so the sign does not change around them.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_fixed() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm12 = arith.constant -12 : index
  %c13 = arith.constant 13 : index
  %c1 = arith.constant 1 : index
  %cm2000 = arith.constant -2000 : index
  %c2001 = arith.constant 2001 : index
  %c1000 = arith.constant 1000 : index
  %c77777 = arith.constant 77777 : index
  %c31_i64 = arith.constant 31 : i64
  %h_out = scf.for %x = %cm12 to %c13 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %y = %cm2000 to %c2001 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %xx = arith.muli %x, %x : index
      %y_sq = arith.muli %y, %y : index
      %lhs = arith.addi %xx, %y_sq : index
      %rhs = arith.muli %xx, %y : index
      %lhs_eq_rhs = arith.cmpi eq, %lhs, %rhs : index
      %h_joined = scf.if %lhs_eq_rhs -> (i64) {
        %x_times_1000 = arith.muli %x, %c1000 : index
        %x_times_1000_plus_y = arith.addi %x_times_1000, %y : index
        %term_sum = arith.addi %x_times_1000_plus_y, %c77777 : index
        %term_sum_i64 = arith.index_cast %term_sum : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %term_sum_i64 : i64
        scf.yield %h_next : i64
      } else {
        %y_i64 = arith.index_cast %y : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %y_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_x_inner(%lo: i32, %hi: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm3_i32 = arith.constant -3 : i32
  %c7_i32 = arith.constant 7 : i32
  %c1_i32 = arith.constant 1 : i32
  %c1000_i32 = arith.constant 1000 : i32
  %c77777_i32 = arith.constant 77777 : i32
  %c31_i64 = arith.constant 31 : i64
  %h_out = scf.for %y = %cm3_i32 to %c7_i32 step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %h_out_2 = scf.for %x = %lo to %hi step %c1_i32 iter_args(%h_in_2 = %h_in) -> (i64) : i32 {
      %xx = arith.muli %x, %x overflow<nsw> : i32
      %y_sq = arith.muli %y, %y overflow<nsw> : i32
      %lhs = arith.addi %xx, %y_sq overflow<nsw> : i32
      %rhs = arith.muli %xx, %y overflow<nsw> : i32
      %lhs_eq_rhs = arith.cmpi eq, %lhs, %rhs : i32
      %h_joined = scf.if %lhs_eq_rhs -> (i64) {
        %x_times_1000 = arith.muli %x, %c1000_i32 : i32
        %x_times_1000_plus_y = arith.addi %x_times_1000, %y : i32
        %term_sum = arith.addi %x_times_1000_plus_y, %c77777_i32 : i32
        %term_sum_i64 = arith.extsi %term_sum : i32 to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %term_sum_i64 : i64
        scf.yield %h_next : i64
      } else {
        %y_i64 = arith.extsi %y : i32 to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %y_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm3000_i32 = arith.constant -3000 : i32
  %c3001_i32 = arith.constant 3001 : i32
  %cm2_i32 = arith.constant -2 : i32
  %c2_i32 = arith.constant 2 : i32
  %c3_i32 = arith.constant 3 : i32
  %c20_i32 = arith.constant 20 : i32
  %c1_i32 = arith.constant 1 : i32
  %cm1_i32 = arith.constant -1 : i32
  %result = func.call @kernel_fixed() : () -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_x_inner(%cm3000_i32, %c3001_i32) : (i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_x_inner(%cm2_i32, %c2_i32) : (i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_x_inner(%c2_i32, %c3_i32) : (i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_x_inner(%c3_i32, %c20_i32) : (i32, i32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_x_inner(%c1_i32, %cm1_i32) : (i32, i32) -> i64
  vector.print %result_6 : i64
  return
}
