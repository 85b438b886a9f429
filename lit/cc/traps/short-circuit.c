// What a guard protects is never evaluated without it: a division, a load or an overflow.
// RUN: %root/test/cc/same.py -floopsplit-always -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py -floopsplit-always -O3 -march=native %s | FileCheck %s

#include <limits.h>
#include <stdio.h>

#define KERNEL __attribute__((noinline)) void
static int cells[64];

KERNEL divides(int n, int total, int parts) {
  for (int i = 0; i < n; i++)
    if (parts > 0 && i < total / parts)
      cells[i] += 1;
}

KERNEL loads(int n, const float *limit) {
  for (int i = 0; i < n; i++)
    if (limit && i < *limit)
      cells[i] += 10;
}

KERNEL loads_unless_empty(int n, const short *limit) {
  for (int i = 0; i < n; i++)
    // CHECK: short-circuit.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    if (i < *limit)
      cells[i] += 100;
}

KERNEL overflows(int n, int use, int limit) {
  for (int i = 0; i < n; i++)
    if (use && i < limit + 1)
      cells[i] += 1000;
    else
      cells[i] += 10000;
}

int main(void) {
  void *volatile null = 0;
  volatile int zero = 0, n = 64;
  divides(n, 10, zero), divides(n, INT_MIN, zero - 1), divides(n, 10, zero + 5);
  loads(n, null), loads(n, &(float){3});
  loads_unless_empty(zero, null), loads_unless_empty(n, &(short){4});
  overflows(n, zero, INT_MAX - zero), overflows(n, 1, zero + 4);
  // CHECK: 11111 11111 11110 11100 11000 20000
  for (int i = 0; i < 6; i++)
    printf("%d ", cells[i]);
}
