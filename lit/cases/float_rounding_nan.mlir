// i * scale < limit in f32, and an unordered compare in f64, with negative, zero, infinite and NaN parameters.
// Trap: 10 * 0.7f rounds up to 7, so the real-number split point is off by one; above 2^24 several i share a value.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_f32(%lo: i32, %hi: i32, %scale: f32, %limit: f32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %lo to %hi step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_f32 = arith.sitofp %i : i32 to f32
    %position = arith.mulf %i_f32, %scale : f32
    %position_lt_limit = arith.cmpf olt, %position, %limit : f32
    %h_joined = scf.if %position_lt_limit -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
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

func.func @kernel_unordered(%n: i32, %start: f64, %limit: f64) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c0p1_f64 = arith.constant 0.1 : f64
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %i_f64 = arith.sitofp %i : i32 to f64
    %i_f64_times_0p1 = arith.mulf %i_f64, %c0p1_f64 : f64
    %time = arith.addf %start, %i_f64_times_0p1 : f64
    %time_ugt_limit = arith.cmpf ugt, %time, %limit : f64
    %h_joined = scf.if %time_ugt_limit -> (i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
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
  %c0_i32 = arith.constant 0 : i32
  %c20000_i32 = arith.constant 20000 : i32
  %c0p7_f32 = arith.constant 0.7 : f32
  %c7000_f32 = arith.constant 7000.0 : f32
  %c20_i32 = arith.constant 20 : i32
  %c7_f32 = arith.constant 7.0 : f32
  %cm20_i32 = arith.constant -20 : i32
  %cm0p7_f32 = arith.constant -0.7 : f32
  %cm9_i32 = arith.constant -9 : i32
  %c9_i32 = arith.constant 9 : i32
  %c0_f32 = arith.constant 0.0 : f32
  %nan_f32 = arith.constant 0x7FC00000 : f32
  %c1_f32 = arith.constant 1.0 : f32
  %inf_f32 = arith.constant 0x7F800000 : f32
  %c1e38_f32 = arith.constant 1.0e+38 : f32
  %c33554420_i32 = arith.constant 33554420 : i32
  %c33554460_i32 = arith.constant 33554460 : i32
  %c33554440_f32 = arith.constant 33554440.0 : f32
  %c0_f64 = arith.constant 0.0 : f64
  %c1000_f64 = arith.constant 1000.0 : f64
  %c0p3_f64 = arith.constant 0.3 : f64
  %nan_f64 = arith.constant 0x7FF8000000000000 : f64
  %c40_i32 = arith.constant 40 : i32
  %c1e16_f64 = arith.constant 1.0e+16 : f64
  %minf_f64 = arith.constant 0xFFF0000000000000 : f64
  %result = func.call @kernel_f32(%c0_i32, %c20000_i32, %c0p7_f32, %c7000_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_f32(%c0_i32, %c20_i32, %c0p7_f32, %c7_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_f32(%cm20_i32, %c20_i32, %cm0p7_f32, %c7_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_f32(%cm9_i32, %c9_i32, %c0_f32, %c0_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_f32(%cm9_i32, %c9_i32, %nan_f32, %c1_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_f32(%cm9_i32, %c9_i32, %c1_f32, %nan_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_f32(%cm9_i32, %c9_i32, %inf_f32, %c1_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_f32(%cm9_i32, %c9_i32, %c1e38_f32, %inf_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_f32(%c33554420_i32, %c33554460_i32, %c1_f32, %c33554440_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_f32(%c9_i32, %cm9_i32, %c1_f32, %c0_f32) : (i32, i32, f32, f32) -> i64
  vector.print %result_10 : i64
  %result_11 = func.call @kernel_unordered(%c20000_i32, %c0_f64, %c1000_f64) : (i32, f64, f64) -> i64
  vector.print %result_11 : i64
  %result_12 = func.call @kernel_unordered(%c9_i32, %c0_f64, %c0p3_f64) : (i32, f64, f64) -> i64
  vector.print %result_12 : i64
  %result_13 = func.call @kernel_unordered(%c9_i32, %nan_f64, %c0p3_f64) : (i32, f64, f64) -> i64
  vector.print %result_13 : i64
  %result_14 = func.call @kernel_unordered(%c9_i32, %c0_f64, %nan_f64) : (i32, f64, f64) -> i64
  vector.print %result_14 : i64
  %result_15 = func.call @kernel_unordered(%c40_i32, %c1e16_f64, %c1e16_f64) : (i32, f64, f64) -> i64
  vector.print %result_15 : i64
  %result_16 = func.call @kernel_unordered(%c9_i32, %minf_f64, %minf_f64) : (i32, f64, f64) -> i64
  vector.print %result_16 : i64
  return
}
