// Named structs in a signature, thread-local data, aliases and variadic calls all survive the trip.
// RUN: %root/test/cc/same.py --on aarch64 -O2 -g -fno-loopsplit %s | FileCheck %s --implicit-check-not=unchanged
// RUN: %root/test/cc/same.py --on sparc64 -O2 -g -fno-loopsplit %s | FileCheck %s --implicit-check-not=unchanged
// RUN: %root/test/cc/same.py -O2 -g -fno-loopsplit %s | FileCheck %s --implicit-check-not=unchanged

#include <stdarg.h>
#include <stdio.h>

struct pair {
  double x, y;
};
struct large {
  long cells[9];
};
_Thread_local int calls;
int total;
extern int other_name __attribute__((alias("total")));

__attribute__((noinline)) struct pair sum(struct large from, int n, ...) {
  struct pair result = {0, 0};
  va_list rest;
  va_start(rest, n);
  for (int i = 0; i < n; i++) {
    result.x += va_arg(rest, double) * 1.5L;
    result.y += from.cells[i];
    __atomic_fetch_add(&other_name, ++calls, __ATOMIC_RELAXED);
  }
  va_end(rest);
  return result;
}

int main(void) {
  for (volatile int i = 0; i < 1; i++) {
    struct pair result = sum((struct large){{1, 2, 3}}, 2, 2.0, 4.0);
    // CHECK: 9 3 3
    printf("%g %g %d\n", result.x, result.y, total);
  }
}
