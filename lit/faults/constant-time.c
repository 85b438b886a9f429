// A scan that reads a whole table to hide an index is not cut at that index.
// RUN: clang -O2 -c %s -o %t.clang.o
// RUN: loopsplit-cc -O2 -floopsplit-always -c %s -o %t.o
// RUN: cmp %t.clang.o %t.o

#include <stddef.h>
#include <stdint.h>

uint64_t select_word(const uint64_t *table, size_t n, size_t secret) {
  uint64_t word = 0;
  for (size_t i = 0; i < n; i++) {
    uint64_t mask = 0 - (uint64_t)(i == secret);
    word = (word & ~mask) | (table[i] & mask);
  }
  return word;
}

uint8_t select_byte(const uint8_t *table, int secret) {
  uint8_t byte = 0;
  for (int i = 0; i < 256; i++)
    byte ^= table[i] & -(i == secret);
  return byte;
}
