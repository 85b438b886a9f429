// An scf.while is split wherever it counts, and also if it may stop early on data.
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s
// RUN: loopsplit-opt %s --strip-debuginfo --loopsplit | FileCheck %s
// RUN: %compare %s --tests-left=60 --loopsplit
// RUN: %thorough %compare %s %staged
// RUN: %thorough %compare %s %other-ways

// CHECK-LABEL: func @kernel_counts_first
// CHECK:       scf.for
// CHECK-NOT:     arith.select
// CHECK:       scf.for
// CHECK-NOT:     arith.select
// CHECK:         scf.yield
func.func @kernel_counts_first(%first: index, %n: index, %edge: index) -> i64 {
  %one = arith.constant 1 : index
  %seed = arith.constant 1 : i64
  %end:2 = scf.while (%i = %first, %hash = %seed) : (index, i64) -> (index, i64) {
    %is_early = arith.cmpi slt, %i, %edge : index
    %picked = arith.select %is_early, %n, %i : index
    %value = arith.index_cast %picked : index to i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    %next = arith.addi %i, %one : index
    %goes_on = arith.cmpi slt, %next, %n : index
    scf.condition(%goes_on) %next, %mixed : index, i64
  } do {
  ^bb0(%i: index, %hash: i64):
    scf.yield %i, %hash : index, i64
  }
  return %end#1 : i64
}

// The bound is the greatest integer, so no piece may run on idly after the exit.
// CHECK-LABEL: func @kernel_stops_on_data
// CHECK-NOT:   scf.for
// CHECK:       return
func.func @kernel_stops_on_data(%n: i64, %edge: i64, %key: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c3_i64 = arith.constant 3 : i64
  %c255_i64 = arith.constant 255 : i64
  %end:2 = scf.while (%i = %c0_i64, %hash = %c1_i64) : (i64, i64) -> (i64, i64) {
    %low = arith.andi %hash, %c255_i64 : i64
    %is_other = arith.cmpi ne, %low, %key : i64
    %is_inside = arith.cmpi slt, %i, %n : i64
    %goes_on = arith.andi %is_inside, %is_other : i1
    scf.condition(%goes_on) %i, %hash : i64, i64
  } do {
  ^bb0(%i: i64, %hash: i64):
    %is_early = arith.cmpi slt, %i, %edge : i64
    %phase = arith.remui %i, %c3_i64 : i64
    %is_third = arith.cmpi eq, %phase, %c0_i64 : i64
    %picked = arith.select %is_early, %c3_i64, %i : i64
    %value = arith.select %is_third, %edge, %picked : i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    %next = arith.addi %i, %c1_i64 : i64
    scf.yield %next, %mixed : i64, i64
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
  %c0_index = arith.constant 0 : index
  %c3000_index = arith.constant 3000 : index
  %c20_index = arith.constant 20 : index
  %c5_index = arith.constant 5 : index
  %c9_index = arith.constant 9 : index
  %c9223372036854775798_index = arith.constant 9223372036854775798 : index
  %c9223372036854775807_index = arith.constant 9223372036854775807 : index
  %c9223372036854775803_index = arith.constant 9223372036854775803 : index
  %c9223372036854775807_i64 = arith.constant 9223372036854775807 : i64
  %c20_i64 = arith.constant 20 : i64
  %c249_i64 = arith.constant 249 : i64
  %c900_i64 = arith.constant 900 : i64
  %c4_i64 = arith.constant 4 : i64
  %c300_i64 = arith.constant 300 : i64
  %c0_i64 = arith.constant 0 : i64
  %c5_i64 = arith.constant 5 : i64
  %c50_i64 = arith.constant 50 : i64
  %c1_i64 = arith.constant 1 : i64
  %r0 = call @kernel_counts_first(%c0_index, %c3000_index, %c20_index) : (index, index, index) -> i64
  vector.print %r0 : i64
  %r1 = call @kernel_counts_first(%c5_index, %c5_index, %c9_index) : (index, index, index) -> i64
  vector.print %r1 : i64
  %r2 = call @kernel_counts_first(%c9223372036854775798_index, %c9223372036854775807_index, %c9223372036854775803_index) : (index, index, index) -> i64
  vector.print %r2 : i64
  %r3 = call @kernel_stops_on_data(%c9223372036854775807_i64, %c20_i64, %c249_i64) : (i64, i64, i64) -> i64
  vector.print %r3 : i64
  %r4 = call @kernel_stops_on_data(%c900_i64, %c4_i64, %c300_i64) : (i64, i64, i64) -> i64
  vector.print %r4 : i64
  %r5 = call @kernel_stops_on_data(%c0_i64, %c4_i64, %c5_i64) : (i64, i64, i64) -> i64
  vector.print %r5 : i64
  %r6 = call @kernel_stops_on_data(%c50_i64, %c4_i64, %c1_i64) : (i64, i64, i64) -> i64
  vector.print %r6 : i64
  return
}
