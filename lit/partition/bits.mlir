// Tests on bits, as LLVM leaves them.
// RUN: %compare %s --loopsplit --or %other-ways
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='cannot be solved'

// CHECK-COUNT-4: split the loop where this test changes value

// i - 3 >= 0 && (i - 3) % 2 == 0
func.func @kernel_sign_and_parity(%n: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %c3 = arith.constant 3 : i32
    %mask = arith.constant -2147483647 : i32
    %tap = arith.subi %i, %c3 overflow<nsw> : i32
    %bits = arith.andi %tap, %mask : i32
    %holds = arith.cmpi eq, %bits, %c0 : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  }
  return %sum : i32
}

// i % 2 == 0 && row % 2 == 0
func.func @kernel_both_even(%n: i32, %row: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %either = arith.ori %i, %row : i32
    %bit = arith.andi %either, %c1 : i32
    %holds = arith.cmpi eq, %bit, %c0 : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  }
  return %sum : i32
}

// The half is huge where i < 3, and that needs no guard.
func.func @kernel_half(%n: i32, %limit: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %c3 = arith.constant 3 : i32
    %tap = arith.subi %i, %c3 overflow<nsw> : i32
    %half = arith.shrui %tap, %c1 : i32
    %holds = arith.cmpi slt, %half, %limit : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  }
  return %sum : i32
}

// A letter of either case. No rule solves this, so each iteration is tried.
func.func @kernel_letters() -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %n = arith.constant 256 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %upper = arith.constant 223 : i32
    %first = arith.constant 65 : i32
    %letters = arith.constant 26 : i32
    %folded = arith.andi %i, %upper : i32
    %letter = arith.subi %folded, %first : i32
    %holds = arith.cmpi ult, %letter, %letters : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  }
  return %sum : i32
}

func.func @main() {
  %a0 = arith.constant 101 : i32
  %r0 = func.call @kernel_sign_and_parity(%a0) : (i32) -> i32
  vector.print %r0 : i32
  %a1 = arith.constant 4 : i32
  %r1 = func.call @kernel_both_even(%a0, %a1) : (i32, i32) -> i32
  vector.print %r1 : i32
  %a2 = arith.constant 5 : i32
  %r2 = func.call @kernel_both_even(%a0, %a2) : (i32, i32) -> i32
  vector.print %r2 : i32
  %a3 = arith.constant 20 : i32
  %r3 = func.call @kernel_half(%a0, %a3) : (i32, i32) -> i32
  vector.print %r3 : i32
  %r4 = func.call @kernel_letters() : () -> i32
  vector.print %r4 : i32
  return
}
