// A volatile limit is read in every iteration, and no volatile access is lost or repeated.
// RUN: %root/test/cc/same.py -floopsplit-always -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py -floopsplit-always -O3 -march=native %s | FileCheck %s
// RUN: loopsplit-cc --emit=mlir %s -o - | FileCheck %s --check-prefix=RAISED

#include <stdio.h>

static volatile int limit = 5, bound = 40, writes;

// RAISED-LABEL: func @run(
// RAISED-NOT:     llvm.load
// RAISED:         scf.for
// RAISED:           llvm.load volatile
// RAISED:         scf.while
// RAISED-NEXT:      llvm.load volatile
__attribute__((noinline)) int run(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) {
    if (i < limit)
      sum += i;
    // CHECK: volatile.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    if (i < 4)
      limit += 2;
    writes++;
  }
  for (int i = 0; i < bound; i++)
    bound--;
  return sum;
}

int main(void) {
  volatile int n = 100;
  int sum = run(n);
  // CHECK: 78 100 20
  printf("%d %d %d\n", sum, writes, bound);
}
