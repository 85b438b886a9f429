// Bounds and limits in memory leave the loop if, and only if, nothing in it can write them.
// RUN: loopsplit-cc --emit=mlir %s -o - | FileCheck %s

struct image {
  int width, margin;
};
static int limit;
void set_limit(int value) { limit = value; }

// CHECK-LABEL: func @bound_in_a_struct(
// CHECK:         %[[WIDTH:.+]] = llvm.load
// CHECK:         scf.for %{{.+}} to %[[WIDTH]] step
void bound_in_a_struct(float *a, struct image *image) {
  for (int i = 0; i < image->width; i++)
    a[i] = 0;
}

// CHECK-LABEL: func @bytes_may_overwrite_the_bound(
// CHECK-NOT:     scf.for
// CHECK:         scf.while
// CHECK-NEXT:      llvm.load
void bytes_may_overwrite_the_bound(char *a, struct image *image) {
  for (int i = 0; i < image->width; i++)
    a[i] = 0;
}

// CHECK-LABEL: func @limit_in_a_global(
// CHECK:         %[[LIMIT:.+]] = llvm.load
// CHECK:         scf.for %[[I:.+]] = %{{.+}} to
// CHECK-NEXT:      arith.cmpi slt, %[[I]], %[[LIMIT]]
void limit_in_a_global(char *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = i < limit;
}

// CHECK-LABEL: func @limit_is_loaded_only_if_the_loop_runs(
// CHECK:         %[[RUNS:.+]] = arith.cmpi slt, %c0_i32
// CHECK:         llvm.cond_br %[[RUNS]]
// CHECK:         llvm.load
// CHECK:         scf.for
// CHECK-NOT:     llvm.load
void limit_is_loaded_only_if_the_loop_runs(float *a, int n, struct image *image) {
  for (int i = 0; i < n; i++)
    a[i] = i < image->margin;
}
