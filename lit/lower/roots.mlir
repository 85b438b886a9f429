// The pieces at the roots of an equation are single iterations, and are not worth vectorising.
// RUN: loopsplit-opt %s --loopsplit=target=x86_64-linux-gnu --mlir-print-local-scope | FileCheck %s

// CHECK-LABEL: func @equation
// CHECK:       memref.store %arg1
// CHECK-NEXT:  } {loop_annotation = {{.*}}vectorize = <disable = true>
func.func @equation(%out: memref<4000xf32>, %on: f32, %off: f32, %level: i16) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %n = arith.constant 4000 : i32
  %limit = arith.extsi %level : i16 to i32
  scf.for %i = %c0 to %n step %c1 : i32 {
    %at = arith.index_cast %i : i32 to index
    %square = arith.muli %i, %i : i32
    %c = arith.cmpi eq, %square, %limit : i32
    %value = arith.select %c, %on, %off : f32
    memref.store %value, %out[%at] : memref<4000xf32>
  }
  return
}

// CHECK-LABEL: func @quotient
// CHECK-NOT:   arith.cmpi eq
// CHECK-NOT:   vectorize
func.func @quotient(%out: memref<4000xf32>, %on: f32, %off: f32, %level: i16) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c500 = arith.constant 500 : i32
  %n = arith.constant 4000 : i32
  %limit = arith.extsi %level : i16 to i32
  scf.for %i = %c0 to %n step %c1 : i32 {
    %at = arith.index_cast %i : i32 to index
    %block = arith.divsi %i, %c500 : i32
    %c = arith.cmpi eq, %block, %limit : i32
    %value = arith.select %c, %on, %off : f32
    memref.store %value, %out[%at] : memref<4000xf32>
  }
  return
}
