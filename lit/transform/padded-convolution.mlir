// One script tiles a padded convolution, splits it, and vectorises only the interior.
// DEFINE: %{script} = --transform-preload-library=transform-library-paths=%S/Inputs/vectorize-interior.mlir \
// DEFINE:   --transform-interpreter
// RUN: loopsplit-opt %s %{script} | FileCheck %s --implicit-check-not=vector.outerproduct
// RUN: mlir-opt %plugin %s %{script} | FileCheck %s --implicit-check-not=vector.outerproduct
// RUN: %compare %s %{script} > /dev/null
// RUN: %compare %s --opt=mlir-opt %plugin %{script} > /dev/null

// The first row, the left edge, the interior, the right edge, and the last row.
// CHECK-LABEL:   func @kernel
// CHECK:         linalg.conv_2d
// CHECK:         scf.for {{.*}} = %c1{{[_0-9]*}} to %c29{{[_0-9]*}} step
// CHECK:           linalg.conv_2d
// CHECK:           scf.for {{.*}} = %c8{{[_0-9]*}} to %c248{{[_0-9]*}} step
// CHECK-NOT:         {{affine.min|tensor.pad|linalg}}
// CHECK-COUNT-3:     vector.outerproduct
// CHECK:           scf.for {{.*}} = %c248{{[_0-9]*}} to
// CHECK:             linalg.conv_2d
// CHECK:         scf.for {{.*}} = %c29{{[_0-9]*}} to
// CHECK:           linalg.conv_2d
func.func @kernel(%x: tensor<30x256xf32>, %w: tensor<3x3xf32>, %out: tensor<30x256xf32>) -> tensor<30x256xf32> {
  %zero = arith.constant 0.0 : f32
  %padded = tensor.pad %x low[1, 1] high[1, 1] {
  ^bb0(%i: index, %j: index):
    tensor.yield %zero : f32
  } : tensor<30x256xf32> to tensor<32x258xf32>
  %y = linalg.conv_2d ins(%padded, %w : tensor<32x258xf32>, tensor<3x3xf32>) outs(%out : tensor<30x256xf32>) -> tensor<30x256xf32>
  return %y : tensor<30x256xf32>
}

func.func @main() {
  %x = tensor.generate {
  ^bb0(%i: index, %j: index):
    %noise = affine.apply affine_map<(i, j) -> ((i * 613 + j * 7919) mod 101 - 50)>(%i, %j)
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    tensor.yield %float : f32
  } : tensor<30x256xf32>
  %w = arith.constant dense<[[1., 2., 3.], [4., 5., 6.], [7., 8., 9.]]> : tensor<3x3xf32>
  %out = arith.constant dense<0.> : tensor<30x256xf32>
  %y = call @kernel(%x, %w, %out) : (tensor<30x256xf32>, tensor<3x3xf32>, tensor<30x256xf32>) -> tensor<30x256xf32>
  affine.for %i = 0 to 30 {
    affine.for %j = 0 to 256 {
      %value = tensor.extract %y[%i, %j] : tensor<30x256xf32>
      vector.print %value : f32
    }
  }
  return
}
