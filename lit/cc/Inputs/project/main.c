#include "edge.h"
#include <stdio.h>

int main(void) {
  int in[] = {1, 4, 9, 16}, out[4];
  edge(out, in, 4);
  printf("%d %d %d %d\n", out[0], out[1], out[2], out[3]);
}
