// An assertion fails at the same iteration, after the same effects.
// RUN: %compare %s --aborts --loopsplit | FileCheck %s
// RUN: %compare %s --aborts --loopsplit=strategy=boxes

// CHECK:      36
// CHECK-NEXT: 36
// CHECK-NEXT: 37
// CHECK-NOT:  37
func.func @kernel(%n: index, %size: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    vector.print %i : index
    %is_inside = arith.cmpi ult, %i, %size : index
    cf.assert %is_inside, "out of bounds"
    vector.print %i : index
  }
  return
}

func.func @main() {
  %c37 = arith.constant 37 : index
  %c100 = arith.constant 100 : index
  func.call @kernel(%c100, %c37) : (index, index) -> ()
  return
}
