// An expanded f32 quadratic, x*x - 2*c*x + c*c < limit, stepped finely across its root.
// Trap: over the reals the test flips twice; cancellation makes the rounded one flip many times.

// RUN: %compare %s --growth=25 --loopsplit
// RUN: %thorough %compare %s --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%lo: i32, %hi: i32, %step: f32, %centre: f32, %limit: f32) -> (i64, i64) {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c31_i64 = arith.constant 31 : i64
  %c1_i32 = arith.constant 1 : i32
  %c2_f32 = arith.constant 2.0 : f32
  %twice = arith.mulf %c2_f32, %centre : f32
  %centre_sq = arith.mulf %centre, %centre : f32
  %out:2 = scf.for %i = %lo to %hi step %c1_i32 iter_args(%hits = %c0_i64, %h = %c1_i64) -> (i64, i64) : i32 {
    %i_f32 = arith.sitofp %i : i32 to f32
    %x = arith.mulf %i_f32, %step : f32
    %x_sq = arith.mulf %x, %x : f32
    %cross = arith.mulf %twice, %x : f32
    %difference = arith.subf %x_sq, %cross : f32
    %value = arith.addf %difference, %centre_sq : f32
    %near = arith.cmpf olt, %value, %limit : f32
    %next:2 = scf.if %near -> (i64, i64) {
      %i_i64 = arith.extsi %i : i32 to i64
      %hits_next = arith.addi %hits, %c1_i64 : i64
      %h_x31 = arith.muli %h, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %hits_next, %h_next : i64, i64
    } else {
      scf.yield %hits, %h : i64, i64
    }
    scf.yield %next#0, %next#1 : i64, i64
  }
  return %out#0, %out#1 : i64, i64
}

func.func @main() {
  %c0_i32 = arith.constant 0 : i32
  %c4000_i32 = arith.constant 4000 : i32
  %c990000_i32 = arith.constant 990000 : i32
  %c1010000_i32 = arith.constant 1010000 : i32
  %c0p001_f32 = arith.constant 0.001 : f32
  %c0p1_f32 = arith.constant 0.1 : f32
  %c2_f32 = arith.constant 2.0 : f32
  %c1000p3_f32 = arith.constant 1000.3 : f32
  %ragged:2 = func.call @kernel(%c990000_i32, %c1010000_i32, %c0p001_f32, %c1000p3_f32, %c0p1_f32) : (i32, i32, f32, f32, f32) -> (i64, i64)
  vector.print %ragged#0 : i64
  vector.print %ragged#1 : i64
  %smooth:2 = func.call @kernel(%c0_i32, %c4000_i32, %c0p001_f32, %c2_f32, %c0p1_f32) : (i32, i32, f32, f32, f32) -> (i64, i64)
  vector.print %smooth#0 : i64
  vector.print %smooth#1 : i64
  return
}
