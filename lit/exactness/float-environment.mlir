// RUN: loopsplit-opt %s --loopsplit=target=i686-linux-gnu:i686 | FileCheck %s --check-prefix=X87
// RUN: loopsplit-opt %s --loopsplit=target=aarch64-linux-gnu:generic:-fp-armv8,-neon \
// RUN:   | FileCheck %s --check-prefix=SOFT
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --check-prefix=ROOT
// RUN: %compare %s --loopsplit=target=x86_64-linux-gnu:x86-64:-x87,-sse,-sse2 --or --loopsplit

// The x87 keeps 500 * 0.1f above 50, so the test stays.
// X87-LABEL: @kernel_product
// X87:       scf.for
// X87:       arith.cmpf
// X87-NOT:   scf.for
// X87:       return
func.func @kernel_product(%n: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %x = arith.sitofp %i : i32 to f32
    %tenth = arith.constant 0.1 : f32
    %limit = arith.constant 50.0 : f32
    %y = arith.mulf %x, %tenth : f32
    %holds = arith.cmpf ole, %y, %limit : f32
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

// Without a unit for floats, a square is cut in integers alone.
// SOFT-LABEL: @kernel_square
// SOFT-NOT:   f64
// SOFT:       scf.while
// SOFT-NOT:   f64
// SOFT:       return
func.func @kernel_square(%n: i32, %limit: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %square = arith.muli %i, %i overflow<nsw> : i32
    %holds = arith.cmpi slt, %square, %limit : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  } {interval.trips = 10000}
  return %sum : i32
}

// A cut takes no root of a negative number, for which a library would set errno.
// ROOT-LABEL: @kernel_root
// ROOT:       %[[MAGNITUDE:.+]] = math.absf
// ROOT-NEXT:  math.sqrt %[[MAGNITUDE]]
func.func @kernel_root(%n: i32, %shift: f32, %limit: f32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %x = arith.sitofp %i : i32 to f32
    %shifted = arith.subf %x, %shift : f32
    %root = math.sqrt %shifted : f32
    %holds = arith.cmpf olt, %root, %limit : f32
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
  %r0 = func.call @kernel_product(%a0) : (i32) -> i32
  vector.print %r0 : i32
  %a1 = arith.constant 5000 : i32
  %r1 = func.call @kernel_square(%a0, %a1) : (i32, i32) -> i32
  vector.print %r1 : i32
  %a2 = arith.constant 40000 : i32
  %a3 = arith.constant 2000000000 : i32
  %r2 = func.call @kernel_square(%a2, %a3) : (i32, i32) -> i32
  vector.print %r2 : i32
  %a4 = arith.constant 400.0 : f32
  %a5 = arith.constant 10.0 : f32
  %r3 = func.call @kernel_root(%a0, %a4, %a5) : (i32, f32, f32) -> i32
  vector.print %r3 : i32
  %a6 = arith.constant 0.0 : f32
  %r4 = func.call @kernel_root(%a0, %a6, %a5) : (i32, f32, f32) -> i32
  vector.print %r4 : i32
  return
}
