// A float test that is decided at compile time gives what the program's own arithmetic gives.
// RUN: %root/test/cc/same.py --on x86-64 -O2 -floopsplit-always -fdenormal-fp-math=preserve-sign %s \
// RUN:   | FileCheck %s --check-prefix=FLUSHED
// RUN: %root/test/cc/same.py --on x86-64 -O2 -floopsplit-always %s -DNO_FLUSH | FileCheck %s --check-prefix=IEEE
// FLUSHED: 1882 above zero
// IEEE:    1999 above zero

#include <stdio.h>
#include <xmmintrin.h>

__attribute__((noinline)) void mark(char *above) {
  for (int i = 0; i < 2000; i++)
    if (i * 1e-15f * 1e-25f > 0)
      above[i] = 1;
}

int main(void) {
  static char above[2000];
#ifndef NO_FLUSH
  _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
  mark(above);
  int count = 0;
  for (int i = 0; i < 2000; i++)
    count += above[i];
  printf("%d above zero\n", count);
}
