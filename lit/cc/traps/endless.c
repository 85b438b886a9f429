// Loops that C allows to run for ever still do, beside and inside loops that are split.
// RUN: %root/test/cc/same.py -floopsplit-always -O2 %s | FileCheck %s
// RUN: %root/test/cc/same.py -floopsplit-always -O3 -march=native %s | FileCheck %s
// RUN: %root/test/cc/same.py -floopsplit-always -O2 -std=gnu99 -DNO_PROGRESS_RULE %s | FileCheck %s

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>

static sigjmp_buf timeout;
static int cells[100];
static void on_timer(int signal) { siglongjmp(timeout, 1); }

__attribute__((noinline)) void run(int n, int how, unsigned last) {
  for (int i = 0; i < n; i++) {
    // CHECK: endless.c:[[#@LINE+1]]:{{.*}} [-Rpass=loopsplit]
    if (i < 7)
      cells[i]++;
    else if (how == 1)
      while (1)
        if (!(last += 2))
          break;
  }
  if (how == 2)
    for (;;)
      ;
#ifdef NO_PROGRESS_RULE
  if (how == 3)
    for (unsigned i = 0; i <= last; i++)
      cells[i < 5] = 1;
#else
  if (how == 3)
    for (unsigned i = 0; i <= last; i++)
      *(volatile int *)&cells[i < 5] = 1;
#endif
}

int main(void) {
  signal(SIGVTALRM, on_timer);
  for (volatile int how = 0; how < 4; how++) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 50000}, NULL);
    if (!sigsetjmp(timeout, 1))
      run(100, how, -1), puts("ends");
    else
      puts("spins");
  }
  // CHECK:         ends
  // CHECK-COUNT-3: spins
}
