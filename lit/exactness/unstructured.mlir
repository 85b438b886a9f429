// Branches between blocks, with a loop of their own, are copied with the body that holds them.
// RUN: %compare %s --loopsplit
// RUN: %compare %s %staged
// RUN: %compare %s --loopsplit=strategy=boxes
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

// CHECK-COUNT-2: scf.execute_region
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7 = arith.constant 7 : index
  %c20 = arith.constant 20 : index
  %c40 = arith.constant 40 : index
  scf.for %i = %c0 to %c40 step %c1 {
    %reached = scf.execute_region -> index {
      %is_early = arith.cmpi slt, %i, %c20 : index
      cf.cond_br %is_early, ^again(%c0 : index), ^done(%c7 : index)
    ^again(%k: index):
      %next = arith.addi %k, %c7 : index
      %goes_on = arith.cmpi slt, %next, %i : index
      cf.cond_br %goes_on, ^again(%next : index), ^done(%next : index)
    ^done(%result: index):
      scf.yield %result : index
    }
    vector.print %reached : index
  }
  return
}
