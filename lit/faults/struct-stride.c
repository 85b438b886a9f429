// A pointer steps by the size that its type is allocated, padding included.
// RUN: %root/test/cc/same.py --on x86-64 -O2 -floopsplit-always %s | FileCheck %s
// CHECK: [-Rpass=loopsplit]

#include <stdio.h>

struct __attribute__((packed)) sample {
  char label;
  long double value;
} samples[300];

__attribute__((noinline)) void label(struct sample *p, struct sample *late, struct sample *end) {
  for (; p != end; p++)
    p->label = p >= late ? 'b' : 'a';
}

int main(void) {
  volatile int late = 70, end = 200;
  label(samples, samples + late, samples + end);
  // CHECK: abb 0
  printf("%c%c%c %d\n", samples[69].label, samples[70].label, samples[199].label, samples[200].label);
}
