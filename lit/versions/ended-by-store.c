// A loop that would spin or overflow with the limit that it starts with may be ended by a store.
// RUN: %root/test/cc/same.py -O1 -floopsplit-always %s
// RUN: %root/test/cc/same.py -O2 -floopsplit-always %s

#include <limits.h>
#include <stdio.h>

#define KERNEL __attribute__((noinline)) void

KERNEL backwards(int *a, const int *n, int step, int k) {
  for (int i = 0; i < *n; i += step)
    a[i] = i < k ? -1000 : -2000;
}

KERNEL inclusive(int *a, const int *last, int k) {
  for (int i = 0; i <= *last; i++)
    a[i] = i < k ? 1 : 2;
}

KERNEL unequal(int *a, const int *end, int k) {
  for (int i = 0; i != *end; i++)
    a[i] = i < k ? 50 : 60;
}

static int cells[200];

static void show(void) {
  for (int i = 0; i < 200; i++) {
    printf("%d ", cells[i]);
    cells[i] = 0;
  }
  puts("");
}

int main(void) {
  volatile int step = -1, k = 30;
  cells[80] = 40;
  backwards(cells + 100, cells + 80, step, k);
  show();
  cells[40] = INT_MAX;
  inclusive(cells, cells + 40, k);
  show();
  cells[40] = -5;
  unequal(cells, cells + 40, k);
  show();
}
