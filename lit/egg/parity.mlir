// (x ^ y) & 1 == 0, which is the parity of a sum.
// RUN: %compare %s --loopsplit --tests-left=2

func.func @kernel(%image: memref<200x200xindex>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  affine.for %y = 0 to 200 {
    affine.for %x = 0 to 200 {
      %mixed = arith.xori %x, %y : index
      %bit = arith.andi %mixed, %c1 : index
      %holds = arith.cmpi eq, %bit, %c0 : index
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
