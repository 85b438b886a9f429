// A test of the outer index leaves an inner loop that is split for another.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%rows: index, %columns: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %y = %c0 to %rows step %c1 {
    scf.for %x = %c0 to %columns step %c1 {
      %has_above = arith.cmpi sgt, %y, %c0 : index
      scf.if %has_above { vector.print %y : index }
      %has_left = arith.cmpi sgt, %x, %c0 : index
      scf.if %has_left { vector.print %x : index }
    }
  }
  return
}

func.func @main() {
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %c5 = arith.constant 5 : index
  %c200 = arith.constant 200 : index
  func.call @kernel(%c5, %c200) : (index, index) -> ()
  func.call @kernel(%c0, %c3) : (index, index) -> ()
  func.call @kernel(%c3, %c0) : (index, index) -> ()
  return
}
