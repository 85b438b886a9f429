// (x - y)^2 + 3 (y - 100)^2 < 3600, expanded.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=25
// RUN: %compare %s --loopsplit --tests-left=2

func.func @kernel(%image: memref<200x200xindex>) {
  %cm26400 = arith.constant -26400 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %c600 = arith.constant 600 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %xx = arith.muli %x, %x : index
      %xy = arith.muli %x, %y : index
      %xy_2 = arith.muli %xy, %c2 : index
      %sum1 = arith.subi %xx, %xy_2 : index
      %yy = arith.muli %y, %y : index
      %yy_4 = arith.muli %yy, %c4 : index
      %sum2 = arith.addi %sum1, %yy_4 : index
      %y_600 = arith.muli %y, %c600 : index
      %sum3 = arith.subi %sum2, %y_600 : index
      %holds = arith.cmpi slt, %sum3, %cm26400 : index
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
