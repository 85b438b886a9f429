// 500 * 0.1f - 50 is above zero if it is rounded once, and is zero if the product is rounded first.
// RUN: %compare %s --loopsplit --or --loopsplit=check=true | FileCheck %s
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --check-prefix=SPLIT

// A wrong choice of fusing moves the cut, and the comparison sees that.
// RUN: sed 's/%%k, %%c :/%%k, %%c {interval.unfused} :/' %s > %t.mlir
// RUN: not %compare %t.mlir --loopsplit 2>&1 | FileCheck %s --check-prefix=PLANTED

// CHECK:      500
// CHECK-NEXT: 21
// PLANTED:    499

// SPLIT-LABEL: @kernel_line
// SPLIT:       scf.for
// SPLIT-NOT:   arith.cmpf
// SPLIT:       } else {
// SPLIT-LABEL: @kernel_disc
// SPLIT:       scf.for
// SPLIT-NOT:   arith.cmpf
// SPLIT:       } else {
func.func @kernel_line(%n: i32, %k: f32, %c: f32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %x = arith.sitofp %i : i32 to f32
    %zero = arith.constant 0.0 : f32
    %y = math.fma %x, %k, %c : f32
    %holds = arith.cmpf ogt, %y, %zero : f32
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

func.func @kernel_disc(%n: i32, %centre: f32, %c: f32, %radius: f32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %x = arith.sitofp %i : i32 to f32
    %dx = arith.subf %x, %centre : f32
    %square = math.fma %dx, %dx, %c : f32
    %distance = math.sqrt %square : f32
    %whole = math.roundeven %distance : f32
    %holds = arith.cmpf ole, %whole, %radius : f32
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
  %a0 = arith.constant 1000 : i32
  %a1 = arith.constant 0.1 : f32
  %a2 = arith.constant -50.0 : f32
  %r0 = func.call @kernel_line(%a0, %a1, %a2) : (i32, f32, f32) -> i32
  vector.print %r0 : i32
  %a3 = arith.constant 300.0 : f32
  %a4 = arith.constant 4.0 : f32
  %a5 = arith.constant 10.0 : f32
  %r1 = func.call @kernel_disc(%a0, %a3, %a4, %a5) : (i32, f32, f32, f32) -> i32
  vector.print %r1 : i32
  return
}
