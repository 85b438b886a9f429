// A loop's pragma is on each of its pieces.
// RUN: loopsplit-cc -O2 -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s

// CHECK:      br {{.*}} !llvm.loop ![[LOOP:[0-9]+]]
// CHECK:      br {{.*}} !llvm.loop ![[LOOP]]
// CHECK:      ![[LOOP]] = distinct !{![[LOOP]], {{.*}}}
// CHECK:      !"llvm.loop.unroll.count", i32 3
void pieces(int *a, int n, int middle) {
#pragma clang loop unroll_count(3)
  for (int i = 0; i < n; i++)
    if (i < middle)
      a[i] += 1;
    else
      a[i + 1] *= 3;
}
