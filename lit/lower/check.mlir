// check=true keeps each test, and aborts at the first iteration where its annotation is wrong.
// DEFINE: %{run} = loopsplit-opt --interval-lower=check=true --loopsplit-to-llvm | mlir-runner \
// DEFINE:   -entry-point-result=void -shared-libs=%runtime
// RUN: cat %s | %{run} | FileCheck %s --check-prefixes=CHECK,RIGHT
// RUN: sed 's/cut = arith.constant 50/cut = arith.constant 51/' %s > %t.mlir
// RUN: loopsplit-opt %t.mlir --interval-lower=check=true --loopsplit-to-llvm -o %t.wrong.mlir
// RUN: not --crash stdbuf -oL mlir-runner %t.wrong.mlir -entry-point-result=void \
// RUN:   -shared-libs=%runtime 2>/dev/null | FileCheck %s --check-prefixes=CHECK,WRONG

// CHECK:      49
// RIGHT-NEXT: 100
// WRONG-NEXT: loopsplit: a test disagrees with its annotation
func.func @main() {
  %limit = arith.constant 50 : index
  %cut = arith.constant 50 : index
  %end = arith.constant 100 : index
  affine.for %i = 0 to 100 {
    %c = arith.cmpi slt, %i, %limit : index
    %k = interval.piecewise %c along %i [true, %cut, false] : index
    scf.if %k { vector.print %i : index }
  }
  vector.print %end : index
  return
}
