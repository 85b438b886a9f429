// ((x - 20) | (y - 20)) < 0, which tests two signs at once.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=0
// RUN: %compare %s --loopsplit --tests-left=2

func.func @kernel(%image: memref<200x200xindex>) {
  %c0 = arith.constant 0 : index
  %c20 = arith.constant 20 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %left = arith.subi %x, %c20 : index
      %top = arith.subi %y, %c20 : index
      %either = arith.ori %left, %top : index
      %holds = arith.cmpi slt, %either, %c0 : index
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
