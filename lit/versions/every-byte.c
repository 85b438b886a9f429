// A guard covers the first and the last byte of each store, wherever the struct lies among them.
// RUN: %root/test/cc/same.py -O2 -floopsplit-always %s | FileCheck %s

#include <stdio.h>
#include <string.h>

struct __attribute__((packed, may_alias)) shape {
  unsigned char width, height, margin;
  unsigned short edge;
};
typedef short __attribute__((aligned(1), may_alias)) sample;

// CHECK-DAG: :[[#@LINE+2]]:{{.*}} behind a test that the loop's stores miss them
__attribute__((noinline)) void rows(unsigned char *out, const struct shape *s, int stride) {
  for (int y = 0; y < s->height; y++)
    for (int x = 0; x < s->width; x++)
      out[y * stride + x] = x < s->margin ? 2 : 5;
}

// CHECK-DAG: :[[#@LINE+2]]:{{.*}} behind a test that the loop's stores miss them
__attribute__((noinline)) void bumped(sample *out, const struct shape *s, int n) {
  for (int i = n; i > 0; i--)
    *out-- = i < s->edge ? 0x0101 : 0x0203;
}

// Only some iterations read the limit, and if none does then it may not be there to read.
// CHECK-DAG: :[[#@LINE+2]]:{{.*}} behind a test that the loop's stores miss them
__attribute__((noinline)) void late(unsigned char *out, const struct shape *s, int from, int n) {
  for (int i = 0; i < n; i++)
    if (i >= from && i < s->edge)
      out[i] = 1;
    else
      out[i] += 3;
}

// Only some iterations load the pointer, and the stores are calls of memcpy.
struct __attribute__((packed, may_alias)) strip {
  unsigned char length, *pixels;
};
// CHECK-DAG: :[[#@LINE+2]]:{{.*}} behind a test that the loop's stores miss them
__attribute__((noinline)) void triples(const struct strip *s, const char *colour) {
  for (int i = 0; i < s->length; i++)
    if (i > 1 && i < s->length - 1)
      memcpy(s->pixels + 3 * i, colour, 3);
}

static unsigned char memory[512];
static unsigned long hash;

static struct shape *reset(int at) {
  for (int i = 0; i < 512; i++)
    hash = hash * 31 + memory[i];
  memset(memory, 4, sizeof memory);
  return memcpy(memory + at, &(struct shape){9, 4, 3, 7}, sizeof(struct shape));
}

int main(void) {
  for (int at = 130; at < 270; at++) {
    rows(memory + 200, reset(at), 11);
    rows(memory + 200, reset(at), -11);
    bumped((sample *)(memory + 200), reset(at), 20);
    late(memory + 200, reset(at), 2, 30);
  }
  late(memory, 0, 30, 30);
  // The last store stops short of the length, or its last byte shortens it.
  for (int at = 227; at > 225; at--) {
    reset(0);
    triples(memcpy(memory + at, &(struct strip){10, memory + 200}, sizeof(struct strip)), "\1\2\3");
    memset(memory + at + 1, 0, sizeof(void *));
  }
  bumped(0, 0, 0);
  reset(0);
  printf("%lx\n", hash);
}
