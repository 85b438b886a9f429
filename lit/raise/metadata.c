// Raising keeps nsw, alias metadata, pragmas and debug locations.
// RUN: loopsplit-cc --emit=mlir -g %s -o - | loopsplit-opt --mlir-print-debuginfo \
// RUN:   --mlir-print-local-scope | FileCheck %s

static inline void copy(int *restrict to, const int *restrict from) { *to = *from; }

// CHECK-LABEL: func @kept(
// CHECK:       scf.for
// CHECK:         arith.muli {{.+}} overflow<nsw> {{.+}}metadata.c":[[#@LINE+7]]:
// CHECK:         llvm.intr.experimental.noalias.scope.decl
// CHECK:         llvm.store {{.+}}alias_scopes = {{.+}}noalias_scopes = {{.+}}tbaa =
// CHECK:       loop_annotation = {{.*}}unroll = <count = 4
void kept(int *a, int *b, int n) {
#pragma clang loop unroll_count(4)
  for (int i = 0; i < n; i++)
    copy(a + 3 * i, b + i);
}
