// A constant of the LLVM dialect whose attribute is unsigned is extended with zeros.
// RUN: %compare %s --tests-left=10 --loopsplit | FileCheck %s
// CHECK: 10000

func.func @main() {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %end = arith.constant 50000 : i32
  %first = llvm.mlir.constant(40000 : ui16) : i32
  %count = scf.for %i = %zero to %end step %one iter_args(%seen = %zero) -> i32 : i32 {
    %is_late = arith.cmpi sge, %i, %first : i32
    %more = arith.addi %seen, %one : i32
    %next = arith.select %is_late, %more, %seen : i32
    scf.yield %next : i32
  }
  vector.print %count : i32
  return
}
