// Each loop that is not counted says why, at its line.
// RUN: loopsplit-cc --emit=mlir -g --target=armv7-linux-gnueabihf %s -o - \
// RUN:   | loopsplit-opt --loopsplit-raise --remarks-filter=loopsplit -o /dev/null 2>&1 | FileCheck %s

int f(int);

void early_exit(int n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}}loop is not counted: it has more than one exit
  for (int i = 0; i < n; i++)
    if (f(i))
      break;
}

void no_counter(int i) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} its exit does not compare a counter with a bound
  while (i < 100)
    i = f(i);
}

void bound_changes(int *n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} its bound may change while it runs
  for (int i = 0; i < *n; i++)
    f(i);
}

void misses_its_bound(unsigned n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} its counter may wrap or miss the bound
  for (unsigned i = 0; i != n; i += 3)
    f(i);
}

void no_exit(void) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} it has no exit
  for (;;)
    f(0);
}

void two_entries(int n) {
  // CHECK: remark: {{.*}} it can be entered in more than one place
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} a loop inside it could not be raised
  for (int i = 0; i < n; i++) {
    if (f(1))
      goto middle;
    while (f(2)) {
      f(3);
    middle:
      f(4);
    }
  }
}

void wide_switch(long long *a, int n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} it switches on a value wider than an index
  for (int i = 0; i < n; i++)
    switch (a[i]) {
    case 1:
      f(1);
    case 1ll << 40:
      f(2);
    }
}

void computed_goto(int n) {
  static void *labels[] = {&&a, &&b};
  // CHECK: remark: {{.*}} it has a computed goto or an exception handler
  for (int i = 0; i < n; i++) {
    goto *labels[f(i)];
  a:
    f(1);
  b:
    f(2);
  }
}

#define TEN(x) x x x x x x x x x x
void exit_in_the_middle(int n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} its exit is in the middle of its body
  for (int i = 0;; i++) {
    TEN(f(0); f(1); f(2);)
    if (i >= n)
      break;
    f(3);
  }
}

void huge(int n) {
  // CHECK: :[[#@LINE+1]]:3: remark: {{.*}} its control flow is too large
  for (int i = 0; i < n; i++) {
    TEN(TEN(if (f(0)) f(1); if (f(2)) f(3); if (f(4)) f(5);))
  }
}
