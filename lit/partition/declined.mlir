// A test that stays has a remark with the reason, and its loop is not touched.
// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit 2> %t.remarks | diff %t.before -
// RUN: FileCheck %s < %t.remarks

func.func private @flag(i1)

func.func @declined(%data: memref<?xindex>, %m: index, %lo: i64, %hi: i64, %x: f32) {
  %c1 = arith.constant 1 : i64
  affine.for %i = 0 to 100 {
    %limit = memref.load %data[%i] : memref<?xindex>
    // CHECK: :[[@LINE+1]]:{{.*}} a value that may change in the loop
    %c = arith.cmpi slt, %i, %limit : index
    func.call @flag(%c) : (i1) -> ()
  }
  affine.for %i = 0 to 100 {
    %quotient = arith.divui %m, %i : index
    // CHECK: :[[@LINE+1]]:{{.*}} an operation that cannot be solved
    %c = arith.cmpi slt, %quotient, %m : index
    func.call @flag(%c) : (i1) -> ()
  }
  scf.for %i = %lo to %hi step %c1 : i64 {
    %y = arith.sitofp %i : i64 to f32
    %square = arith.mulf %y, %y : f32
    %gap = arith.subf %square, %y : f32
    // CHECK: :[[@LINE+1]]:{{.*}} only rises or only falls
    %c = arith.cmpf olt, %gap, %x : f32
    func.call @flag(%c) : (i1) -> ()
  }
  scf.for %i = %lo to %hi step %c1 : i64 {
    %i2 = arith.muli %i, %i overflow<nsw> : i64
    %i4 = arith.muli %i2, %i2 overflow<nsw> : i64
    %i7 = arith.muli %i4, %i4 overflow<nsw> : i64
    // CHECK: :[[@LINE+1]]:{{.*}} a degree above 6
    %c = arith.cmpi slt, %i7, %hi : i64
    func.call @flag(%c) : (i1) -> ()
  }
  affine.for %i = 0 to 100 {
    // CHECK: :[[@LINE+1]]:{{.*}} uses no index of the nest
    %c = arith.cmpi slt, %lo, %hi : i64
    func.call @flag(%c) : (i1) -> ()
  }
  affine.for %i = 0 to 100 {
    // CHECK: :[[@LINE+1]]:{{.*}} marked interval.skip
    %c = arith.cmpi slt, %i, %m : index
    func.call @flag(%c) : (i1) -> ()
  } {interval.skip}
  affine.for %i = 0 to 100 {
    // CHECK: :[[@LINE+1]]:{{.*}} may not be split
    %c = arith.cmpi slt, %i, %m : index
    func.call @flag(%c) : (i1) -> ()
    gpu.barrier
  }
  scf.forall (%i) in (100) {
    // CHECK: :[[@LINE+1]]:{{.*}} may not be split
    %c = arith.cmpi slt, %i, %m : index
    func.call @flag(%c) : (i1) -> ()
  } {mapping = [#gpu.thread<x>]}
  affine.for %i = 0 to 100 {
    %limit = memref.load %data[%i] : memref<?xindex>
    affine.for %k = 0 to 3 {
      // CHECK: :[[@LINE+1]]:{{.*}}the loop is so short
      %c = arith.cmpi slt, %k, %limit : index
      func.call @flag(%c) : (i1) -> ()
    }
  }
  affine.for %i = 0 to 100 {
    %huge = arith.constant 0x4000000000000000 : index
    %wraps = arith.muli %i, %huge : index
    // CHECK: :[[@LINE+1]]:{{.*}}the tested value wraps
    %c = arith.cmpi slt, %wraps, %m : index
    func.call @flag(%c) : (i1) -> ()
  }
  // CHECK: annotated 0 of 10 nests
  return
}
