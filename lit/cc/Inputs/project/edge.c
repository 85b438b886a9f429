#include "edge.h"

void edge(int *out, const int *in, int n) {
  for (int i = 0; i < n; i++)
    if (i < 2)
      out[i] = 0;
    else
      out[i] = in[i] - in[i - 2];
}
