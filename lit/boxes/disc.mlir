// max-boxes bounds the partition, and max-growth the code. Neither changes the result.
// RUN: loopsplit-opt %s '--interval-partition=strategy=boxes max-boxes=5' | FileCheck %s
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=35
// RUN: %compare %s '--loopsplit=strategy=boxes max-boxes=200 max-growth=400' --tests-left=5 --growth=400
// RUN: %compare %s '--loopsplit=strategy=boxes max-boxes=200 max-growth=4' --tests-left=60 --growth=4

// CHECK-COUNT-5: #interval.box<
// CHECK-NOT:     #interval.box<
func.func @kernel(%image: memref<192x192xi32>) {
  %centre = arith.constant 96 : index
  %limit = arith.constant 4096 : index
  %white = arith.constant 255 : i32
  %black = arith.constant 0 : i32
  affine.for %y = 0 to 192 {
    affine.for %x = 0 to 192 {
      %dx = arith.subi %x, %centre : index
      %dy = arith.subi %y, %centre : index
      %dx2 = arith.muli %dx, %dx : index
      %dy2 = arith.muli %dy, %dy : index
      %distance2 = arith.addi %dx2, %dy2 : index
      %inside = arith.cmpi slt, %distance2, %limit : index
      %colour = arith.select %inside, %white, %black : i32
      affine.store %colour, %image[%y, %x] : memref<192x192xi32>
    }
  }
  return
}

func.func @main() {
  %image = memref.alloca() : memref<192x192xi32>
  func.call @kernel(%image) : (memref<192x192xi32>) -> ()
  affine.for %y = 0 to 192 {
    %row = affine.vector_load %image[%y, 0] : memref<192x192xi32>, vector<192xi32>
    vector.print %row : vector<192xi32>
  }
  return
}
