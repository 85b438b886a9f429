// Some libraries have no division of 128 bits, so a cut for a target divides in 64 at most.
// RUN: loopsplit-opt %s --loopsplit=target=powerpc-linux-gnu \
// RUN:   | FileCheck %s --implicit-check-not='{{(div|rem)[su]i .*i128}}'
// RUN: %compare %s --loopsplit=target=x86_64-linux-gnu --or --loopsplit

// CHECK-LABEL: @kernel_slope
// CHECK:       arith.divui {{.*}} : i64
func.func @kernel_slope(%n: i32, %slope: i64, %limit: i64) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %x = arith.extsi %i : i32 to i64
    %y = arith.muli %x, %slope overflow<nsw> : i64
    %holds = arith.cmpi slt, %y, %limit : i64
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

// CHECK-LABEL: @kernel_product
// CHECK:       arith.divui
func.func @kernel_product(%n: i64, %slope: i64, %limit: i64) -> i64 {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i64 : i64 {
    %x = arith.subi %i, %limit overflow<nsw> : i64
    %y = arith.muli %x, %slope overflow<nsw> : i64
    %holds = arith.cmpi slt, %y, %limit : i64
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
  %a0 = arith.constant 1000 : i32
  %a1 = arith.constant 7 : i64
  %a2 = arith.constant 3000 : i64
  %r0 = func.call @kernel_slope(%a0, %a1, %a2) : (i32, i64, i64) -> i32
  vector.print %r0 : i32
  %a3 = arith.constant -7 : i64
  %a4 = arith.constant -3000 : i64
  %r1 = func.call @kernel_slope(%a0, %a3, %a4) : (i32, i64, i64) -> i32
  vector.print %r1 : i32
  %a5 = arith.constant 4503599627370496 : i64
  %a6 = arith.constant 2305843009213693952 : i64
  %r2 = func.call @kernel_slope(%a0, %a5, %a6) : (i32, i64, i64) -> i32
  vector.print %r2 : i32
  %a7 = arith.constant -4503599627370496 : i64
  %a8 = arith.constant -9223372036854775808 : i64
  %r3 = func.call @kernel_slope(%a0, %a7, %a8) : (i32, i64, i64) -> i32
  vector.print %r3 : i32
  %a9 = arith.constant 0 : i64
  %a10 = arith.constant 1 : i64
  %r4 = func.call @kernel_slope(%a0, %a9, %a10) : (i32, i64, i64) -> i32
  vector.print %r4 : i32
  %a11 = arith.constant 1000 : i64
  %a12 = arith.constant 3 : i64
  %a13 = arith.constant 300 : i64
  %r5 = func.call @kernel_product(%a11, %a12, %a13) : (i64, i64, i64) -> i64
  vector.print %r5 : i64
  %a14 = arith.constant 1099511627776 : i64
  %a15 = arith.constant 500 : i64
  %r6 = func.call @kernel_product(%a11, %a14, %a15) : (i64, i64, i64) -> i64
  vector.print %r6 : i64
  return
}
