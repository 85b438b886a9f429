// (x + y) (x - y) + y^2 < 10000, in which y cancels.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=0
// RUN: %compare %s --loopsplit --tests-left=1

func.func @kernel(%image: memref<200x200xindex>) {
  %c0 = arith.constant 0 : index
  %c10000 = arith.constant 10000 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %sum = arith.addi %x, %y : index
      %difference = arith.subi %x, %y : index
      %product = arith.muli %sum, %difference : index
      %yy = arith.muli %y, %y : index
      %total = arith.addi %product, %yy : index
      %holds = arith.cmpi slt, %total, %c10000 : index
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
