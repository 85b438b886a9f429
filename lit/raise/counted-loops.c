// Each way of writing a counted loop becomes one scf.for with a clean range.
// RUN: loopsplit-cc --emit=mlir --target=x86_64-linux-gnu %s -o - | loopsplit-opt --cse \
// RUN:   | FileCheck %s --implicit-check-not=scf.while --implicit-check-not=llvm.cond_br

typedef unsigned long size_t;

// CHECK-LABEL: func @less(
// CHECK-SAME:    %[[N:[^ ]+]]: i32
// CHECK:         scf.for %{{.+}} = %c0_i32 to %[[N]] step %c1_i32
void less(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = i;
}

// CHECK-LABEL: func @at_most(
// CHECK-SAME:    %[[N:[^ ]+]]: i32
// CHECK:         %[[END:.+]] = arith.addi %[[N]], %c1_i32 overflow<nsw>
// CHECK:         scf.for %{{.+}} = %c0_i32 to %[[END]] step %c2_i32
void at_most(int *a, int n) {
  for (int i = 0; i <= n; i += 2)
    a[i] = i;
}

// CHECK-LABEL: func @not_equal(
// CHECK-SAME:    %[[N:[^ ]+]]: i32
// CHECK:         scf.for %{{.+}} = %c3_i32 to %[[N]] step
void not_equal(int *a, int n) {
  for (int i = 3; i != n; i++)
    a[i] = i;
}

// CHECK-LABEL: func @unsigned_not_equal_may_wrap(
// CHECK-SAME:    %[[N:[^ ]+]]: i32
// CHECK:         %[[TRIPS:.+]] = arith.subi %[[N]], %c3_i32 : i32
// CHECK:         scf.for unsigned %[[K:.+]] = %c0_i32 to %[[TRIPS]] step
// CHECK-NEXT:      arith.addi %c3_i32, %[[K]] : i32
void unsigned_not_equal_may_wrap(int *a, unsigned n) {
  for (unsigned i = 3; i != n; i++)
    a[i] = i;
}

// CHECK-LABEL: func @countdown(
// CHECK:         scf.for %[[J:.+]] = %{{.+}} to %c0_i32 step
// CHECK-NEXT:      arith.subi %c-1_i32, %[[J]] overflow<nsw>
void countdown(int *a, int n) {
  for (int i = n; i >= 0; i--)
    a[i] = i;
}

// CHECK-LABEL: func @unsigned_countdown(
// CHECK-SAME:    %[[N:[^ ]+]]: i64
// CHECK:         scf.for unsigned %[[K:.+]] = %c0_i64 to %[[N]] step
// CHECK-NEXT:      arith.subi %[[N]], %[[K]] overflow<nuw>
void unsigned_countdown(int *a, size_t n) {
  for (size_t i = n; i-- > 0;)
    a[i] = 1;
}

// CHECK-LABEL: func @int_below_size(
// CHECK:         scf.for unsigned %[[WIDE:.+]] = %c0_i64
// CHECK-NEXT:      arith.trunci %[[WIDE]] overflow<nsw>
void int_below_size(int *a, size_t n) {
  for (int i = 0; i < n; i++)
    a[i] = i;
}

// CHECK-LABEL: func @do_while_runs_once(
// CHECK-SAME:    %[[N:[^ ]+]]: i32
// CHECK:         %[[END:.+]] = arith.maxsi %[[N]], %c1_i32
// CHECK:         scf.for %{{.+}} = %c0_i32 to %[[END]] step
void do_while_runs_once(int *a, int n) {
  int i = 0;
  do
    a[i] = i;
  while (++i < n);
}

// CHECK-LABEL: func @second_bound_may_be_poison(
// CHECK:         %[[SECOND:.+]] = llvm.freeze
// CHECK:         %[[END:.+]] = arith.minsi %{{.+}}, %[[SECOND]]
// CHECK:         scf.for %{{.+}} to %[[END]] step
void second_bound_may_be_poison(int *a, int n, int tile) {
  for (int i = tile; i < n && i < tile + 8; i++)
    a[i] = i;
}

// CHECK-LABEL: func @steps_on_every_path(
// CHECK:         scf.for
void steps_on_every_path(volatile int *a, int n) {
  int i = 0;
  while (i < n) {
    if (a[i]) {
      i++;
      continue;
    }
    a[i++] = 1;
  }
}

// CHECK-LABEL: func @pointer_tests_become_index_tests(
// CHECK:         scf.for unsigned %[[ADDRESS:.+]] = %{{.+}} step %c4_i64 iter_args(%[[P:.+]] =
// CHECK:           arith.cmpi ult, %[[ADDRESS]],
// CHECK:           llvm.store %{{.+}}, %[[P]]
void pointer_tests_become_index_tests(int *p, int *middle, int *end) {
  for (; p != end; p++)
    *p = p < middle;
}

// CHECK-LABEL: func @counter_is_used_afterwards(
// CHECK:         %[[LAST:.+]] = scf.for
// CHECK:         llvm.return %[[LAST]]
int counter_is_used_afterwards(int *a, int n) {
  int i = 0;
  for (; i < n; i += 3)
    a[i] = i;
  return i;
}
