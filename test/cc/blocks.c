// Counts the basic blocks that a program enters, for copies.py.

#include <stdio.h>

enum { BLOCKS = 1 << 20 };
static long entries[BLOCKS];

void enter_block(int block) { __atomic_fetch_add(&entries[block], 1, __ATOMIC_RELAXED); }

__attribute__((destructor)) static void report(void) {
  for (int block = 0; block < BLOCKS; block++)
    if (entries[block])
      printf("%d %ld\n", block, entries[block]);
}
