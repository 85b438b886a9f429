// Integer form of the gimp disc from Table 5: (32x - 2i + 1)^2 + (32y - 2j + 1)^2 < 4096, and a 16 times larger one.
// Trap: each row has zero or two crossings, and the disc is cut by the edge of the grid.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_paper(%x: i32, %y: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c192_i32 = arith.constant 192 : i32
  %c1_i32 = arith.constant 1 : i32
  %c32_i32 = arith.constant 32 : i32
  %c2_i32 = arith.constant 2 : i32
  %c4096_i32 = arith.constant 4096 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %j = %c0_i32 to %c192_i32 step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %h_out_2 = scf.for %i = %c0_i32 to %c192_i32 step %c1_i32 iter_args(%h_in_2 = %h_in) -> (i64) : i32 {
      %x_times_32 = arith.muli %c32_i32, %x overflow<nsw> : i32
      %i_times_2 = arith.muli %c2_i32, %i overflow<nsw> : i32
      %x_times_32_minus_i_times_2 = arith.subi %x_times_32, %i_times_2 overflow<nsw> : i32
      %dx = arith.addi %x_times_32_minus_i_times_2, %c1_i32 overflow<nsw> : i32
      %y_times_32 = arith.muli %c32_i32, %y overflow<nsw> : i32
      %j_times_2 = arith.muli %c2_i32, %j overflow<nsw> : i32
      %y_times_32_minus_j_times_2 = arith.subi %y_times_32, %j_times_2 overflow<nsw> : i32
      %dy = arith.addi %y_times_32_minus_j_times_2, %c1_i32 overflow<nsw> : i32
      %dx_sq = arith.muli %dx, %dx overflow<nsw> : i32
      %dy_sq = arith.muli %dy, %dy overflow<nsw> : i32
      %dist2 = arith.addi %dx_sq, %dy_sq overflow<nsw> : i32
      %dist2_lt_4096 = arith.cmpi slt, %dist2, %c4096_i32 : i32
      %h_joined = scf.if %dist2_lt_4096 -> (i64) {
        %i_plus_j = arith.addi %i, %j : i32
        %i_plus_j_i64 = arith.extsi %i_plus_j : i32 to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %i_plus_j_i64 : i64
        scf.yield %h_next : i64
      } else {
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @kernel_fine() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c13_i32 = arith.constant 13 : i32
  %c6_i32 = arith.constant 6 : i32
  %c1000_i32 = arith.constant 1000 : i32
  %c2100_i32 = arith.constant 2100 : i32
  %c11_i32 = arith.constant 11 : i32
  %c3072_i32 = arith.constant 3072 : i32
  %c1_i32 = arith.constant 1 : i32
  %c512_i32 = arith.constant 512 : i32
  %c2_i32 = arith.constant 2 : i32
  %c3073_i32 = arith.constant 3073 : i32
  %c1048576_i32 = arith.constant 1048576 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %x = %c0_i32 to %c13_i32 step %c6_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %h_out_2 = scf.for %j = %c1000_i32 to %c2100_i32 step %c11_i32 iter_args(%h_in_2 = %h_in) -> (i64) : i32 {
      %h_out_3 = scf.for %i = %c0_i32 to %c3072_i32 step %c1_i32 iter_args(%h_in_3 = %h_in_2) -> (i64) : i32 {
        %x_times_512 = arith.muli %c512_i32, %x overflow<nsw> : i32
        %i_times_2 = arith.muli %c2_i32, %i overflow<nsw> : i32
        %dx_diff = arith.subi %x_times_512, %i_times_2 overflow<nsw> : i32
        %dx = arith.addi %dx_diff, %c1_i32 overflow<nsw> : i32
        %j_times_2 = arith.muli %c2_i32, %j overflow<nsw> : i32
        %dy = arith.subi %c3073_i32, %j_times_2 overflow<nsw> : i32
        %dx_sq = arith.muli %dx, %dx overflow<nsw> : i32
        %dy_sq = arith.muli %dy, %dy overflow<nsw> : i32
        %dist2 = arith.addi %dx_sq, %dy_sq overflow<nsw> : i32
        %dist2_lt_1048576 = arith.cmpi slt, %dist2, %c1048576_i32 : i32
        %h_joined = scf.if %dist2_lt_1048576 -> (i64) {
          %i_plus_j = arith.addi %i, %j : i32
          %i_plus_j_i64 = arith.extsi %i_plus_j : i32 to i64
          %h_x31 = arith.muli %h_in_3, %c31_i64 : i64
          %h_next = arith.addi %h_x31, %i_plus_j_i64 : i64
          scf.yield %h_next : i64
        } else {
          %h_x31_2 = arith.muli %h_in_3, %c31_i64 : i64
          %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
          scf.yield %h_next_2 : i64
        }
        scf.yield %h_joined : i64
      }
      scf.yield %h_out_3 : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c4_i32 = arith.constant 4 : i32
  %c6_i32 = arith.constant 6 : i32
  %c7_i32 = arith.constant 7 : i32
  %c0_i32 = arith.constant 0 : i32
  %c12_i32 = arith.constant 12 : i32
  %cm9_i32 = arith.constant -9 : i32
  %c5_i32 = arith.constant 5 : i32
  %result = func.call @kernel_paper(%c4_i32, %c4_i32) : (i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_paper(%c6_i32, %c7_i32) : (i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_paper(%c0_i32, %c12_i32) : (i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_paper(%cm9_i32, %c5_i32) : (i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_fine() : () -> i64
  vector.print %result_5 : i64
  return
}
