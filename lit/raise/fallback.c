// A counter that nothing keeps from wrapping is tested once, and the original loop stays.
// RUN: loopsplit-cc --emit=mlir %s -o - | FileCheck %s

void may_exit(int);

// CHECK-LABEL: func @stride_of_three(
// CHECK:         %[[SAFE:.+]] = arith.cmpi ule, %{{.+}}, %c-3_i32
// CHECK:         scf.if %[[SAFE]]
// CHECK:           scf.for unsigned
// CHECK:         else
// CHECK:           scf.while
void stride_of_three(char *a, unsigned n) {
  for (unsigned i = 0; i < n; i += 3)
    a[i] = 1;
}

// With n = INT_MAX this loop is defined as long as the call ends the program.
// CHECK-LABEL: func @call_before_the_overflow(
// CHECK:         arith.cmpi sle, %{{.+}}, %c2147483646_i32
// CHECK:         scf.for
// CHECK:         scf.while
void call_before_the_overflow(int n) {
  for (int i = 0; i <= n; i++)
    may_exit(i);
}
