#include <stdio.h>

void relax_(float *next, const float *now, const int *n);

int main(void) {
  static float now[70 * 70], next[70 * 70];
  for (int i = 0; i < 70 * 70; i++)
    now[i] = i * i % 97;
  for (int n = 0; n <= 70; n += 1 + n / 2) {
    relax_(next, now, &n);
    for (int i = 0; i < n * n; i++)
      printf("%a\n", next[i]);
  }
}
