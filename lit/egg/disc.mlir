// (x - 100)^2 + (y - 100)^2 < 60^2, expanded.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=25
// RUN: %compare %s --loopsplit --tests-left=2

func.func @kernel(%image: memref<200x200xindex>) {
  %cm16400 = arith.constant -16400 : index
  %c0 = arith.constant 0 : index
  %c200 = arith.constant 200 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %xx = arith.muli %x, %x : index
      %x_200 = arith.muli %x, %c200 : index
      %sum1 = arith.subi %xx, %x_200 : index
      %yy = arith.muli %y, %y : index
      %sum2 = arith.addi %sum1, %yy : index
      %y_200 = arith.muli %y, %c200 : index
      %sum3 = arith.subi %sum2, %y_200 : index
      %holds = arith.cmpi slt, %sum3, %cm16400 : index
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
