// A signed counter that is extended and compared as unsigned leaps when it wraps, and then ends.
// RUN: loopsplit-cc -O1 -floopsplit-always %s -o %t && timeout 60 %t | FileCheck %s

#include <stdint.h>
#include <stdio.h>

__attribute__((noinline)) int total(uint64_t end) {
  int sum = 0;
  for (int8_t i = 0; i < end; i++)
    sum += i >= 10 && i < 20 ? 1000 : 1;
  return sum;
}

int main(void) {
  volatile uint64_t near = 100, far = UINT64_MAX - 1;
  // CHECK: 10090 10244
  printf("%d %d\n", total(near), total(far));
}
