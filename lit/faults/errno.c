// Where a root is a call of libm, which sets errno, it is taken only where the source takes it.
// RUN: %root/test/cc/same.py --on arm -O2 -floopsplit-always -Xclang -target-feature -Xclang -fp64 %s | FileCheck %s

#include <errno.h>
#include <math.h>
#include <stdio.h>

__attribute__((noinline)) void ramp(char *a, int n, int last, int limit) {
  for (int i = 0; i < n; i++)
    if (i <= last && sqrt(last - i) > limit)
      a[i] = 1;
}

int main(void) {
  static char a[900];
  volatile int n = 900, last = 500, limit = 12;
  ramp(a, n, last, limit);
  // CHECK: 1 0, errno 0
  printf("%d %d, errno %d\n", a[355], a[356], errno);
}
