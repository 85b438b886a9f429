// On x86, a split function's scalar float loops are aligned, so that moving them costs nothing.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -O2 -fno-unroll-loops -S %s -o - | FileCheck %s
// RUN: loopsplit-cc --target=aarch64-linux-gnu -O2 -S -emit-llvm %s -o - | not grep loop.align

// CHECK-LABEL: split:
// CHECK:       .p2align 5
void split(float *out, const float *in, int n, int middle, int dim) {
  for (int i = 0; i < n; i++) {
    float sum = 0;
    if (i < middle)
      for (int d = 0; d < dim; d++)
        sum += in[i * dim + d];
    out[i] = sum;
  }
}

// CHECK-LABEL: whole:
// CHECK-NOT:   .p2align 5
float whole(const float *in, int n) {
  float sum = 0;
  for (int i = 0; i < n; i++)
    sum += in[i];
  return sum;
}
