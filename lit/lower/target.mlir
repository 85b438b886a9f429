// With a target, a split must save time and not only tests.
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --check-prefixes=CHECK,ANY
// RUN: loopsplit-opt %s --loopsplit=target=x86_64-linux-gnu:haswell --remarks-filter=loopsplit \
// RUN:   2> %t | FileCheck %s --check-prefixes=CHECK,TARGET
// RUN: FileCheck %s --check-prefix=REMARK < %t

// CHECK-LABEL: func @short_rows
// ANY:         scf.while
// TARGET-NOT:  scf.while
// REMARK:      splitting here would cost more than the test does
func.func @short_rows(%out: memref<64x48xf32>, %limit: f32) {
  affine.for %y = 0 to 64 {
    affine.for %x = 0 to 48 {
      %sum = affine.apply affine_map<(y, x) -> (y + x)>(%y, %x)
      %narrow = arith.index_cast %sum : index to i32
      %value = arith.sitofp %narrow : i32 to f32
      %c = arith.cmpf olt, %value, %limit : f32
      %least = arith.select %c, %value, %limit : f32
      affine.store %least, %out[%y, %x] : memref<64x48xf32>
    }
  }
  return
}

// The interior gets the no-wrap flags that its range proves, and the border is kept small.
// CHECK-LABEL: func @border
// TARGET:      scf.for
// TARGET:      } {loop_annotation = #loop_annotation}
// CHECK:       arith.subi {{.+}} overflow<nsw>
func.func @border(%in: memref<?xf32>, %out: memref<?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = memref.dim %out, %c0 : memref<?xf32>
  scf.for %i = %c0 to %n step %c1 {
    %before = arith.subi %i, %c1 : index
    %at = arith.maxsi %before, %c0 : index
    %value = memref.load %in[%at] : memref<?xf32>
    memref.store %value, %out[%i] : memref<?xf32>
  }
  return
}

// A narrow index that makes addresses counts in the width of a pointer.
// CHECK-LABEL: func @narrow
// ANY-NOT:     : i64 {
// TARGET:      scf.for %[[I:[a-z0-9]+]] = {{.+}} : i64 {
// TARGET:        arith.subi %[[I]], {{.+}} overflow<nsw> : i64
func.func @narrow(%in: memref<?xf32>, %out: memref<?xf32>, %n: i32) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  scf.for %i = %c0 to %n step %c1 : i32 {
    %before = arith.subi %i, %c1 overflow<nsw> : i32
    %clamped = arith.maxsi %before, %c0 : i32
    %from = arith.index_cast %clamped : i32 to index
    %to = arith.index_cast %i : i32 to index
    %value = memref.load %in[%from] : memref<?xf32>
    memref.store %value, %out[%to] : memref<?xf32>
  }
  return
}
