// What the splitter does not model keeps its meaning, in a split loop and beside it.
// RUN: %root/test/cc/same.py --on x86-64 -O2 %s | FileCheck %s
// CHECK-COUNT-4: [-Rpass=loopsplit]

#include "Inputs/around.h"
#include <stdio.h>

int KERNEL(assembly) {
  int counter = 0;
  AROUND(__asm__("addl $2, %0" : "+m"(counter)))
  return counter;
}

extern int absent(void) __attribute__((weak));

int KERNEL(weak_symbol) {
  int total = 0;
  AROUND(total += absent ? absent() : 5)
  return total;
}

struct matrix {
  long cells[2][3];
};
long corners(struct matrix m, long scale) { return (m.cells[0][0] + m.cells[1][2]) * scale; }
void corners_without_type(void) __asm__("corners_elsewhere");
__asm__(".set corners_elsewhere, corners");

long KERNEL(by_value, struct matrix *m) {
  long total = 0;
  AROUND(total += ((long (*)(struct matrix, long))corners_without_type)(*m, 10))
  return total;
}

extern long misaligned __attribute__((aligned(1)));
__asm__(".pushsection .data; .balign 8; .skip 3; misaligned: .quad 0; .popsection");

int KERNEL(alignment) {
  int total = 0;
  AROUND(total += a[0] + (unsigned long)&misaligned % 8)
  return total;
}

int main(void) {
  static int a[500];
  volatile int n = 500, k = 3;
  struct matrix m = {{{1, 2, 3}, {4, 5, 6}}};
  // CHECK: 8 20 280 12
  printf("%d %d %ld %d\n", assembly(a, n, k), weak_symbol(a, n, k), by_value(a, n, k, &m),
         alignment(a, n, k));
}
