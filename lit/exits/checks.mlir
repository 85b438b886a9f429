// Bounds checks leave the main loop. The loop as written takes the exit, after the same effects.
// RUN: loopsplit-opt %s --loopsplit=print-plan=true 2> %t.plan | FileCheck %s
// RUN: FileCheck %s --check-prefix=PLAN < %t.plan
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %thorough %compare %s %staged
// RUN: %thorough %compare %s %other-ways

// PLAN:      plan: one run, then the loop as written
// PLAN-NEXT:   run from
// PLAN-NEXT:     moves by 1
// PLAN-COUNT-3:  is {{true|false}}

// CHECK-LABEL: func @kernel
// CHECK:       scf.for
// CHECK-NOT:     {{scf.if|arith.cmpi}}
// CHECK:       scf.while
func.func @kernel(%n: i64, %at: i64, %size: i64, %last: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %true = arith.constant true
  %false = arith.constant false
  %end:2 = scf.while (%i = %c0_i64, %hash = %c1_i64) : (i64, i64) -> (i64, i64) {
    %twice = arith.muli %i, %c2_i64 : i64
    %offset = arith.addi %at, %twice : i64
    %is_inside = arith.cmpi slt, %i, %n : i64
    %is_valid = arith.cmpi ult, %offset, %size : i64
    %may_start = arith.andi %is_inside, %is_valid : i1
    %step:3 = scf.if %may_start -> (i1, i64, i64) {
      %half = func.call @mix(%hash, %offset) : (i64, i64) -> i64
      %is_last = arith.cmpi eq, %i, %last : i64
      %rest:3 = scf.if %is_last -> (i1, i64, i64) {
        scf.yield %false, %i, %half : i1, i64, i64
      } else {
        %whole = func.call @mix(%half, %i) : (i64, i64) -> i64
        %next = arith.addi %i, %c1_i64 : i64
        scf.yield %true, %next, %whole : i1, i64, i64
      }
      scf.yield %rest#0, %rest#1, %rest#2 : i1, i64, i64
    } else {
      scf.yield %false, %i, %hash : i1, i64, i64
    }
    scf.condition(%step#0) %step#1, %step#2 : i64, i64
  } do {
  ^bb0(%i: i64, %hash: i64):
    scf.yield %i, %hash : i64, i64
  }
  %result = func.call @mix(%end#1, %end#0) : (i64, i64) -> i64
  return %result : i64
}

func.func private @mix(%hash: i64, %value: i64) -> i64 {
  %factor = arith.constant 1000003 : i64
  %scaled = arith.muli %hash, %factor : i64
  %mixed = arith.addi %scaled, %value : i64
  return %mixed : i64
}

func.func @main() {
  %c2000_i64 = arith.constant 2000 : i64
  %c0_i64 = arith.constant 0 : i64
  %c9000_i64 = arith.constant 9000 : i64
  %cm1_i64 = arith.constant -1 : i64
  %c3_i64 = arith.constant 3 : i64
  %c1003_i64 = arith.constant 1003 : i64
  %c1004_i64 = arith.constant 1004 : i64
  %c700_i64 = arith.constant 700 : i64
  %c9_i64 = arith.constant 9 : i64
  %c99_i64 = arith.constant 99 : i64
  %c5_i64 = arith.constant 5 : i64
  %cm8_i64 = arith.constant -8 : i64
  %c20_i64 = arith.constant 20 : i64
  %c9223372036854775807_i64 = arith.constant 9223372036854775807 : i64
  %c9223372036854775802_i64 = arith.constant 9223372036854775802 : i64
  %c40_i64 = arith.constant 40 : i64
  %r0 = call @kernel(%c2000_i64, %c0_i64, %c9000_i64, %cm1_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r0 : i64
  %r1 = call @kernel(%c2000_i64, %c3_i64, %c1003_i64, %cm1_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r1 : i64
  %r2 = call @kernel(%c2000_i64, %c3_i64, %c1004_i64, %cm1_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r2 : i64
  %r3 = call @kernel(%c2000_i64, %c0_i64, %c9000_i64, %c700_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r3 : i64
  %r4 = call @kernel(%c9_i64, %cm1_i64, %c99_i64, %c5_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r4 : i64
  %r5 = call @kernel(%c9_i64, %cm8_i64, %cm1_i64, %c20_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r5 : i64
  %r6 = call @kernel(%c0_i64, %c0_i64, %c9_i64, %c0_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r6 : i64
  %r7 = call @kernel(%c9_i64, %c0_i64, %c99_i64, %c0_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r7 : i64
  %r8 = call @kernel(%c9223372036854775807_i64, %c9223372036854775802_i64, %cm1_i64, %c40_i64) : (i64, i64, i64, i64) -> i64
  vector.print %r8 : i64
  return
}
