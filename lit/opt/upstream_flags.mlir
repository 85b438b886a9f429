// loopsplit-opt has every flag, pass and dialect of mlir-opt, but for upstream's own test passes.

// RUN: mlir-opt --help-hidden | grep -oE '^ {2,6}--?[a-z0-9-]+' | sort -u > %t.stock
// RUN: loopsplit-opt --help-hidden | grep -oE '^ {2,6}--?[a-z0-9-]+' | sort -u > %t.ours
// RUN: comm -23 %t.stock %t.ours | not grep -v test

// RUN: loopsplit-opt --show-dialects | FileCheck %s --check-prefix=DIALECTS
// DIALECTS: affine,{{.*}},interval,{{.*}},tosa

// RUN: loopsplit-opt --list-passes | FileCheck %s --check-prefix=PASSES
// PASSES: --canonicalize
// PASSES: --interval-partition

// RUN: loopsplit-opt --version | FileCheck %s --check-prefix=VERSION
// VERSION: loopsplit-opt {{[0-9.]+}} (LLVM 22.{{[0-9.]+}})

// RUN: loopsplit-opt %s --split-input-file --verify-diagnostics --loopsplit | FileCheck %s
// RUN: not loopsplit-opt %s --split-input-file --loopsplit | FileCheck %s
// RUN: not loopsplit-opt %s --split-input-file --loopsplit --mlir-print-ir-after-all 2>&1 \
// RUN:   | FileCheck %s --check-prefix=DUMP
// DUMP: IR Dump After Loopsplit

// CHECK: func.func @valid
func.func @valid() {
  return
}

// -----

func.func @invalid() -> i32 {
  // expected-error @below {{has 0 operands}}
  return
}
