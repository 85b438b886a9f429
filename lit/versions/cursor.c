// A cursor that lives in a struct is carried by the loop, which then runs between its rewinds.
// RUN: %root/test/cc/same.py -O2 %s | FileCheck %s

#include <stdio.h>

struct delay {
  float *line;
  int position, size;
};

// CHECK: :[[#@LINE+2]]:{{.*}} in runs
__attribute__((noinline)) void echo(struct delay *d, float *samples, int n) {
  for (int i = 0; i < n; i++) {
    float old = d->line[d->position];
    d->line[d->position] = samples[i];
    samples[i] += old;
    if (++d->position == d->size)
      d->position = 0;
  }
}

int main(void) {
  static float line[100], samples[300];
  echo(0, 0, 0);
  for (int size = 1; size < 100; size += 7) {
    struct delay d = {line, size / 2, size};
    for (int i = 0; i < 300; i++)
      samples[i] = i % 13;
    echo(&d, samples, 3 * size);
    echo(&d, samples, 300 - size);
    printf("%d %g %g\n", d.position, samples[size], samples[299 - size]);
  }
}
