// What is not split is exactly what clang makes, with a remark on request.
// RUN: clang -O2 -g -c %s -o %t.clang.o && loopsplit-cc -O2 -g -c %s -o %t.o 2>&1 | count 0
// RUN: cmp %t.clang.o %t.o
// RUN: loopsplit-cc -O2 -Rpass-missed=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s

// The same holds for each function of a file in which another is split.
// RUN: clang -O2 -ffunction-sections -DSPLIT -c %s -o %t.clang.o
// RUN: loopsplit-cc -O2 -ffunction-sections -DSPLIT -c %s -o %t.o
// RUN: not cmp %t.clang.o %t.o
// RUN: llvm-objcopy --dump-section .text.on_data=%t.clang.text %t.clang.o
// RUN: llvm-objcopy --dump-section .text.on_data=%t.text %t.o
// RUN: cmp %t.clang.text %t.text

// RUN: clang -O2 -fsanitize=address -DSPLIT -c %s -o %t.clang.o
// RUN: loopsplit-cc -O2 -fsanitize=address -DSPLIT -c %s -o %t.o
// RUN: cmp %t.clang.o %t.o

#include <setjmp.h>

void on_data(int *a, int n) {
  for (int i = 0; i < n; i++)
    if (a[i] < 0)
      a[i] = 0;
}

// CHECK: remark: the loop is compiled unchanged: {{.*}} setjmp
void returns_twice(jmp_buf *places, int n) {
  for (int i = 0; i < n; i++)
    if (i > 2)
      setjmp(places[i]);
}

// CHECK: remark: the loop is compiled unchanged: {{.*}} asm goto
void asm_goto(int *a, int n) {
  for (int i = 0; i < n; i++) {
    if (i > 2)
      __asm__ goto("" : : : : skip);
    a[i] = 0;
  skip:;
  }
}

#ifdef SPLIT
#include "Inputs/project/edge.c"
#endif
