// A split function's file has the types and the checksums that clang describes.
// RUN: clang -O2 -gdwarf-5 -c %s -o %t.clang.o
// RUN: loopsplit-cc -O2 -gdwarf-5 -Rpass=loopsplit -c %s -o %t.o 2>&1 | grep Rpass=
// DEFINE: %{facts} = grep -E 'md5|_TAG_(enumerator|member)|bit_size|bit_offset|prototyped' | sed 's/^0x[0-9a-f]*://'
// RUN: llvm-dwarfdump --debug-info --debug-line %t.clang.o | %{facts} > %t.expected
// RUN: llvm-dwarfdump --debug-info --debug-line %t.o | %{facts} | diff - %t.expected
// RUN: grep md5 %t.expected && grep bit_offset %t.expected && grep enumerator %t.expected

#include "Inputs/around.h"

struct header {
  unsigned version : 4, length : 12;
  enum { PLAIN, PACKED = 9 } coding;
};

void KERNEL(described, volatile struct header *h) { AROUND(h->length = h->coding) }
