// Between the jumps of a carried value, a loop runs without the test that makes them.
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit 2> %t.remarks | FileCheck %s
// RUN: FileCheck %s --check-prefix=REMARK < %t.remarks
// RUN: %compare %s --tests-left=25 --loopsplit
// RUN: %thorough %compare %s %staged
// RUN: %thorough %compare %s %other-ways

// REMARK-COUNT-2: ran the loop in runs between its jumps
// REMARK:         ran the loop in 2 kinds of run

// CHECK-LABEL: func @kernel_cursor
// CHECK:       scf.while
// CHECK:         scf.for
// CHECK-NOT:       {{arith.select|arith.cmpi}}
// CHECK:           scf.yield
func.func @kernel_cursor(%n: i64, %size: i64, %first: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %end:2 = scf.for %i = %c0_i64 to %n step %c1_i64 iter_args(%hash = %c1_i64, %p = %first) -> (i64, i64) : i64 {
    %value = arith.addi %p, %c1_i64 : i64
    %is_full = arith.cmpi eq, %value, %size : i64
    %next = arith.select %is_full, %c0_i64, %value : i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    scf.yield %mixed, %next : i64, i64
  }
  %result = func.call @mix(%end#0, %end#1) : (i64, i64) -> i64
  return %result : i64
}

// CHECK-LABEL: func @kernel_edge
// CHECK:       scf.while
// CHECK:         scf.for
// CHECK-NOT:       {{arith.select|arith.cmpi}}
// CHECK:           scf.yield
func.func @kernel_edge(%n: i64, %first: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %end:2 = scf.for %i = %c0_i64 to %n step %c1_i64 iter_args(%hash = %c1_i64, %edge = %first) -> (i64, i64) : i64 {
    %is_reached = arith.cmpi sge, %i, %edge : i64
    %twice = arith.muli %edge, %c2_i64 : i64
    %value = arith.select %is_reached, %twice, %edge : i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    scf.yield %mixed, %value : i64, i64
  }
  %result = func.call @mix(%end#0, %end#1) : (i64, i64) -> i64
  return %result : i64
}

// CHECK-LABEL: func @kernel_bit
// CHECK:       scf.while
// CHECK:         scf.for
// CHECK-NOT:       {{arith.select|arith.cmpi}}
// CHECK:           scf.yield
// CHECK:         scf.for
// CHECK-NOT:       {{arith.select|arith.cmpi}}
// CHECK:           scf.yield
func.func @kernel_bit(%n: i64, %bit: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %end:2 = scf.for %i = %c0_i64 to %n step %c1_i64 iter_args(%hash = %c1_i64, %last = %c0_i64) -> (i64, i64) : i64 {
    %masked = arith.andi %i, %bit : i64
    %is_clear = arith.cmpi eq, %masked, %c0_i64 : i64
    %value = arith.select %is_clear, %i, %bit : i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    scf.yield %mixed, %value : i64, i64
  }
  %result = func.call @mix(%end#0, %end#1) : (i64, i64) -> i64
  return %result : i64
}

func.func private @mix(%hash: i64, %value: i64) -> i64 {
  %factor = arith.constant 1000003 : i64
  %scaled = arith.muli %hash, %factor : i64
  %mixed = arith.addi %scaled, %value : i64
  return %mixed : i64
}

func.func @main() {
  %c9000_i64 = arith.constant 9000 : i64
  %c441_i64 = arith.constant 441 : i64
  %c100_i64 = arith.constant 100 : i64
  %c200_i64 = arith.constant 200 : i64
  %c1_i64 = arith.constant 1 : i64
  %c0_i64 = arith.constant 0 : i64
  %c50_i64 = arith.constant 50 : i64
  %c49_i64 = arith.constant 49 : i64
  %c70_i64 = arith.constant 70 : i64
  %c9223372036854775798_i64 = arith.constant 9223372036854775798 : i64
  %c5_i64 = arith.constant 5 : i64
  %c8_i64 = arith.constant 8 : i64
  %cm3_i64 = arith.constant -3 : i64
  %c256_i64 = arith.constant 256 : i64
  %c300_i64 = arith.constant 300 : i64
  %c96_i64 = arith.constant 96 : i64
  %cm9223372036854775808_i64 = arith.constant -9223372036854775808 : i64
  %r0 = call @kernel_cursor(%c9000_i64, %c441_i64, %c100_i64) : (i64, i64, i64) -> i64
  vector.print %r0 : i64
  %r1 = call @kernel_cursor(%c200_i64, %c1_i64, %c0_i64) : (i64, i64, i64) -> i64
  vector.print %r1 : i64
  %r2 = call @kernel_cursor(%c200_i64, %c50_i64, %c49_i64) : (i64, i64, i64) -> i64
  vector.print %r2 : i64
  %r3 = call @kernel_cursor(%c200_i64, %c50_i64, %c70_i64) : (i64, i64, i64) -> i64
  vector.print %r3 : i64
  %r4 = call @kernel_cursor(%c200_i64, %c50_i64, %c9223372036854775798_i64) : (i64, i64, i64) -> i64
  vector.print %r4 : i64
  %r5 = call @kernel_cursor(%c0_i64, %c5_i64, %c0_i64) : (i64, i64, i64) -> i64
  vector.print %r5 : i64
  %r6 = call @kernel_edge(%c9000_i64, %c8_i64) : (i64, i64) -> i64
  vector.print %r6 : i64
  %r7 = call @kernel_edge(%c200_i64, %c1_i64) : (i64, i64) -> i64
  vector.print %r7 : i64
  %r8 = call @kernel_edge(%c200_i64, %c0_i64) : (i64, i64) -> i64
  vector.print %r8 : i64
  %r9 = call @kernel_edge(%c200_i64, %cm3_i64) : (i64, i64) -> i64
  vector.print %r9 : i64
  %r10 = call @kernel_bit(%c9000_i64, %c256_i64) : (i64, i64) -> i64
  vector.print %r10 : i64
  %r11 = call @kernel_bit(%c300_i64, %c1_i64) : (i64, i64) -> i64
  vector.print %r11 : i64
  %r12 = call @kernel_bit(%c300_i64, %c0_i64) : (i64, i64) -> i64
  vector.print %r12 : i64
  %r13 = call @kernel_bit(%c300_i64, %c96_i64) : (i64, i64) -> i64
  vector.print %r13 : i64
  %r14 = call @kernel_bit(%c300_i64, %cm9223372036854775808_i64) : (i64, i64) -> i64
  vector.print %r14 : i64
  return
}
