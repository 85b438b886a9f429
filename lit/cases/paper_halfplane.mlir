// Figure 3 of the paper: 2*x0 + x1 + 4 > 0, at the paper's size, scaled up, and with the loops exchanged.
// Trap: with x0 innermost the split point is a negative quotient that must round down, not toward zero.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_paper() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm5 = arith.constant -5 : index
  %c6 = arith.constant 6 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %c3 = arith.constant 3 : index
  %c1000 = arith.constant 1000 : index
  %h_out = scf.for %x0 = %cm5 to %c6 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %x1 = %cm5 to %c6 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %x0_times_2 = arith.muli %c2, %x0 : index
      %x0_times_2_plus_x1 = arith.addi %x0_times_2, %x1 : index
      %side = arith.addi %x0_times_2_plus_x1, %c4 : index
      %side_gt_0 = arith.cmpi sgt, %side, %c0 : index
      %h_joined = scf.if %side_gt_0 -> (i64) {
        %x0_plus_x1 = arith.addi %x0, %x1 : index
        %x0_plus_x1_i64 = arith.index_cast %x0_plus_x1 : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x0_plus_x1_i64 : i64
        scf.yield %h_next : i64
      } else {
        %x1_times_3 = arith.muli %x1, %c3 : index
        %x1_times_3_plus_1000 = arith.addi %x1_times_3, %c1000 : index
        %x1_times_3_plus_1000_i64 = arith.index_cast %x1_times_3_plus_1000 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %x1_times_3_plus_1000_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_wide() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm600 = arith.constant -600 : index
  %c601 = arith.constant 601 : index
  %c40 = arith.constant 40 : index
  %cm1000 = arith.constant -1000 : index
  %c1001 = arith.constant 1001 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %c3 = arith.constant 3 : index
  %c100000 = arith.constant 100000 : index
  %h_out = scf.for %x0 = %cm600 to %c601 step %c40 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %x1 = %cm1000 to %c1001 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %x0_times_2 = arith.muli %c2, %x0 : index
      %x0_times_2_plus_x1 = arith.addi %x0_times_2, %x1 : index
      %side = arith.addi %x0_times_2_plus_x1, %c4 : index
      %side_gt_0 = arith.cmpi sgt, %side, %c0 : index
      %h_joined = scf.if %side_gt_0 -> (i64) {
        %x0_plus_x1 = arith.addi %x0, %x1 : index
        %x0_plus_x1_i64 = arith.index_cast %x0_plus_x1 : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x0_plus_x1_i64 : i64
        scf.yield %h_next : i64
      } else {
        %x1_times_3 = arith.muli %x1, %c3 : index
        %x1_times_3_plus_100000 = arith.addi %x1_times_3, %c100000 : index
        %x1_times_3_plus_100000_i64 = arith.index_cast %x1_times_3_plus_100000 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %x1_times_3_plus_100000_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_exchanged(%lo: index, %hi: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm9 = arith.constant -9 : index
  %c10 = arith.constant 10 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %c3 = arith.constant 3 : index
  %c100000 = arith.constant 100000 : index
  %h_out = scf.for %x1 = %cm9 to %c10 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %x0 = %lo to %hi step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %x0_times_2 = arith.muli %c2, %x0 : index
      %x0_times_2_plus_x1 = arith.addi %x0_times_2, %x1 : index
      %side = arith.addi %x0_times_2_plus_x1, %c4 : index
      %side_gt_0 = arith.cmpi sgt, %side, %c0 : index
      %h_joined = scf.if %side_gt_0 -> (i64) {
        %x0_plus_x1 = arith.addi %x0, %x1 : index
        %x0_plus_x1_i64 = arith.index_cast %x0_plus_x1 : index to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x0_plus_x1_i64 : i64
        scf.yield %h_next : i64
      } else {
        %x1_times_3 = arith.muli %x1, %c3 : index
        %x1_times_3_plus_100000 = arith.addi %x1_times_3, %c100000 : index
        %x1_times_3_plus_100000_i64 = arith.index_cast %x1_times_3_plus_100000 : index to i64
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %x1_times_3_plus_100000_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm1000 = arith.constant -1000 : index
  %c1001 = arith.constant 1001 : index
  %cm2 = arith.constant -2 : index
  %cm1 = arith.constant -1 : index
  %c3 = arith.constant 3 : index
  %c9 = arith.constant 9 : index
  %cm20 = arith.constant -20 : index
  %cm7 = arith.constant -7 : index
  %c5 = arith.constant 5 : index
  %cm5 = arith.constant -5 : index
  %result = func.call @kernel_paper() : () -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_wide() : () -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_exchanged(%cm1000, %c1001) : (index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_exchanged(%cm2, %cm1) : (index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_exchanged(%c3, %c9) : (index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_exchanged(%cm20, %cm7) : (index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_exchanged(%c5, %cm5) : (index, index) -> i64
  vector.print %result_7 : i64
  return
}
