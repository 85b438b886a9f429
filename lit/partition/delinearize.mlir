// The parts of a flat index are quotients and remainders of it.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%from: index, %rows: index, %columns: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %count = arith.muli %rows, %columns : index
  scf.for %i = %from to %count step %c1 {
    %y, %x = affine.delinearize_index %i into (%rows, %columns) : index, index
    %is_left = arith.cmpi eq, %x, %c0 : index
    scf.if %is_left { vector.print %y : index }
  }
  affine.for %y = 0 to 4 {
    affine.for %x = 0 to 200 {
      %flat = affine.linearize_index [%y, %x] by (4, 200) : index
      %is_early = arith.cmpi slt, %flat, %count : index
      scf.if %is_early { vector.print %x : index }
    }
  }
  return
}

func.func @main() {
  %cm9 = arith.constant -9 : index
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c200 = arith.constant 200 : index
  func.call @kernel(%c0, %c3, %c200) : (index, index, index) -> ()
  func.call @kernel(%cm9, %c2, %c4) : (index, index, index) -> ()
  func.call @kernel(%c0, %c1, %c1) : (index, index, index) -> ()
  return
}
