// The whole part of a fixed-point position has a closed form, so a test on it is cut.
// RUN: %compare %s --tests-left=5 --loopsplit
// RUN: %thorough %compare %s %staged
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%n: i32, %phase: i32, %step: i32, %size: i32) -> i64 {
  %c0_i32 = arith.constant 0 : i32
  %c1_i32 = arith.constant 1 : i32
  %c14_i32 = arith.constant 14 : i32
  %c16383_i32 = arith.constant 16383 : i32
  %seed = arith.constant 1 : i64
  %first = arith.andi %phase, %c16383_i32 : i32
  %end:3 = scf.for %i = %c0_i32 to %n step %c1_i32 iter_args(%hash = %seed, %whole = %c0_i32, %fraction = %first) -> (i64, i32, i32) : i32 {
    %clamped = arith.minsi %whole, %size : i32
    %value = arith.extsi %clamped : i32 to i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    %sum = arith.addi %fraction, %step overflow<nsw> : i32
    %carry = arith.shrsi %sum, %c14_i32 : i32
    %next = arith.addi %whole, %carry : i32
    %rest = arith.andi %sum, %c16383_i32 : i32
    scf.yield %mixed, %next, %rest : i64, i32, i32
  }
  return %end#0 : i64
}

func.func private @mix(%hash: i64, %value: i64) -> i64 {
  %factor = arith.constant 1000003 : i64
  %scaled = arith.muli %hash, %factor : i64
  %mixed = arith.addi %scaled, %value : i64
  return %mixed : i64
}

func.func @main() {
  %c4000_i32 = arith.constant 4000 : i32
  %c77_i32 = arith.constant 77 : i32
  %c12288_i32 = arith.constant 12288 : i32
  %c2500_i32 = arith.constant 2500 : i32
  %c0_i32 = arith.constant 0 : i32
  %c40000_i32 = arith.constant 40000 : i32
  %c999_i32 = arith.constant 999 : i32
  %c30_i32 = arith.constant 30 : i32
  %c5_i32 = arith.constant 5 : i32
  %c16383_i32 = arith.constant 16383 : i32
  %cm9000_i32 = arith.constant -9000 : i32
  %cm7_i32 = arith.constant -7 : i32
  %r0 = call @kernel(%c4000_i32, %c77_i32, %c12288_i32, %c2500_i32) : (i32, i32, i32, i32) -> i64
  vector.print %r0 : i64
  %r1 = call @kernel(%c4000_i32, %c0_i32, %c40000_i32, %c999_i32) : (i32, i32, i32, i32) -> i64
  vector.print %r1 : i64
  %r2 = call @kernel(%c30_i32, %c5_i32, %c0_i32, %c0_i32) : (i32, i32, i32, i32) -> i64
  vector.print %r2 : i64
  %r3 = call @kernel(%c30_i32, %c16383_i32, %cm9000_i32, %cm7_i32) : (i32, i32, i32, i32) -> i64
  vector.print %r3 : i64
  return
}
