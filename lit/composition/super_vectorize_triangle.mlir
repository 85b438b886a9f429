// The pieces of a triangle are affine, so the vectoriser takes them. A second split then puts its
// transfers in bounds.

// DEFINE: %{vectorize} = --affine-super-vectorize=virtual-vector-size=8
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --check-prefix=AFFINE --implicit-check-not=scf.for
// RUN: loopsplit-opt %s --loopsplit %{vectorize} | FileCheck %s --check-prefix=BEFORE
// RUN: loopsplit-opt %s %{vectorize} --loopsplit | FileCheck %s --check-prefix=AFTER
// RUN: %compare %s --loopsplit --or %{vectorize} --loopsplit

// AFFINE-DAG: #[[DIAGONAL:.*]] = affine_map<(d0) -> (d0 + 1)>
// AFFINE-LABEL: func @triangle
// AFFINE:       affine.for %{{.*}} = 0 to #[[DIAGONAL]]
// BEFORE-LABEL: func @triangle
// BEFORE:       vector.transfer_write
func.func @triangle(%a: memref<?x?xf32>, %n: index, %value: f32) {
  affine.for %i = 0 to %n {
    affine.for %j = 0 to %n {
      %lower = arith.cmpi sle, %j, %i : index
      scf.if %lower {
        affine.store %value, %a[%i, %j] : memref<?x?xf32>
      }
    }
  }
  return
}

// AFFINE-LABEL: func @shifted
// AFFINE:       affine.for
func.func @shifted(%a: memref<?x?xf32>, %n: index, %m: index, %past: index, %value: f32) {
  affine.for %i = 0 to %n {
    affine.for %j = 0 to %m {
      affine.if affine_set<(i, j)[past] : (i + past - j >= 0)>(%i, %j)[%past] {
        affine.store %value, %a[%i, %j] : memref<?x?xf32>
      }
    }
  }
  return
}

// AFTER-LABEL: func @kernel
// AFTER:       affine.for {{.*}} step 8
// AFTER:         vector.transfer_read {{.*}} {in_bounds = [true]}
// AFTER:         vector.transfer_write {{.*}} {in_bounds = [true]}
func.func @kernel(%a: memref<?x?xf32>, %n: index) {
  affine.for %i = 0 to %n {
    affine.for %j = 0 to %n {
      %value = affine.load %a[%i, %j] : memref<?x?xf32>
      %square = arith.mulf %value, %value : f32
      affine.store %square, %a[%i, %j] : memref<?x?xf32>
    }
  }
  return
}

func.func @main() {
  %n = arith.constant 21 : index
  %past = arith.constant -4 : index
  %one = arith.constant 1.0 : f32
  %two = arith.constant 2.0 : f32
  %three = arith.constant 3.0 : f32
  %whole = memref.alloc() : memref<21x21xf32>
  %a = memref.cast %whole : memref<21x21xf32> to memref<?x?xf32>
  linalg.fill ins(%one : f32) outs(%a : memref<?x?xf32>)
  func.call @triangle(%a, %n, %two) : (memref<?x?xf32>, index, f32) -> ()
  func.call @shifted(%a, %n, %n, %past, %three) : (memref<?x?xf32>, index, index, index, f32) -> ()
  func.call @kernel(%a, %n) : (memref<?x?xf32>, index) -> ()
  %c0 = arith.constant 0 : index
  %all = vector.transfer_read %whole[%c0, %c0], %one : memref<21x21xf32>, vector<21x21xf32>
  vector.print %all : vector<21x21xf32>
  return
}
