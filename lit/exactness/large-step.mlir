// A loop over periods would visit 4e16 of them for these 1,000 iterations, and never end.
// RUN: %compare %s --loopsplit --or %other-ways | FileCheck %s

// CHECK:      334
// CHECK-NEXT: 10
func.func @kernel(%n: i64, %step: i64, %period: i64) -> i64 {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %sum = scf.for %i = %c0 to %n step %step iter_args(%before = %c0) -> i64 : i64 {
    %phase = arith.remsi %i, %period : i64
    %holds = arith.cmpi eq, %phase, %c0 : i64
    %after = scf.if %holds -> i64 {
      %more = arith.addi %before, %c1 : i64
      scf.yield %more : i64
    } else {
      scf.yield %before : i64
    }
    scf.yield %after : i64
  }
  return %sum : i64
}

func.func @main() {
  %a0 = arith.constant 1125899906842624000 : i64
  %a1 = arith.constant 1125899906842624 : i64
  %a2 = arith.constant 24 : i64
  %r0 = func.call @kernel(%a0, %a1, %a2) : (i64, i64, i64) -> i64
  vector.print %r0 : i64
  %a3 = arith.constant 1000 : i64
  %a4 = arith.constant 1 : i64
  %a5 = arith.constant 100 : i64
  %r1 = func.call @kernel(%a3, %a4, %a5) : (i64, i64, i64) -> i64
  vector.print %r1 : i64
  return
}
