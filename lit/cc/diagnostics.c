// Diagnostics and exit codes are clang's, whether or not anything is split.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: clang -O2 -Wall -Wno-such-warning -c %s 2> clang.log
// RUN: loopsplit-cc -O2 -Wall -Wno-such-warning -c %s 2> ours.log
// RUN: grep "unused variable" ours.log && diff clang.log ours.log

// A failure, early or late, leaves no output.
// RUN: not clang -O2 -Wall -Werror -c %s 2> clang.log
// RUN: not loopsplit-cc -O2 -Wall -Werror -c %s 2> ours.log
// RUN: diff clang.log ours.log
// RUN: not clang -O2 -DBAD_ASSEMBLY -c %s 2> clang.log
// RUN: not loopsplit-cc -O2 -DBAD_ASSEMBLY -c %s 2> ours.log
// RUN: diff clang.log ours.log
// RUN: not loopsplit-cc -O2 %s 2>&1 | FileCheck %s --check-prefix=LINK
// RUN: ls -A | count 2
// LINK: error: linker command failed

// RUN: not loopsplit-cc missing.c 2>&1 | FileCheck %s --check-prefix=MISSING
// RUN: not loopsplit-cc -floopsplit-strategy=best %s 2>&1 | FileCheck %s --check-prefix=STRATEGY
// RUN: not loopsplit-cc --emit=pdf %s 2>&1 | FileCheck %s --check-prefix=EMIT
// RUN: loopsplit-cc --version | FileCheck %s --check-prefix=VERSION
// MISSING: error: no such file or directory: 'missing.c'
// STRATEGY: loopsplit-cc: error: unknown strategy 'best'
// EMIT: loopsplit-cc: error: unknown argument '--emit=pdf'
// VERSION: clang version 22
// VERSION: loopsplit-cc {{[0-9]+}}.

#include "Inputs/project/edge.c"

void warns(void) {
  int unused;
#ifdef BAD_ASSEMBLY
  __asm__("no_such_instruction");
#endif
}
