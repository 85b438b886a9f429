// Ring between two circles with run-time centre and radii: up to four crossings per row.
// Trap: tangent rows, points exactly on a circle, an inner radius above the outer one, and squares that wrap.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%rows: i64, %cols: i64, %cx: i64, %cy: i64, %inner: i64, %outer: i64) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i64 = arith.constant 0 : i64
  %c25_i64 = arith.constant 25 : i64
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %y = %c0_i64 to %rows step %c25_i64 iter_args(%h_in = %c1_i64) -> (i64) : i64 {
    %h_out_2 = scf.for %x = %c0_i64 to %cols step %c1_i64 iter_args(%h_in_2 = %h_in) -> (i64) : i64 {
      %dx = arith.subi %x, %cx : i64
      %dy = arith.subi %y, %cy : i64
      %dx_sq = arith.muli %dx, %dx : i64
      %dy_sq = arith.muli %dy, %dy : i64
      %dist2 = arith.addi %dx_sq, %dy_sq : i64
      %inner_sq = arith.muli %inner, %inner : i64
      %dist2_ge_inner_sq = arith.cmpi sge, %dist2, %inner_sq : i64
      %outer_sq = arith.muli %outer, %outer : i64
      %dist2_le_outer_sq = arith.cmpi sle, %dist2, %outer_sq : i64
      %in_ring = arith.andi %dist2_ge_inner_sq, %dist2_le_outer_sq : i1
      %h_joined = scf.if %in_ring -> (i64) {
        %x_plus_y = arith.addi %x, %y : i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %x_plus_y : i64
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

func.func @main() {
  %c1100_i64 = arith.constant 1100 : i64
  %c4000_i64 = arith.constant 4000 : i64
  %c1700_i64 = arith.constant 1700 : i64
  %c525_i64 = arith.constant 525 : i64
  %c125_i64 = arith.constant 125 : i64
  %c500_i64 = arith.constant 500 : i64
  %c300_i64 = arith.constant 300 : i64
  %cm20_i64 = arith.constant -20 : i64
  %c100_i64 = arith.constant 100 : i64
  %c0_i64 = arith.constant 0 : i64
  %c325_i64 = arith.constant 325 : i64
  %c60_i64 = arith.constant 60 : i64
  %c40_i64 = arith.constant 40 : i64
  %c20_i64 = arith.constant 20 : i64
  %c25_i64 = arith.constant 25 : i64
  %c15_i64 = arith.constant 15 : i64
  %c5_i64 = arith.constant 5 : i64
  %c39_i64 = arith.constant 39 : i64
  %c3037000520_i64 = arith.constant 3037000520 : i64
  %c3037000499_i64 = arith.constant 3037000499 : i64
  %c4294967316_i64 = arith.constant 4294967316 : i64
  %c9_i64 = arith.constant 9 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %result = func.call @kernel(%c1100_i64, %c4000_i64, %c1700_i64, %c525_i64, %c125_i64, %c500_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel(%c300_i64, %c4000_i64, %cm20_i64, %c100_i64, %c0_i64, %c325_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel(%c60_i64, %c40_i64, %c20_i64, %c25_i64, %c0_i64, %c0_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel(%c60_i64, %c40_i64, %c20_i64, %c25_i64, %c15_i64, %c5_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel(%c60_i64, %c40_i64, %c39_i64, %c0_i64, %c5_i64, %c25_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel(%c60_i64, %c40_i64, %c3037000520_i64, %c0_i64, %c0_i64, %c3037000499_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel(%c60_i64, %c40_i64, %c4294967316_i64, %c25_i64, %c0_i64, %c9_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel(%c60_i64, %c0_i64, %c0_i64, %c0_i64, %c1_i64, %c2_i64) : (i64, i64, i64, i64, i64, i64) -> i64
  vector.print %result_8 : i64
  return
}
