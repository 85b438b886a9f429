// Loops with no test at all, whose addresses jump: each gets a run that is vectorised.
// RUN: %root/test/cc/same.py -O2 %s
// RUN: loopsplit-cc -O2 -Rpass=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s

#include <stdint.h>
#include <stdio.h>
#define KERNEL __attribute__((noinline)) void

KERNEL rows(int *out, const int *in, int begin, int end, int w) {
  // CHECK: addresses.c:[[#@LINE+1]]:{{.*}} ran the loop in runs
  for (int i = begin; i < end; i++)
    out[i] += in[i % w] + i / w;
}

KERNEL previous(int *out, const int *in, int n) {
  // CHECK: addresses.c:[[#@LINE+1]]:{{.*}} ran the loop in runs
  for (int i = 0, j = n - 1; i < n; j = i++)
    out[i] += in[i] - in[j];
}

KERNEL pointer(int *out, const int *in, const int *end, const int *last) {
  // CHECK: addresses.c:[[#@LINE+1]]:{{.*}} ran the loop in runs
  for (; in != end; last = in++)
    *out++ += *in - *last;
}

KERNEL byte(int *out, const int *in, int n, uint8_t phase) {
  // CHECK: addresses.c:[[#@LINE+1]]:{{.*}} ran the loop in runs
  for (int i = 0; i < n; i++)
    out[i] += in[phase++];
}

int main(void) {
  static int in[1000], out[1000];
  static volatile int cases[][3] = {{0, 700, 50}, {-90, 200, 40}, {0, 90, -20}, {3, 99, 1}, {0, 0, 0}};
  for (int i = 0; i < 1000; i++)
    in[i] = i * i % 97;
  for (int c = 0; c < 5; c++) {
    int begin = cases[c][0], n = cases[c][1], w = cases[c][2];
    unsigned hash = 0;
    rows(out + 100, in + 100, begin, n, w);
    previous(out, in, n);
    pointer(out, in, in + n, in + 900 + w);
    byte(out, in, n, w);
    for (int i = 0; i < 1000; i++)
      hash = hash * 31 + out[i];
    printf("%u\n", hash);
  }
}
