// Each version for a usual value is made, and agrees with clang at that value and at others.
// RUN: loopsplit-cc -O2 -floopsplit-print-plan %s -o %t.split 2>&1 | FileCheck %s
// RUN: clang -O2 %s -o %t.stock
// RUN: %t.stock > %t.expected && %t.split | diff %t.expected -

#include <stdio.h>

#define NOINLINE __attribute__((noinline))

enum { ROOM = 1 << 16 };
static int input[ROOM], output[ROOM];

// CHECK: a version for windows of 3
// CHECK: a version for windows of 2
NOINLINE void erode(int *restrict out, const int *restrict in, int n, int side, int step, int pad) {
  for (int y = 0; y < n; y++)
    for (int x = 0; x < n; x++) {
      int least = 1 << 30;
      for (int v = y * step - pad; v < y * step - pad + side; v++)
        for (int u = x * step - pad; u < x * step - pad + side; u++)
          if (v >= 0 && v < n && u >= 0 && u < n && in[v * n + u] < least)
            least = in[v * n + u];
      out[y * n + x] = least;
    }
}

// CHECK: a version with two loops merged
NOINLINE void frame(int *out, const int *in, int n, int depth, int margin, int first) {
  for (int x = 0; x < n; x++)
    for (int c = 0; c < depth; c++)
      *out++ = x < margin || x >= n - margin || c < first ? -1 : *in++;
}

// CHECK: a version for an inner loop of one iteration
NOINLINE void shift(int *restrict out, const int *restrict in, int n, int planes) {
  for (int x = 0; x < n; x++)
    for (int p = 0; p < planes; p++)
      out[p * n + x] = in[p * n + (x + 1) % n];
}

// CHECK: a version for consecutive elements
NOINLINE void clear(char *bytes, long stride, int n, int from) {
  for (int i = 0; i < n; i++)
    if (i >= from)
      *(int *)(bytes + i * stride) = i;
}

static void show(void) {
  unsigned hash = 0;
  for (int i = 0; i < ROOM; i++) {
    hash = hash * 31 + output[i];
    output[i] = 0;
  }
  printf("%u\n", hash);
}

int main(void) {
  for (int i = 0; i < ROOM; i++)
    input[i] = i * 7919 % 1009;
  for (int n = 1; n < 200; n += n + 2)
    for (int a = 0; a < 5; a++)
      for (int b = 0; b < 3; b++) {
        erode(output, input, n, a, 1 + b / 2, b), show();
        frame(output, input, n, a, 2, b), show();
        frame(output, input, 8, n, b, a), show();
        shift(output, input, n, a), show();
        clear((char *)output, 4 * b, n, a), show();
      }
}
