// RUN: not loopsplit-opt %s --loopsplit-to-llvm=target=pdp11 2>&1 | FileCheck %s --check-prefix=TRIPLE
// RUN: not loopsplit-opt %s --loopsplit=target=aarch64:z80 2>&1 | FileCheck %s --check-prefix=CPU
// RUN: not loopsplit-opt %s --loopsplit=target=aarch64::+mmx 2>&1 | FileCheck %s --check-prefix=FEATURE
// RUN: not loopsplit-opt %s --loopsplit=target=aarch64::sve 2>&1 | FileCheck %s --check-prefix=SIGN
// RUN: not loopsplit-opt %s --loopsplit-to-llvm 2>&1 | FileCheck %s --check-prefix=TENSOR

// TRIPLE:  error: {{.*}}unknown target 'pdp11': use 'native', or a triple
// CPU:     error: {{.*}}unknown processor 'z80'
// FEATURE: error: {{.*}}unknown feature in '+mmx'
// SIGN:    error: {{.*}}the feature 'sve' needs a + or a - before it
// TENSOR:  error: {{.*}}cannot lower {{.*}} tensors must be bufferized first
func.func @first(%t: tensor<4xf32>, %i: index) -> f32 {
  %x = tensor.extract %t[%i] : tensor<4xf32>
  return %x : f32
}
