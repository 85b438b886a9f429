// The affine vectoriser refuses a loop with an affine.if. Its pieces stay affine, and vectorise.

// DEFINE: %{vectorize} = --affine-super-vectorize=virtual-vector-size=8
// RUN: loopsplit-opt %s %{vectorize} | FileCheck %s --check-prefix=ALONE
// RUN: loopsplit-opt %s --loopsplit %{vectorize} | FileCheck %s
// RUN: %compare %s --loopsplit %{vectorize}

// ALONE-LABEL: func @kernel
// ALONE-NOT:   vector.transfer
// ALONE-LABEL: func @main

// CHECK-LABEL: func @kernel
// CHECK-NOT:   {{scf.for|affine.if}}
// CHECK:       affine.for %{{.+}} = 8 to 1024 step 8
// CHECK:       arith.addf {{.*}} : vector<8xf32>
// CHECK-NOT:   {{scf.for|affine.if}}
// CHECK-LABEL: func @main
func.func @kernel(%in: memref<1024xf32>, %out: memref<1024xf32>) {
  affine.for %i = 0 to 1024 {
    %own = affine.load %in[%i] : memref<1024xf32>
    affine.if affine_set<(i) : (i - 8 >= 0)>(%i) {
      %other = affine.load %in[%i - 8] : memref<1024xf32>
      %sum = arith.addf %own, %other : f32
      affine.store %sum, %out[%i] : memref<1024xf32>
    } else {
      affine.store %own, %out[%i] : memref<1024xf32>
    }
  }
  return
}

func.func @main() {
  %in = memref.alloc() : memref<1024xf32>
  %out = memref.alloc() : memref<1024xf32>
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %size = arith.constant 1024 : index
  scf.for %i = %c0 to %size step %c1 {
    %integer = arith.index_cast %i : index to i32
    %value = arith.sitofp %integer : i32 to f32
    memref.store %value, %in[%i] : memref<1024xf32>
  }
  call @kernel(%in, %out) : (memref<1024xf32>, memref<1024xf32>) -> ()
  scf.for %i = %c0 to %size step %c1 {
    %value = memref.load %out[%i] : memref<1024xf32>
    vector.print %value : f32
  }
  return
}
