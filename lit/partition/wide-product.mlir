// Where the solution would need over 128 bits, the parameters are guarded to fit 32.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%n: index, %width: index, %row: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %y = arith.divui %i, %width : index
    %below = arith.addi %y, %width : index
    %is_inside = arith.cmpi slt, %below, %row : index
    scf.if %is_inside { vector.print %i : index }
  }
  return
}

func.func @main() {
  %cm1 = arith.constant -1 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c7 = arith.constant 7 : index
  %c9 = arith.constant 9 : index
  %c40 = arith.constant 40 : index
  %c2000 = arith.constant 2000 : index
  %c4294967298 = arith.constant 4294967298 : index
  %c4294967299 = arith.constant 4294967299 : index
  func.call @kernel(%c2000, %c7, %c40) : (index, index, index) -> ()
  func.call @kernel(%c9, %c4294967298, %c4294967299) : (index, index, index) -> ()
  func.call @kernel(%c9, %c2, %c4294967299) : (index, index, index) -> ()
  func.call @kernel(%c9, %cm1, %c0) : (index, index, index) -> ()
  return
}
