// LLVM does not unroll the scalar remainder of a run, which hardly runs and would take registers.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -march=haswell -O3 -c %s -o /dev/null \
// RUN:   '-Rpass=loop-(unroll|vectorize)' 2>&1 | FileCheck %s --implicit-check-not='run-time trip count'

// CHECK: vectorized loop
int halve(float *out, int room, const float *in, int n) {
  for (int i = 0; i < n; i++) {
    if (i >= room)
      return -1;
    out[i] = in[i] / 2;
  }
  return 0;
}
