// The promise of an inlined restrict helper holds within one call, not between copies of it.
// RUN: %root/test/cc/same.py -floopsplit-always -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py -floopsplit-always -O3 -march=native %s | FileCheck %s
// RUN: loopsplit-cc -O2 -floopsplit-always -c %s -o %t.o -mllvm -print-changed=quiet \
// RUN:   -mllvm -filter-passes=loopsplit 2>&1   | FileCheck %s --check-prefix=SCOPES

#include <stdio.h>

static inline void step(int *restrict to, const int *restrict from, int k) { *to = *from * 3 + k; }

// SCOPES-LABEL: @relay(
// SCOPES:     noalias.scope.decl(metadata ![[FIRST:[0-9]+]])
// SCOPES-NOT: noalias.scope.decl(metadata ![[FIRST]])
// SCOPES:     noalias.scope.decl
// SCOPES-NOT: noalias.scope.decl(metadata ![[FIRST]])
// SCOPES:     noalias.scope.decl
// SCOPES-NOT: noalias.scope.decl(metadata ![[FIRST]])
// SCOPES:     ret void
__attribute__((noinline)) void relay(int **cells) {
  for (int i = 0; i < 4; i++)
    // CHECK: restrict.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    step(cells[i + 1], cells[i], i < 1 ? 7 : i == 3 ? 2 : 5);
}

int main(void) {
  int a = 1, b = 0, *cells[] = {&a, &b, &a, &b, &a};
  relay(cells);
  // CHECK: 332 110
  printf("%d %d\n", a, b);
}
