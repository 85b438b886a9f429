// Hints reach the optimiser from a split loop and from its neighbours, and their failures are told.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -std=c23 -O2 -Rpass=loopsplit -S -emit-llvm %s -o %t.ll 2> %t.log
// RUN: FileCheck %s --check-prefix=SAID < %t.log
// RUN: FileCheck %s < %t.ll
// SAID: [-Rpass=loopsplit]

#include "Inputs/around.h"

void report(int);

// CHECK-DAG: !"branch_weights", !"expected", i32 1, i32 2000
// CHECK-DAG: !unpredictable
void KERNEL(hinted, short *b) {
  AROUND(if (__builtin_expect(a[1] == 9, 0)) report(0))
  if (__builtin_unpredictable(a[2] == 7))
    report(1);

#pragma clang loop vectorize_width(32) interleave_count(1)
  for (int i = 0; i < n; i++)
    // CHECK-DAG: xor <32 x i16>
    b[i] ^= 21;

  // CHECK-DAG: !"llvm.loop.align", i32 128
  [[clang::code_align(128)]] for (int i = 0; i < n; i++)
    report(i);

#pragma clang loop vectorize(enable)
  // SAID: hints.c:[[#@LINE+1]]:{{.*}} warning: loop not vectorized
  for (int i = 0; i < n; i++)
    report(-i);
}
