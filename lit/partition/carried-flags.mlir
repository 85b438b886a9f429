// A flag that is cleared after the first iteration, and a sign that alternates.
// RUN: %compare %s --branches-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%from: index, %to: index, %step: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %true = arith.constant true
  %false = arith.constant false
  scf.for %i = %from to %to step %step iter_args(%is_first = %true) -> i1 {
    scf.if %is_first { vector.print %i : index }
    scf.yield %false : i1
  }
  scf.for %i = %from to %to step %c1 iter_args(%sign = %step) -> index {
    %is_positive = arith.cmpi sgt, %sign, %c0 : index
    scf.if %is_positive { vector.print %i : index }
    %next = arith.subi %c0, %sign : index
    scf.yield %next : index
  }
  return
}

func.func @main() {
  %cm7 = arith.constant -7 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c5 = arith.constant 5 : index
  %c1000 = arith.constant 1000 : index
  func.call @kernel(%cm7, %c1000, %c3) : (index, index, index) -> ()
  func.call @kernel(%c4, %c5, %c1) : (index, index, index) -> ()
  func.call @kernel(%c5, %c4, %c2) : (index, index, index) -> ()
  return
}
