// LLVM is left to make of a fallback what it would have made of the loop.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -march=haswell -O2 -S -emit-llvm %s -o - | FileCheck %s

// It is not told that the fallback is short, so it gives it a vector loop as before.
// CHECK-LABEL: @fade(
// CHECK:       call i1 @llvm.expect.i1
// CHECK:       icmp {{.*}} <8 x i{{32|64}}>
// CHECK:       select <8 x i1>
void fade(float *restrict out, const float *restrict in, int n, int start, int end) {
  for (int i = 0; i < n; i++)
    out[i] = i < start ? in[i] / 3 : i < end ? in[i] : 0;
}
