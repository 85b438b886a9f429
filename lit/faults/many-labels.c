// A switch with hundreds of labels is planned or refused within a limit, and a remark says which.
// RUN: bash -c 'ulimit -t 20 && loopsplit-cc -O2 -Rpass=loopsplit -Rpass-missed=loopsplit -c %s -o %t.o' 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='internal error'
// CHECK: many-labels.c:{{.*}} remark:

#define FOUR(n) case n: case n + 5: case n + 10: case n + 15:
#define TWENTY(n) FOUR(n) FOUR(n + 20) FOUR(n + 40) FOUR(n + 60) FOUR(n + 80)
#define HUNDRED(n) TWENTY(n) TWENTY(n + 100) TWENTY(n + 200) TWENTY(n + 300) TWENTY(n + 400)

void pilots(int *carriers, int n) {
  for (int i = 0; i < n; i++)
    switch (i) {
      HUNDRED(0) HUNDRED(500) HUNDRED(1000) HUNDRED(1500)
      carriers[i] = 1;
      break;
    default:
      carriers[i] *= 3;
    }
}
