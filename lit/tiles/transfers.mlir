// A transfer is in bounds in the interior, whatever its base is made of.

// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

// CHECK-LABEL: func @padded
// CHECK:       scf.for
// CHECK:         vector.transfer_read {{.*}} {in_bounds = [true]}
// CHECK:         vector.transfer_write {{.*}} {in_bounds = [true]}
// CHECK:       scf.for
// CHECK:         vector.transfer_write %{{[^{]*}}: vector<8xf32>
func.func @padded(%x: tensor<?xf32>, %out: tensor<?xf32>, %n: index) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c8 = arith.constant 8 : index
  %zero = arith.constant 0.0 : f32
  %result = scf.for %i = %c0 to %n step %c8 iter_args(%done = %out) -> tensor<?xf32> {
    %padded = tensor.pad %x low[2] high[3] {
    ^bb0(%at: index):
      tensor.yield %zero : f32
    } : tensor<?xf32> to tensor<?xf32>
    %value = vector.transfer_read %padded[%i], %zero : tensor<?xf32>, vector<8xf32>
    %next = vector.transfer_write %value, %done[%i] : vector<8xf32>, tensor<?xf32>
    scf.yield %next : tensor<?xf32>
  }
  return %result : tensor<?xf32>
}

// The slice drops a dimension, and the transfer is transposed.
// CHECK-LABEL: func @sliced
// CHECK:       vector.transfer_read {{.*}} {in_bounds = [true, true], permutation_map
func.func @sliced(%x: memref<?x?x?xi8>, %out: memref<4x2xi8>, %rows: index, %columns: index) {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %zero = arith.constant 0 : i8
  scf.for %i = %c0 to %rows step %c2 {
    %left = arith.subi %rows, %i : index
    %slice = memref.subview %x[1, %i, 0] [1, %left, %columns] [1, 1, 1] : memref<?x?x?xi8> to memref<?x?xi8, strided<[?, 1], offset: ?>>
    scf.for %j = %c0 to %columns step %c4 {
      %value = vector.transfer_read %slice[%c0, %j], %zero {permutation_map = affine_map<(i, j) -> (j, i)>} : memref<?x?xi8, strided<[?, 1], offset: ?>>, vector<4x2xi8>
      vector.transfer_write %value, %out[%c0, %c0] {in_bounds = [true, true]} : vector<4x2xi8>, memref<4x2xi8>
    }
  }
  return
}

// Each iteration makes the tensor shorter, so nothing is known of its size.
// CHECK-LABEL: func @shrinking
// CHECK-NOT:   in_bounds
func.func @shrinking(%x: tensor<?xf32>, %value: vector<8xf32>, %n: index) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %result = scf.for %i = %c0 to %n step %c1 iter_args(%rest = %x) -> tensor<?xf32> {
    %written = vector.transfer_write %value, %rest[%i] : vector<8xf32>, tensor<?xf32>
    %size = tensor.dim %written, %c0 : tensor<?xf32>
    %less = arith.subi %size, %c1 : index
    %next = tensor.extract_slice %written[1] [%less] [1] : tensor<?xf32> to tensor<?xf32>
    scf.yield %next : tensor<?xf32>
  }
  return %result : tensor<?xf32>
}

// A dimension that is broadcast is never out of bounds, whatever its flag says.
// CHECK-LABEL: func @broadcast
// CHECK:       vector.transfer_read {{.*}} {in_bounds = [true, true], permutation_map
func.func @broadcast(%x: memref<?xf32>, %n: index) {
  %zero = arith.constant 0.0 : f32
  affine.for %i = 0 to %n step 4 {
    %value = vector.transfer_read %x[%i], %zero {permutation_map = affine_map<(i) -> (0, i)>} : memref<?xf32>, vector<2x4xf32>
    vector.print %value : vector<2x4xf32>
  }
  return
}
