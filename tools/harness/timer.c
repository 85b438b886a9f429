/* Times an MLIR program's @main, with the linker's --wrap=main. It prints what @main returns,
 * if RESULT is its type, and last the seconds that it took. */
#include <stdio.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

int __wrap_main(int argc, char **argv) {
  double start = now();
#ifdef RESULT
  RESULT __real_main(int, char **);
  printf("%La\n", (long double)__real_main(argc, argv));
#else
  void __real_main(int, char **);
  __real_main(argc, argv);
#endif
  printf("\n%.9f\n", now() - start);
  return 0;
}
