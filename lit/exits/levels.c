// An exit out of two loops, a trap and an inclusive range: each main loop is vectorised.
// RUN: %root/test/cc/same.py -O2 %s | FileCheck %s
// RUN: loopsplit-cc -O2 -Rpass=loop-vectorize -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=VECTOR

#include <stdio.h>
#include <stdlib.h>

__attribute__((noinline)) int frame(int *out, int h, int w, unsigned size) {
  for (int y = 0; y < h; y++)
    // VECTOR: levels.c:[[#@LINE+1]]:{{.*}} vectorized loop
    for (int x = 0; x < w; x++) {
      if ((unsigned)(y * w + x) >= size)
        return y * 1000 + x;
      out[y * w + x] += y == 0 || x == 0 ? 1 : 2;
    }
  return -1;
}

__attribute__((noinline)) void pairs(short *out, const short *in, const short *end, int n) {
  // VECTOR: levels.c:[[#@LINE+1]]:{{.*}} vectorized loop
  for (int i = 0; i < n; i++, in += 2) {
    if (end - in < 2) {
      printf("short at %d\n", i);
      exit(0);
    }
    out[i] = in[0] + in[1];
  }
}

__attribute__((noinline)) void label(unsigned *out, unsigned next, unsigned last) {
  // VECTOR: levels.c:[[#@LINE+1]]:{{.*}} vectorized loop
  for (_Bool done = 0; !done && next <= last;) {
    *out++ = next ^ next >> 7;
    if (next < last)
      next++;
    else
      done = 1;
  }
}

// CHECK: left at -1
// CHECK: left at 3007
// CHECK: left at 0
// CHECK: short at 150
int main(void) {
  static int grid[400];
  static short samples[301], sums[200];
  static unsigned labels[100];
  static volatile unsigned sizes[] = {400, 157, 0}, hash;
  for (int i = 0; i < 3; i++)
    printf("left at %d\n", frame(grid, sizes[0] / 50, sizes[0] / 8, sizes[i]));
  label(labels, sizes[2] - 90, sizes[2] - 1);
  for (int i = 0; i < 400; i++)
    hash = hash * 31 + grid[i] + labels[i % 100];
  printf("%u\n", hash);
  pairs(sums, samples, samples + 301 + sizes[2], 200 + sizes[2]);
}
