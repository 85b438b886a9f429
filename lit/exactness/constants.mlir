// The LLVM dialect extends a constant of an unsigned type, or of one bit, with zeros.
// A cut whose slope is the least i64 must not go into an affine map, which could not be read back.

// RUN: loopsplit-opt %s --loopsplit | loopsplit-opt | FileCheck %s
// RUN: loopsplit-opt %s --loopsplit-raise --loopsplit | FileCheck %s

// CHECK-LABEL: func @narrow
// CHECK:       affine.for %{{.*}} = 1 to 200 {
func.func @narrow(%a: memref<1000xi32>) {
  %one = llvm.mlir.constant(true) : i32
  %limit = llvm.mlir.constant(200 : ui8) : i32
  affine.for %i = 0 to 1000 {
    %at = arith.index_cast %i : index to i32
    %after = arith.cmpi sge, %at, %one : i32
    %before = arith.cmpi slt, %at, %limit : i32
    %inside = arith.andi %after, %before : i1
    scf.if %inside {
      affine.store %at, %a[%i] : memref<1000xi32>
    }
  }
  return
}

// CHECK-LABEL: func @steep
func.func @steep(%a: memref<32xindex>) {
  %slope = arith.constant -9223372036854775808 : index
  %shift = arith.constant -9223372036854775805 : index
  %c2 = arith.constant 2 : index
  affine.for %i = 1 to 23 step 2 {
    affine.for %j = 1 to 32 {
      %row = arith.muli %i, %slope : index
      %sum = arith.addi %j, %row : index
      %at = arith.subi %sum, %shift : index
      %is_hit = arith.cmpi eq, %at, %c2 : index
      scf.if %is_hit {
        affine.store %i, %a[%j] : memref<32xindex>
      }
    }
  }
  return
}
