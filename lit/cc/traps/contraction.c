// A multiply-add in a condition is fused on some processors, and its last bit decides the test.
// RUN: %root/test/cc/same.py -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py -O3 -march=native %s | FileCheck %s

#include <stdio.h>

__attribute__((noinline)) int count(int *marks, int n, float slope, float offset) {
  int total = 0;
  for (int i = 0; i < n; i++) {
    // CHECK: contraction.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    if (i < 3)
      marks[i] = 0;
    if (i * slope + offset > 0)
      total += ++marks[i];
  }
  return total;
}

int main(void) {
  static int marks[200];
  for (volatile int root = 1; root < 200; root++) {
    volatile float product = root * 0.1f;
    printf("%d ", count(marks, 200, 0.1f, -product));
  }
}
