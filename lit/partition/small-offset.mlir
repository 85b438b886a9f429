// A test with a small unknown offset is known away from its edge.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%n: index, %limit: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %c37 = arith.constant 37 : index
  scf.for %i = %c0 to %n step %c1 iter_args(%noise = %c1) -> index {
    %jitter = arith.andi %noise, %c3 : index
    %at = arith.addi %i, %jitter : index
    %is_inside = arith.cmpi slt, %at, %limit : index
    scf.if %is_inside { vector.print %at : index }
    %scaled = arith.muli %noise, %c37 : index
    %next = arith.addi %scaled, %i : index
    scf.yield %next : index
  }
  return
}

func.func @main() {
  %cm2 = arith.constant -2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c9 = arith.constant 9 : index
  %c997 = arith.constant 997 : index
  %c1000 = arith.constant 1000 : index
  %c9223372036854775807 = arith.constant 9223372036854775807 : index
  func.call @kernel(%c1000, %c997) : (index, index) -> ()
  func.call @kernel(%c9, %c4) : (index, index) -> ()
  func.call @kernel(%c3, %cm2) : (index, index) -> ()
  func.call @kernel(%c4, %c9223372036854775807) : (index, index) -> ()
  return
}
