// x - x / 50 * 50 < 10, which is a remainder.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=0
// RUN: %compare %s --loopsplit --tests-left=1

func.func @kernel(%image: memref<200x200xindex>) {
  %c0 = arith.constant 0 : index
  %c10 = arith.constant 10 : index
  %c50 = arith.constant 50 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %quotient = arith.divsi %x, %c50 : index
      %multiple = arith.muli %quotient, %c50 : index
      %rest = arith.subi %x, %multiple : index
      %holds = arith.cmpi slt, %rest, %c10 : index
      %pixel = arith.select %holds, %x, %c0 : index
      affine.store %pixel, %image[%y, %x] : memref<200x200xindex>
    }
  }
  return
}

func.func @main() {
  %image = memref.alloca() : memref<200x200xindex>
  func.call @kernel(%image) : (memref<200x200xindex>) -> ()
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %pixel = affine.load %image[%y, %x] : memref<200x200xindex>
      vector.print %pixel : index
    }
  }
  return
}
