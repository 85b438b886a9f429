// Tests that hide behind helpers, tables, windows and libm are found.
// RUN: %root/test/cc/same.py -O2 -floopsplit-always %s | FileCheck %s

#include <errno.h>
#include <math.h>
#include <stdio.h>

#define KERNEL __attribute__((noinline)) void
static unsigned char in[64 * 64], out[64 * 64];

// CHECK-DAG: hidden-tests.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
static int min(int a, int b) { return a < b ? a : b; }

KERNEL helper(int n) {
  for (int i = 0; i < n; i++)
    out[i] += in[min(i + 3, n - 1)];
}

KERNEL table(int w, int h) {
  static const int dx[] = {-1, 1, 0, 0}, dy[] = {0, 0, -1, 1};
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++) {
      int sum = 0;
      for (int k = 0; k < 4; k++)
        // CHECK-DAG: hidden-tests.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
        if (x + dx[k] >= 0 && x + dx[k] < w && y + dy[k] >= 0 && y + dy[k] < h)
          sum += in[(y + dy[k]) * w + x + dx[k]];
      out[y * w + x] += sum;
    }
}

KERNEL shifted_period(int n) {
  for (int x = 0; x < n; x++) {
    int sum = 0;
    for (int k = 0; k < 5; k++)
      // CHECK-DAG: hidden-tests.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
      if ((x - k) % 2 == 0)
        sum += k * in[(x - k) / 2 + 2];
    out[x] += sum;
  }
}

KERNEL root(int n, float shift) {
  for (int i = 0; i < n; i++)
    // CHECK-DAG: hidden-tests.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    if (sqrtf(i + shift) < 30)
      out[i] += 5;
}

int main(void) {
  volatile int size = 64;
  unsigned hash = 0;
  for (int i = 0; i < 64 * 64; i++)
    in[i] = i * i / 5;
  helper(size * size), table(size, size), shifted_period(size * size - 1);
  root(size * size, 1);
  // CHECK: errno 0
  printf("errno %d\n", errno);
  root(size * size, -1);
  // CHECK: errno 33
  printf("errno %d\n", errno);
  for (int i = 0; i < 64 * 64; i++)
    hash = hash * 31 + out[i];
  printf("%u\n", hash);
}
