// The pass runs at the first peephole after inlining, before any loop pass.
// RUN: loopsplit-cc -O2 -mllvm -print-pipeline-passes -c %s -o %t.o | FileCheck %s
// RUN: loopsplit-cc -O1 -mllvm -print-pipeline-passes -c %s -o %t.o | FileCheck %s
// CHECK:     loopsplit-start
// CHECK-NOT: loopsplit
// CHECK:     inline
// CHECK-NOT: loop-rotate
// CHECK:     libcalls-shrinkwrap,loopsplit,
// CHECK:     loop-rotate

// A nest that a caller makes short waits: the caller is what clang makes, and the rest is split.
// RUN: clang -O2 -ffunction-sections -c %s -o %t.clang.o
// RUN: loopsplit-cc -O2 -ffunction-sections -Rpass=loopsplit -c %s -o %t.o 2>&1 | grep 'removed the test'
// RUN: llvm-objcopy --dump-section .text.four=%t.clang.text %t.clang.o
// RUN: llvm-objcopy --dump-section .text.four=%t.text %t.o
// RUN: cmp %t.clang.text %t.text

void smooth(float *restrict out, const float *restrict in, int n) {
  for (int i = 0; i < n; i++)
    out[i] = (i > 0 ? in[i - 1] : 0) + (i < n - 1 ? in[i + 1] : 0);
}

void four(float *restrict out, const float *restrict in) { smooth(out, in, 4); }
