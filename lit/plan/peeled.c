// An inner loop is not split where LLVM's peeling removes the same tests.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -O2 -c %s -o /dev/null -fno-caret-diagnostics \
// RUN:   '-Rpass=loopsplit|loop-unroll' -Rpass-missed=loopsplit 2>&1 | FileCheck %s

void deltas(float *restrict out, const float *restrict in, int h, int w) {
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++)
      // CHECK-DAG: :[[@LINE+2]]:{{.*}} first iterations, which LLVM peels by itself
      // CHECK-DAG: :[[@LINE-2]]:{{.*}} peeled loop by 2 iterations
      out[y * w + x] = x < 2 ? 0 : in[y * w + x] - in[y * w + x - 2];
}

// It does not solve a square.
void corner(float *restrict out, const float *restrict in, int h, int w) {
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++)
      // CHECK-DAG: :[[@LINE+1]]:{{.*}} removed the test
      out[y * w + x] = x * x < 10 ? 0 : in[y * w + x] - in[y * w + x - 2];
}
