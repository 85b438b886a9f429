// A step of zero is harmless in a loop that never runs, so no cut may divide by it early.
// RUN: %compare %s --loopsplit
// RUN: %compare %s %staged
// RUN: %compare %s --loopsplit=strategy=boxes
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

// CHECK-LABEL:   func @kernel
// CHECK-COUNT-3: scf.for
func.func @kernel(%rows: index, %runs: i1, %n: index, %step: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %row = %c0 to %rows step %c1 {
    scf.if %runs {
      scf.for %i = %c1 to %n step %step {
        %c = arith.cmpi slt, %i, %m : index
        scf.if %c { vector.print %i : index } else { vector.print %m : index }
      }
    }
  }
  vector.print %step : index
  return
}

func.func @main() {
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %c9 = arith.constant 9 : index
  %true = arith.constant true
  %false = arith.constant false
  func.call @kernel(%c0, %true, %c9, %c0, %c3) : (index, i1, index, index, index) -> ()
  func.call @kernel(%c3, %false, %c9, %c0, %c3) : (index, i1, index, index, index) -> ()
  func.call @kernel(%c3, %true, %c9, %c3, %c3) : (index, i1, index, index, index) -> ()
  return
}
