#include <stdio.h>

int is_margin(int i, int width);

__attribute__((noinline)) void indent(int *row, int n, int width) {
  for (int i = 0; i < n; i++)
    if (!is_margin(i, width))
      row[i] += 3;
}

int main(void) {
  static int row[1000];
  volatile int n = 1000, width = 20;
  indent(row, n, width);
  printf("%d %d %d %d\n", row[0], row[19], row[20], row[999]);
}
