// LLVM rounds the product of a contracted multiply-add once its factors are constants, as they are
// in the last iteration here. The test must round as it does in the loop.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -march=haswell -O2 -floopsplit-always -S -emit-llvm %s -o - \
// RUN:   | FileCheck %s

// CHECK-LABEL: @rim(
// CHECK:       @llvm.fma.f64(double 0x4041D55555555555, double 0x4041D55555555555,
void rim(char *out, const int *in, double height, double limit) {
  for (int x = 0;; x++) {
    out[0] = x ^ in[x];
    if ((x - 7.0 / 3) * (x - 7.0 / 3) + height < limit)
      out[x] += x + in[2 * x];
    if (x == 38)
      break;
  }
}

// A product of data never becomes a constant, and LLVM may sum it in order with vectors.
// CHECK-LABEL: @dot(
// CHECK-NOT:   @llvm.fma.
// CHECK:       {{^}}}
float dot(const float *a, const float *b, int n, int end) {
  float sum = 0;
  for (int i = 0; i < n; i++)
    if (i < end)
      sum += a[i] * b[i];
  return sum;
}
