// Branches in a loop become scf without copying any block.
// RUN: loopsplit-cc --emit=mlir %s -o - | FileCheck %s --implicit-check-not=llvm.cond_br

void yes(void), no(void), both(void);
_Noreturn void fail(void);

// CHECK-LABEL: func @short_circuit(
// CHECK:         scf.for
// CHECK:           %[[ELSE:.+]] = scf.if
// CHECK:             llvm.load
// CHECK:             llvm.call @yes
// CHECK-NOT:       llvm.call
// CHECK:           scf.if %[[ELSE]]
// CHECK-NEXT:        llvm.call @no
// CHECK-NOT:       llvm.call
// CHECK:         llvm.return
void short_circuit(int *a, int n) {
  for (int i = 0; i < n; i++)
    if (i > 2 && a[i - 3])
      yes();
    else
      no();
}

// CHECK-LABEL: func @switch_with_fallthrough(
// CHECK:         scf.index_switch
// CHECK-COUNT-1: llvm.call @both
// CHECK-NOT:     llvm.call @both
// CHECK:         llvm.return
void switch_with_fallthrough(int n) {
  for (int i = 0; i < n; i++)
    switch (i) {
    case 1:
      yes();
    case 5:
      both();
      break;
    default:
      no();
    }
}

// CHECK-LABEL: func @assertion_is_not_an_exit(
// CHECK:         scf.for
// CHECK:           llvm.call @fail
// CHECK-NEXT:      llvm.intr.assume %false
void assertion_is_not_an_exit(int n, int size) {
  for (int i = 0; i < n; i++) {
    if (i >= size)
      fail();
    yes();
  }
}

// CHECK-LABEL: func @counted_inside_uncounted(
// CHECK:         scf.while
// CHECK:           scf.for
void counted_inside_uncounted(int *a, int n) {
  while (*a++)
    for (int i = 0; i < n; i++)
      yes();
}
