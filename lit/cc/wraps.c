// A remainder that only wraps an index round goes from the interior, at any size and offset.
// RUN: %root/test/cc/same.py -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py --on arm -O2 -floopsplit-always %s | FileCheck %s

#include <stdio.h>

#define KERNEL __attribute__((noinline)) void
static int in[400], out[400];

KERNEL torus(int *to, const int *from, int n) {
  for (int i = 0; i < n; i++)
    // CHECK-DAG: wraps.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    to[i] += from[(i + 1) % n] -
             // CHECK-DAG: wraps.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
             3 * from[(i + n - 1) % n];
}

KERNEL window(int *to, const int *from, int n) {
  for (int i = 0; i < n; i++)
    for (int k = -2; k <= 2; k++)
      // CHECK-DAG: wraps.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
      to[i] += k * from[((i + k) % n + n) % n];
}

KERNEL ring(int *to, const int *from, int n, int head, int size) {
  for (int i = 0; i < n; i++)
    // CHECK-DAG: wraps.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    to[i] += from[(head + i) % size];
}

KERNEL unsigned_ring(int *to, const int *from, unsigned n, unsigned head, unsigned size) {
  for (unsigned i = 0; i < n; i++)
    to[i] += from[(head + i) % size];
}

int main(void) {
  for (int i = 0; i < 400; i++)
    in[i] = i * i % 101;
  for (volatile int n = 0; n < 100; n += 1 + n / 3) {
    torus(out, in, n);
    window(out, in, n);
    for (volatile int head = -150; head < 250; head += 25)
      for (volatile int size = -90; size < 200; size += 47) {
        ring(out, in + 200, n, head, size);
        unsigned_ring(out, in, n, head, size < 0 ? 7 : size);
      }
    ring(out, in, 0, n, 0);
  }
  unsigned hash = 0;
  for (int i = 0; i < 400; i++)
    hash = hash * 31 + out[i];
  // CHECK: hash
  printf("hash %u\n", hash);
}
