// (x - 60) (x - 100) (x - 140) < 400 (y - 100), expanded.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=30
// RUN: %compare %s --loopsplit --tests-left=25

func.func @kernel(%image: memref<200x200xindex>) {
  %c0 = arith.constant 0 : index
  %c300 = arith.constant 300 : index
  %c400 = arith.constant 400 : index
  %c28400 = arith.constant 28400 : index
  %c800000 = arith.constant 800000 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %xx = arith.muli %x, %x : index
      %xxx = arith.muli %xx, %x : index
      %xx_300 = arith.muli %xx, %c300 : index
      %sum1 = arith.subi %xxx, %xx_300 : index
      %x_28400 = arith.muli %x, %c28400 : index
      %sum2 = arith.addi %sum1, %x_28400 : index
      %y_400 = arith.muli %y, %c400 : index
      %sum3 = arith.subi %sum2, %y_400 : index
      %holds = arith.cmpi slt, %sum3, %c800000 : index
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
