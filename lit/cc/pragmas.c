// A loop's pragma is on each of its pieces.
// RUN: loopsplit-cc -O2 -floopsplit-always -c %s -o %t.o -mllvm -print-changed=quiet \
// RUN:   -mllvm -filter-passes=loopsplit -mllvm -print-module-scope 2>&1 | FileCheck %s

// CHECK:     br {{.*}} !llvm.loop ![[FIRST:[0-9]+]]
// CHECK:     br {{.*}} !llvm.loop ![[SECOND:[0-9]+]]
// CHECK-DAG: ![[COUNT:[0-9]+]] = !{!"llvm.loop.unroll.count", i32 3}
// CHECK-DAG: ![[FIRST]] = distinct !{{.*}} ![[COUNT]]{{[,}]}}
// CHECK-DAG: ![[SECOND]] = distinct !{{.*}} ![[COUNT]]{{[,}]}}
void pieces(int *a, int n, int middle) {
#pragma clang loop unroll_count(3)
  for (int i = 0; i < n; i++)
    if (i < middle)
      a[i] += 1;
    else
      a[i + 1] *= 3;
}
