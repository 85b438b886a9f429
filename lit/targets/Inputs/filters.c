// Three nests that split in different ways: at borders, at run-time roots, and by a period.
#include <stddef.h>
#include <stdio.h>

enum { SIZE = 96 };
static unsigned char in[SIZE * SIZE], out[SIZE * SIZE];

static int clamp(int x, int last) { return x < 0 ? 0 : x > last ? last : x; }

__attribute__((noinline)) void blur(int w, int h) {
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++)
      out[y * w + x] = (in[y * w + clamp(x - 1, w - 1)] + in[y * w + clamp(x + 1, w - 1)]) / 2;
}

__attribute__((noinline)) void disc(int w, int h, int radius) {
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++)
      if ((x - 40) * (x - 40) + (y - 30) * (y - 30) < radius * radius)
        out[y * w + x] += 3;
}

__attribute__((noinline)) void stripes(size_t n, size_t from) {
  for (size_t i = 0; i < n; i++)
    if (i >= from && i % 2 == 0)
      out[i] ^= in[i];
}

int main(void) {
  unsigned hash = 0;
  for (int i = 0; i < SIZE * SIZE; i++)
    in[i] = i * i / 7;
  for (volatile int size = 0; size <= SIZE; size += 1 + size / 2) {
    blur(size, SIZE - size), disc(SIZE, size, size / 2), stripes(size * size, size - 3);
    for (int i = 0; i < SIZE * SIZE; i++)
      hash = hash * 31 + out[i];
  }
  printf("hash %u\n", hash);
}
