// Every copy of an operation keeps its source location, and no new operation is without one.

// RUN: loopsplit-opt %s --loopsplit --mlir-print-debuginfo --mlir-print-local-scope \
// RUN:   | FileCheck %s --implicit-check-not='loc(unknown)'

// CHECK: scf.for
// CHECK:   memref.store {{.*}} loc("blur.c":12:9)
// CHECK: } loc("blur.c":10:5)
// CHECK: scf.for
// CHECK:   memref.store {{.*}} loc("blur.c":12:9)
// CHECK: } loc("blur.c":10:5)
func.func @clamp(%data: memref<?xindex>, %limit: index, %size: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %size step %c1 {
    %clamped = arith.minsi %i, %limit : index loc("blur.c":11:17)
    memref.store %clamped, %data[%i] : memref<?xindex> loc("blur.c":12:9)
  } loc("blur.c":10:5)
  return
}
