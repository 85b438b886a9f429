// RUN: %compare %s --loopsplit --or %other-ways
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit -o /dev/null 2>&1 | FileCheck %s

// CHECK-COUNT-3: split the loop where this test changes value

// A period with a run-time step.
func.func @kernel_step(%n: i32, %step: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %step iter_args(%before = %c0) -> i32 : i32 {
    %period = arith.constant 100 : i32
    %phase = arith.remsi %i, %period : i32
    %holds = arith.cmpi eq, %phase, %c0 : i32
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

// A period from a bound that is a maximum.
func.func @kernel_maximum(%n: i32, %from: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %first = arith.maxsi %from, %c0 : i32
  %sum = scf.for %i = %first to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %period = arith.constant 3 : i32
    %phase = arith.remsi %i, %period : i32
    %holds = arith.cmpi eq, %phase, %c0 : i32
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

// An unsigned minimum of a narrow counter.
func.func @kernel_narrow(%n: i8, %most: i8) -> i8 {
  %c0 = arith.constant 0 : i8
  %c1 = arith.constant 1 : i8
  %sum = scf.for unsigned %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i8 : i8 {
    %least = arith.minui %i, %most : i8
    %holds = arith.cmpi ugt, %least, %before : i8
    %after = scf.if %holds -> i8 {
      %more = arith.addi %before, %c1 : i8
      scf.yield %more : i8
    } else {
      scf.yield %before : i8
    }
    scf.yield %after : i8
  }
  return %sum : i8
}

func.func @main() {
  %a0 = arith.constant 5000 : i32
  %a1 = arith.constant 1 : i32
  %r0 = func.call @kernel_step(%a0, %a1) : (i32, i32) -> i32
  vector.print %r0 : i32
  %a2 = arith.constant 15 : i32
  %r1 = func.call @kernel_step(%a0, %a2) : (i32, i32) -> i32
  vector.print %r1 : i32
  %a3 = arith.constant 250 : i32
  %r2 = func.call @kernel_step(%a0, %a3) : (i32, i32) -> i32
  vector.print %r2 : i32
  %a4 = arith.constant 100 : i32
  %a5 = arith.constant -4 : i32
  %r3 = func.call @kernel_maximum(%a4, %a5) : (i32, i32) -> i32
  vector.print %r3 : i32
  %a6 = arith.constant 7 : i32
  %r4 = func.call @kernel_maximum(%a4, %a6) : (i32, i32) -> i32
  vector.print %r4 : i32
  %a7 = arith.constant -20 : i8
  %a8 = arith.constant 50 : i8
  %r5 = func.call @kernel_narrow(%a7, %a8) : (i8, i8) -> i8
  vector.print %r5 : i8
  %a9 = arith.constant -100 : i8
  %r6 = func.call @kernel_narrow(%a7, %a9) : (i8, i8) -> i8
  vector.print %r6 : i8
  return
}
