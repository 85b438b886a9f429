// Where every lane is on, a masked operation is plain. Where none is, it does no work.

// RUN: loopsplit-opt %s --loopsplit | FileCheck %s
// RUN: %compare %s --tests-left=25 --loopsplit
// RUN: %thorough %compare %s %other-ways --or %staged

// CHECK-LABEL: func @kernel_created
// CHECK:       scf.for
// CHECK-NEXT:    vector.load
// CHECK-NEXT:    vector.store
// CHECK-NEXT:  }
// CHECK:       scf.for
// CHECK:         vector.create_mask
// CHECK-NEXT:    vector.maskedload
// CHECK:       scf.for
// CHECK-NEXT:    vector.store %cst
// CHECK-NEXT:  }
func.func @kernel_created(%a: memref<?xi32>, %b: memref<?xi32>, %length: index) {
  %c0 = arith.constant 0 : index
  %c8 = arith.constant 8 : index
  %fill = arith.constant dense<-1> : vector<8xi32>
  %end = memref.dim %b, %c0 : memref<?xi32>
  scf.for %i = %c0 to %end step %c8 {
    %left = arith.subi %length, %i overflow<nsw> : index
    %mask = vector.create_mask %left : vector<8xi1>
    %value = vector.maskedload %a[%i], %mask, %fill : memref<?xi32>, vector<8xi1>, vector<8xi32> into vector<8xi32>
    vector.store %value, %b[%i] : memref<?xi32>, vector<8xi32>
  }
  return
}

// The lanes are carried, and count down. A gather has no plain form.
// CHECK-LABEL: func @kernel_carried
// CHECK:       scf.for
// CHECK-NOT:     arith.cmpi
// CHECK:         vector.gather {{.*}}], %cst
// CHECK-NOT:     arith.cmpi
// CHECK:         vector.store
func.func @kernel_carried(%a: memref<?xi32>, %b: memref<?xi32>, %length: index) {
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  %first = arith.constant dense<[4000, 3999, 3998, 3997]> : vector<4xi32>
  %four = arith.constant dense<4> : vector<4xi32>
  %order = arith.constant dense<[0, 1, 2, 3]> : vector<4xi32>
  %end = memref.dim %b, %c0 : memref<?xi32>
  %floor = affine.apply affine_map<(n) -> (4000 - n)>(%length)
  %narrow = arith.index_cast %floor : index to i32
  %floors = vector.broadcast %narrow : i32 to vector<4xi32>
  %last = scf.for %i = %c0 to %end step %c4 iter_args(%lanes = %first) -> vector<4xi32> {
    %mask = arith.cmpi sgt, %lanes, %floors : vector<4xi32>
    %value = vector.gather %a[%i][%order], %mask, %four : memref<?xi32>, vector<4xi32>, vector<4xi1>, vector<4xi32> into vector<4xi32>
    vector.maskedstore %b[%i], %mask, %value : memref<?xi32>, vector<4xi1>, vector<4xi32>
    %next = arith.subi %lanes, %four : vector<4xi32>
    scf.yield %next : vector<4xi32>
  }
  return
}

// Lanes in no order, reshaped, and a band between two limits: empty, mixed, full, mixed, empty.
// CHECK-LABEL: func @kernel_band
// CHECK:       vector.reduction <add>
// CHECK-NOT:   vector.mask
// CHECK:       }
func.func @kernel_band(%a: memref<?xi32>, %from: index, %to: index) -> i32 {
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  %zero = arith.constant 0 : i32
  %shuffled = arith.constant dense<[[2, 0], [3, 1]]> : vector<2x2xindex>
  %end = memref.dim %a, %c0 : memref<?xi32>
  %froms = vector.broadcast %from : index to vector<2x2xindex>
  %tos = vector.broadcast %to : index to vector<2x2xindex>
  %total = scf.for %i = %c0 to %end step %c4 iter_args(%sum = %zero) -> i32 {
    %base = vector.broadcast %i : index to vector<2x2xindex>
    %lanes = arith.addi %base, %shuffled : vector<2x2xindex>
    %after = arith.cmpi sge, %lanes, %froms : vector<2x2xindex>
    %before = arith.cmpi slt, %lanes, %tos : vector<2x2xindex>
    %both = arith.andi %after, %before : vector<2x2xi1>
    %mask = vector.shape_cast %both : vector<2x2xi1> to vector<4xi1>
    %value = vector.load %a[%i] : memref<?xi32>, vector<4xi32>
    %next = vector.mask %mask { vector.reduction <add>, %value, %sum : vector<4xi32> into i32 } : vector<4xi1> -> i32
    scf.yield %next : i32
  }
  return %total : i32
}

// A mask and the negation of its transpose are not opposites.
// CHECK-LABEL: func @kernel_transposed
// CHECK:       vector.transpose
func.func @kernel_transposed(%length: index) -> vector<2x2xi32> {
  %zeros = arith.constant dense<0> : vector<2x2xi32>
  %ones = arith.constant dense<true> : vector<2x2xi1>
  %c2 = arith.constant 2 : index
  %counts = affine.for %i = 0 to 400 step 2 iter_args(%sum = %zeros) -> vector<2x2xi32> {
    %left = affine.apply affine_map<(i)[n] -> (n - i)>(%i)[%length]
    %mask = vector.create_mask %c2, %left : vector<2x2xi1>
    %turned = vector.transpose %mask, [1, 0] : vector<2x2xi1> to vector<2x2xi1>
    %off = arith.xori %turned, %ones : vector<2x2xi1>
    %only = arith.andi %mask, %off : vector<2x2xi1>
    %gain = arith.extui %only : vector<2x2xi1> to vector<2x2xi32>
    %next = arith.addi %sum, %gain : vector<2x2xi32>
    affine.yield %next : vector<2x2xi32>
  }
  return %counts : vector<2x2xi32>
}

func.func @run(%length: index) {
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %size = arith.constant 1600 : index
  %a = memref.alloc(%size) : memref<?xi32>
  %b = memref.alloc(%size) : memref<?xi32>
  affine.for %i = 0 to 1600 {
    %value = arith.index_cast %i : index to i32
    %square = arith.muli %value, %value : i32
    memref.store %square, %a[%i] : memref<?xi32>
  }
  func.call @kernel_created(%a, %b, %length) : (memref<?xi32>, memref<?xi32>, index) -> ()
  %half = arith.divsi %length, %c3 : index
  func.call @kernel_carried(%b, %a, %half) : (memref<?xi32>, memref<?xi32>, index) -> ()
  %all = func.call @kernel_band(%b, %c0, %size) : (memref<?xi32>, index, index) -> i32
  %band = func.call @kernel_band(%a, %half, %length) : (memref<?xi32>, index, index) -> i32
  %counts = func.call @kernel_transposed(%length) : (index) -> vector<2x2xi32>
  vector.print %all : i32
  vector.print %band : i32
  vector.print %counts : vector<2x2xi32>
  return
}

func.func @main() {
  affine.for %length = -3 to 1600 step 101 {
    func.call @run(%length) : (index) -> ()
  }
  return
}
