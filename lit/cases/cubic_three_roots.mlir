// Sign of a cubic with three roots, with constant coefficients in Horner form and with run-time roots.
// Trap: both ends of a range can agree while the middle differs; roots may be adjacent or repeated.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_fixed() -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %cm3000 = arith.constant -3000 : index
  %c3000 = arith.constant 3000 : index
  %c1 = arith.constant 1 : index
  %c500 = arith.constant 500 : index
  %c1807493 = arith.constant 1807493 : index
  %c278998950 = arith.constant 278998950 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %x = %cm3000 to %c3000 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %x_minus_500 = arith.subi %x, %c500 : index
    %x_minus_500_times_x = arith.muli %x_minus_500, %x : index
    %quadratic = arith.subi %x_minus_500_times_x, %c1807493 : index
    %quadratic_times_x = arith.muli %quadratic, %x : index
    %cubic = arith.addi %quadratic_times_x, %c278998950 : index
    %cubic_gt_0 = arith.cmpi sgt, %cubic, %c0 : index
    %h_joined = scf.if %cubic_gt_0 -> (i64) {
      %x_i64 = arith.index_cast %x : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %x_i64 : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_roots(%lo: i64, %hi: i64, %r1: i64, %r2: i64, %r3: i64) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i64 = arith.constant 0 : i64
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %x = %lo to %hi step %c1_i64 iter_args(%h_in = %c1_i64) -> (i64) : i64 {
    %d1 = arith.subi %x, %r1 overflow<nsw> : i64
    %d2 = arith.subi %x, %r2 overflow<nsw> : i64
    %d3 = arith.subi %x, %r3 overflow<nsw> : i64
    %d1_times_d2 = arith.muli %d1, %d2 overflow<nsw> : i64
    %cubic = arith.muli %d1_times_d2, %d3 overflow<nsw> : i64
    %cubic_ge_0 = arith.cmpi sge, %cubic, %c0_i64 : i64
    %h_joined = scf.if %cubic_ge_0 -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %x : i64
      scf.yield %h_next : i64
    } else {
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm9000_i64 = arith.constant -9000 : i64
  %c9000_i64 = arith.constant 9000 : i64
  %cm2500_i64 = arith.constant -2500 : i64
  %c40_i64 = arith.constant 40 : i64
  %c7000_i64 = arith.constant 7000 : i64
  %c11_i64 = arith.constant 11 : i64
  %c13_i64 = arith.constant 13 : i64
  %c12_i64 = arith.constant 12 : i64
  %cm20_i64 = arith.constant -20 : i64
  %c20_i64 = arith.constant 20 : i64
  %c3_i64 = arith.constant 3 : i64
  %c15_i64 = arith.constant 15 : i64
  %c0_i64 = arith.constant 0 : i64
  %cm100_i64 = arith.constant -100 : i64
  %c19_i64 = arith.constant 19 : i64
  %c100_i64 = arith.constant 100 : i64
  %c5_i64 = arith.constant 5 : i64
  %c7_i64 = arith.constant 7 : i64
  %cm5_i64 = arith.constant -5 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %result = func.call @kernel_fixed() : () -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_roots(%cm9000_i64, %c9000_i64, %cm2500_i64, %c40_i64, %c7000_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_roots(%cm9000_i64, %c9000_i64, %c11_i64, %c13_i64, %c12_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_roots(%cm20_i64, %c20_i64, %c3_i64, %c3_i64, %c15_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_roots(%cm20_i64, %c20_i64, %c0_i64, %c0_i64, %c0_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_roots(%cm20_i64, %c20_i64, %cm100_i64, %c19_i64, %c100_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_roots(%cm20_i64, %c20_i64, %c5_i64, %cm20_i64, %c7_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_roots(%c5_i64, %cm5_i64, %c0_i64, %c1_i64, %c2_i64) : (i64, i64, i64, i64, i64) -> i64
  vector.print %result_8 : i64
  return
}
