// The example of the paper's Table 4 gives its three boxes, and a nest for each.
// RUN: loopsplit-opt %s --interval-partition=strategy=boxes | FileCheck %s
// RUN: loopsplit-opt %s --loopsplit=strategy=boxes | FileCheck %s --check-prefix=SPLIT \
// RUN:   --implicit-check-not=scf.if --implicit-check-not=arith.cmpi --implicit-check-not=affine.for

// CHECK-NOT:  interval.boxes
// CHECK:      %[[V:.+]] = arith.cmpi ne
// CHECK-NEXT: %[[K:.+]] = interval.boxes %[[V]] over
// CHECK-NEXT:   #interval.box<[-10, 0] x [-5, 5], false>,
// CHECK-NEXT:   #interval.box<[1, 10] x [-5, 0], false>,
// CHECK-NEXT:   #interval.box<[1, 10] x [1, 5], true>
// CHECK-NEXT: ] : index, index
// CHECK-NEXT: scf.if %[[K]]

// SPLIT: affine.for %{{.+}} = -10 to 1
// SPLIT:   affine.for %{{.+}} = -5 to 6
// SPLIT:     affine.store %[[ELSE:arg2]]
// SPLIT: affine.for %{{.+}} = 1 to 11
// SPLIT:   affine.for %{{.+}} = -5 to 1
// SPLIT:     affine.store %[[ELSE]]
// SPLIT: affine.for %{{.+}} = 1 to 11
// SPLIT:   affine.for %{{.+}} = 1 to 6
// SPLIT:     affine.store %arg1
func.func @table_4(%out: memref<21x11xf32>, %then: f32, %else: f32) {
  %c0 = arith.constant 0 : index
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  affine.for %x1 = -10 to 11 {
    affine.for %x2 = -5 to 6 {
      %first = arith.cmpi sgt, %x1, %c0 : index
      %v = scf.if %first -> i32 {
        %second = arith.cmpi sgt, %x2, %c0 : index
        %both = arith.select %second, %one, %zero : i32
        scf.yield %both : i32
      } else {
        scf.yield %zero : i32
      }
      %is_set = arith.cmpi ne, %v, %zero : i32
      scf.if %is_set {
        affine.store %then, %out[%x1 + 10, %x2 + 5] : memref<21x11xf32>
      } else {
        affine.store %else, %out[%x1 + 10, %x2 + 5] : memref<21x11xf32>
      }
    }
  }
  return
}
