// A call keeps its type, its bundles and its callee's diagnostics.
// DEFINE: %{cc} = loopsplit-cc -O2 -std=c17 -Wno-deprecated-non-prototype -Rpass=loopsplit -S %s -o %t.s

// RUN: %{cc} --target=arm64-apple-macos -DCALL='unprototyped(77)' 2>&1 | grep Rpass=
// RUN: grep '#77' %t.s | not grep -v w0

// RUN: %{cc} --target=aarch64-linux-pauthtest -march=armv8.3-a -DCALL='pointer()' 2>&1 | grep Rpass=
// RUN: grep -w blraaz %t.s && not grep -w blr %t.s

// RUN: not %{cc} -DCALL='forbidden()' 2>&1 | FileCheck %s --check-prefix=ERROR
// ERROR:         [-Rpass=loopsplit]
// ERROR-COUNT-2: calls.c:{{[0-9:]+}} error: {{.*}} not this one

#include "Inputs/around.h"

void unprototyped();
void forbidden(void) __attribute__((error("not this one")));

void KERNEL(calls, void (*pointer)(void)) { AROUND(CALL) }
