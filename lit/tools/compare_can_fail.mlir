// tools/compare, which the execution tests rest on, notices each thing that it checks.

// RUN: not %compare %s --opt=sed s/arith.minsi/arith.maxsi/ 2>&1 | FileCheck %s --check-prefix=RESULT
// RESULT: the results differ

// RUN: not %compare %s --tests-left=99 --cse 2>&1 | FileCheck %s --check-prefix=TESTS
// TESTS: 100.0 exceeds --tests-left=99

// RUN: not %compare %s --growth=1.5 \
// RUN:   --pass-pipeline='builtin.module(func.func(affine-loop-unroll))' 2>&1 | FileCheck %s --check-prefix=GROWTH
// GROWTH: exceeds --growth=1.5

// RUN: not %compare %s --aborts --cse 2>&1 | FileCheck %s --check-prefix=ABORTS
// ABORTS: exit status 0, not -6

// RUN: sed /vector.print/d %s > %t && not %compare %t --cse 2>&1 | FileCheck %s --check-prefix=MUTE
// MUTE: the program prints nothing

func.func @main() {
  %limit = arith.constant 5 : index
  affine.for %i = 0 to 16 {
    %clamped = arith.minsi %i, %limit : index
    vector.print %clamped : index
  }
  return
}
