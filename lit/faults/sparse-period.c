// A split does no more than a constant times the work: here 500 iterations, 2^40 apart.
// RUN: loopsplit-cc -O2 -floopsplit-always %s -o %t && timeout 60 %t | FileCheck %s

#include <stdio.h>

volatile long long stride = 1LL << 40, period = 5;

int main(void) {
  long long step = stride, end = 500 * step, every = period, hits = 0;
  for (long long at = 0; at < end; at += step)
    if (at % every == 3)
      hits++;
  // CHECK: 100 hits
  printf("%lld hits\n", hits);
}
