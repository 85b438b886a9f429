// Inside a loop that is mapped to a device, only the loop that holds no barrier is split.

// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

// CHECK:     scf.forall ({{.*}}) in (32, 4)
// CHECK:       scf.for
// CHECK-NEXT:    vector.transfer_write {{.*}} {in_bounds = [true]}
// CHECK:       scf.for
// CHECK-NEXT:    vector.transfer_write
// CHECK:       scf.for
// CHECK-NEXT:    vector.transfer_write %{{[^{]*}}: vector<4xf32>
// CHECK-NEXT:    gpu.barrier
// CHECK-NOT:   gpu.barrier
// CHECK:     mapping
func.func @threads(%a: memref<?x?xf32>, %n: index, %value: vector<4xf32>) {
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  scf.forall (%x, %y) in (32, 4) {
    scf.for %i = %c0 to %n step %c4 {
      vector.transfer_write %value, %a[%x, %i] : vector<4xf32>, memref<?x?xf32>
    }
    scf.for %i = %c0 to %n step %c4 {
      vector.transfer_write %value, %a[%y, %i] : vector<4xf32>, memref<?x?xf32>
      gpu.barrier
    }
  } {mapping = [#gpu.thread<x>, #gpu.thread<y>]}
  return
}
