// A build with coverage has clang's counters.
// DEFINE: %{counters} = -O2 -fprofile-arcs -S -emit-llvm %s -o - | grep '^@__llvm_gcov_ctr'
// RUN: clang %{counters} > %t
// RUN: loopsplit-cc %{counters} | diff - %t

#include "Inputs/around.h"

void KERNEL(counted) { AROUND(a[0]++) }
