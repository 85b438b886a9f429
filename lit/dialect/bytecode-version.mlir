// Bytecode names the version of the dialect, and a newer one than ours is refused.

// RUN: loopsplit-opt %s --emit-bytecode -o %t.mlirbc
// RUN: loopsplit-opt %t.mlirbc | FileCheck %s
// RUN: python3 %S/Inputs/next_version.py %t.mlirbc %t.next.mlirbc
// RUN: not loopsplit-opt %t.next.mlirbc 2>&1 | FileCheck %s --check-prefix=NEXT

// CHECK: interval.assume
// NEXT: has version 2 of the interval dialect, and this loopsplit reads up to version 1
func.func @assumes(%holds: i1) {
  interval.assume %holds
  return
}
