// Each mask and each loop that stays says why, and is left as it was.

// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit 2> %t.remarks | diff %t.before -
// RUN: FileCheck %s < %t.remarks

func.func @scalable(%a: memref<?xf32>, %n: index, %step: index, %value: vector<[4]xf32>) {
  %c0 = arith.constant 0 : index
  scf.for %i = %c0 to %n step %step {
    %left = arith.subi %n, %i : index
    // CHECK: :[[@LINE+1]]:{{.*}}the vector is scalable
    %mask = vector.create_mask %left : vector<[4]xi1>
    vector.maskedstore %a[%i], %mask, %value : memref<?xf32>, vector<[4]xi1>, vector<[4]xf32>
    // CHECK: :[[@LINE+1]]:{{.*}}the vector is scalable
    vector.transfer_write %value, %a[%i] : vector<[4]xf32>, memref<?xf32>
  }
  return
}

func.func @data(%a: memref<?xi32>, %flags: memref<?xi1>, %given: vector<4xi1>, %limit: vector<4xi32>) {
  affine.for %i = 0 to 1024 step 4 {
    %value = vector.load %a[%i] : memref<?xi32>, vector<4xi32>
    // CHECK: :[[@LINE+1]]:{{.*}}the compared lanes are not a function of the indices
    %mask = arith.cmpi slt, %value, %limit : vector<4xi32>
    vector.maskedstore %a[%i], %mask, %limit : memref<?xi32>, vector<4xi1>, vector<4xi32>
    // CHECK: :[[@LINE+1]]:{{.*}}the mask is not made by a comparison
    vector.maskedstore %a[%i], %given, %limit : memref<?xi32>, vector<4xi1>, vector<4xi32>
    // CHECK: :[[@LINE+1]]:{{.*}}the mask is not made by a comparison
    %picked = arith.select %given, %value, %limit : vector<4xi1>, vector<4xi32>
    vector.store %picked, %a[%i] : memref<?xi32>, vector<4xi32>
  }
  return
}

func.func @device(%a: memref<?xf32>, %n: index, %value: vector<4xf32>) {
  // CHECK: :[[@LINE+1]]:{{.*}}the loop is mapped to a device
  scf.forall (%i, %j) in (%n, 8) {
    vector.transfer_write %value, %a[%i] : vector<4xf32>, memref<?xf32>
  } {mapping = [#gpu.block<x>, #gpu.block<y>]}
  return
}
