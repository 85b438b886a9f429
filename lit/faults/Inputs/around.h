// AROUND(statement) runs it before a loop that is split, and in that loop's first iterations.
#define AROUND(statement)                                                                          \
  statement;                                                                                       \
  for (int i = 0; i < n; i++)                                                                      \
    if (i < k) {                                                                                   \
      statement;                                                                                   \
    } else {                                                                                       \
      a[i] = a[i] * 3 + 1;                                                                         \
    }

#define KERNEL(name, ...) __attribute__((noinline)) name(int *a, int n, int k, ##__VA_ARGS__)
