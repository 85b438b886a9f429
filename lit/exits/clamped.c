// A check of a clamped index: the interior and both sides each get a kind of run.
// RUN: %root/test/cc/same.py -O2 %s
// RUN: loopsplit-cc -O2 -Rpass=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s

#include <stdio.h>
#include <stdlib.h>

__attribute__((noinline)) void shift(int *out, const int *in, int n, int by, int last, int size) {
  // CHECK: clamped.c:[[#@LINE+1]]:{{.*}} ran the loop in 3 kinds of run
  for (int i = 0; i < n; i++) {
    int at = i + by < 0 ? 0 : i + by > last ? last : i + by;
    if (at >= size) {
      printf("out of range at %d\n", i);
      exit(0);
    }
    out[i] += in[at];
  }
}

int main(void) {
  static int in[300], out[300];
  static volatile int cases[][3] = {{-90, 99, 100}, {70, 299, 300}, {0, 0, 1}, {-5, 250, 200}};
  for (int i = 0; i < 300; i++)
    in[i] = i * i % 97;
  for (int c = 0; c < 4; c++) {
    unsigned hash = 0;
    shift(out, in, 300, cases[c][0], cases[c][1], cases[c][2]);
    for (int i = 0; i < 300; i++)
      hash = hash * 31 + out[i];
    printf("%u\n", hash);
  }
}
