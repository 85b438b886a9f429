// Tests that LLVM has folded into bit tricks are split like those that were written.
// RUN: %root/test/cc/same.py -O2 -floopsplit-always %s | FileCheck %s

#include <stdio.h>

int table[512] = {1, 2, 3, 4};

#define KERNEL(name, value)                                                                        \
  __attribute__((noinline)) static void name(int *a, int first, int n, int y) {                    \
    for (int x = first; x < n; x++)                                                                \
      a[x - first] = a[x - first] * 3 + (value);                                                   \
  }

// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(either_negative, (x | y) < 0 ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(both_negative, (x & y) < 0 ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(both_zero, (x | y) != 0 ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(both_small, (unsigned)(x | y) > 63 ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(letter, (x >= 'A' && x <= 'Z') || (x >= 'a' && x <= 'z') ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(no_letter, (x < 'A' || x > 'Z') && (x < 'a' || x > 'z'))
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(one_letter, x == 'E' || x == 'e' ? 5 : 7)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(sign, x < 0)
// CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
KERNEL(saturated, table[x + 200u < 109 ? 0 : x + 200u - 109])

__attribute__((noinline)) static void both_even(int *a, int first, int n, int y) {
  for (int x = 0; x < n; x++)
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} removed the test
    if (((x | y) & 1) == 0)
      a[x] = a[x] / n + first;
}

int main(void) {
  void (*const kernels[])(int *, int, int, int) = {
      either_negative, both_negative, both_zero,  both_small, both_even,
      letter,          no_letter,     one_letter, sign,       saturated};
  for (volatile int k = 0; k < 10; k++)
    for (int y = -2; y < 67; y += y == 2 ? 61 : 1) {
      int a[400] = {0};
      unsigned hash = 0;
      kernels[k](a, y - 100, y + 300, y);
      for (int i = 0; i < 400; i++)
        hash = hash * 31 + a[i];
      printf("%x\n", hash);
    }
}
