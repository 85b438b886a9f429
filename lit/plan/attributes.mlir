// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

// CHECK-LABEL: @unrolled
// CHECK:       scf.for {{.*}} step %c4
func.func @unrolled(%n: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %period = arith.constant 4 : i32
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

// CHECK-LABEL: @not_unrolled
// CHECK:       scf.for {{.*}} step %c1
// CHECK-NOT:   scf.for
func.func @not_unrolled(%n: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %period = arith.constant 4 : i32
    %phase = arith.remsi %i, %period : i32
    %holds = arith.cmpi eq, %phase, %c0 : i32
    %after = scf.if %holds -> i32 {
      %more = arith.addi %before, %c1 : i32
      scf.yield %more : i32
    } else {
      scf.yield %before : i32
    }
    scf.yield %after : i32
  } {interval.no_unroll}
  return %sum : i32
}

// CHECK-LABEL: @likely_short
// CHECK-NOT:   scf.while
func.func @likely_short(%n: i32, %k: f32, %c: f32) -> i32 {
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
  } {interval.trips = 3}
  return %sum : i32
}

// CHECK-LABEL: @likely_long
// CHECK:       scf.while
func.func @likely_long(%n: i32, %k: f32, %c: f32) -> i32 {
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
  } {interval.trips = 1200}
  return %sum : i32
}
