// check=true does not abort on a test that is poison in iterations that do not use it.
// RUN: %compare %s --loopsplit=check=true
// RUN: loopsplit-opt %s --loopsplit=check=true | FileCheck %s

// CHECK-LABEL: func @sum
// CHECK:       cf.assert
func.func @sum(%n: i64, %offset: i64) -> i64 {
  %false = arith.constant false
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c10 = arith.constant 10 : i64
  %count = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i64 : i64 {
    %is_early = arith.cmpi slt, %before, %c10 : i64
    %shifted = arith.addi %i, %offset overflow<nsw> : i64
    %is_positive = arith.cmpi sgt, %shifted, %c0 : i64
    %both = arith.select %is_early, %is_positive, %false : i1
    %amount = arith.select %both, %i, %c1 : i64
    %after = arith.addi %before, %amount : i64
    scf.yield %after : i64
  }
  return %count : i64
}

// CHECK-LABEL: func @cast
// CHECK:       cf.assert
func.func @cast(%n: i32, %scale: f32) -> i32 {
  %false = arith.constant false
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c10 = arith.constant 10 : i32
  %count = scf.for %i = %c0 to %n step %c1 iter_args(%before = %c0) -> i32 : i32 {
    %is_early = arith.cmpi slt, %before, %c10 : i32
    %float = arith.sitofp %i : i32 to f32
    %scaled = arith.mulf %float, %scale : f32
    %whole = arith.fptosi %scaled : f32 to i32
    %is_large = arith.cmpi sgt, %whole, %c10 : i32
    %both = arith.select %is_early, %is_large, %false : i1
    %amount = arith.select %both, %i, %c1 : i32
    %after = arith.addi %before, %amount : i32
    scf.yield %after : i32
  }
  return %count : i32
}

func.func @main() {
  %n = arith.constant 100 : i64
  %offset = arith.constant 9223372036854775790 : i64
  %sum = func.call @sum(%n, %offset) : (i64, i64) -> i64
  vector.print %sum : i64
  %m = arith.constant 100 : i32
  %scale = arith.constant 1.0e8 : f32
  %cast = func.call @cast(%m, %scale) : (i32, f32) -> i32
  vector.print %cast : i32
  return
}
