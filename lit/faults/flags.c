// Flags that steer or watch any stage of clang act on a file with a split as on any other.
// RUN: rm -rf %t && mkdir %t && cd %t
// DEFINE: %{cc} = loopsplit-cc -O2 -Rpass=loopsplit -c %s -o flags.o
// DEFINE: %{says} = 2>&1 | FileCheck %s --check-prefixes=SPLIT
// SPLIT-DAG: [-Rpass=loopsplit]

// RUN: %{cc} -Wframe-larger-than=500 %{says},FRAME,ASSEMBLY
// RUN: %{cc} -w %{says} --implicit-check-not=warning
// RUN: %{cc} '-Rpass=loopsplit|inline' %{says},INLINED
// RUN: %{cc} '-Rpass=loopsplit|inline' -mllvm -inline-threshold=0 %{says} --implicit-check-not=inlined

// RUN: %{cc} -MD -MF - %{says},RULE
// RULE-DAG: flags.o:
// RUN: echo '#error read once' | not %{cc} -include /dev/stdin 2>&1 | grep 'error: read once'
// RUN: echo '#define UNUSED' | %{cc} -include /dev/stdin %{says}

// RUN: %{cc} -ftime-trace -ftime-trace-granularity=0 %{says}
// RUN: grep -q around.h flags.json && grep -q Optimizer flags.json

// RUN: %{cc} --target=thumbv6m-none-eabi -mthread-model single %{says}
// RUN: llvm-nm -u flags.o | not grep -E 'atomic|sync'

#include "Inputs/around.h"

void use(void *);

// INLINED-DAG: 'thrice' inlined into 'split'
void thrice(char *p) { use(p), use(p + 1), use(p + 2); }

// FRAME-DAG: flags.c:[[#@LINE+1]]:{{[0-9]+}}: warning: stack frame size
void split(int *a, int n, int k) {
  char large[2000];
  AROUND(__sync_fetch_and_or(a, 4))
  thrice(large);
  // ASSEMBLY-DAG: flags.c:[[#@LINE+1]]:{{[0-9]+}}: warning: from the assembler
  __asm__ volatile(".warning \"from the assembler\"");
}
