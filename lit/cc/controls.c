// The source can keep a function or a loop from being split, and say how long a loop is.
// RUN: loopsplit-cc -O2 -Rpass=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=remark:
// RUN: gcc -O2 -c %s -o %t.o

#define LOOP(...) for (int i __VA_ARGS__ = 0; i < n; i++) a[i] = i >= k ? a[i + n] : 0

__attribute__((annotate("loopsplit.skip"))) static inline void skipped(int *a, int n, int k) {
  LOOP();
}

void caller(int *a, int n, int k) {
  skipped(a, n, k);
  LOOP(__attribute__((annotate("loopsplit.skip"))));
  LOOP(__attribute__((annotate("loopsplit.trips=2"))));
#pragma clang loop distribute(disable)
  LOOP();
  // CHECK: controls.c:[[#@LINE+1]]:{{.*}} remark:
  LOOP(__attribute__((annotate("loopsplit.trips=5000"))));
  // CHECK: controls.c:[[#@LINE+1]]:{{.*}} remark:
  LOOP();
}
