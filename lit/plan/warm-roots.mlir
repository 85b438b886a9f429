// A root with no closed form is searched for from where it lay in the row before.
// RUN: loopsplit-opt %s --loopsplit=target=x86_64-linux-gnu | FileCheck %s
// RUN: %compare %s --loopsplit=target=x86_64-linux-gnu

// CHECK-LABEL: func @kernel(
// CHECK-NOT:   math.sqrt
// CHECK:       scf.for {{.*}} -> (i32, i64)
// CHECK:         scf.while
// CHECK-LABEL: func @main
func.func @kernel(%image: memref<?xi32>, %n: i32, %centre: f32, %limit: f32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %total = scf.for %y = %c0 to %n step %c1 iter_args(%above = %c0) -> i32 : i32 {
    %fy = arith.sitofp %y : i32 to f32
    %dy = arith.subf %fy, %centre : f32
    %height = arith.mulf %dy, %dy : f32
    %with_row = scf.for %x = %c0 to %n step %c1 iter_args(%sum = %above) -> i32 : i32 {
      %fx = arith.sitofp %x : i32 to f32
      %square = arith.mulf %fx, %fx : f32
      %distance = math.fma %square, %fx, %height : f32
      %inside = arith.cmpf olt, %distance, %limit : f32
      %next = scf.if %inside -> i32 {
        %at = arith.index_cast %x : i32 to index
        %value = memref.load %image[%at] : memref<?xi32>
        %more = arith.addi %sum, %value : i32
        scf.yield %more : i32
      } else {
        scf.yield %sum : i32
      }
      scf.yield %next : i32
    }
    scf.yield %with_row : i32
  }
  return %total : i32
}

// Shapes inside the square, across its edges and around it.
func.func @main() {
  %buffer = memref.alloca() : memref<300xi32>
  %image = memref.cast %buffer : memref<300xi32> to memref<?xi32>
  affine.for %i = 0 to 300 {
    %x = arith.index_cast %i : index to i32
    %value = arith.muli %x, %x : i32
    affine.store %value, %buffer[%i] : memref<300xi32>
  }
  affine.for %size = 0 to 300 step 97 {
    affine.for %middle = -40 to 360 step 130 {
      affine.for %area = 1 to 30000000 step 7000000 {
        %n = arith.index_cast %size : index to i32
        %whole_middle = arith.index_cast %middle : index to i32
        %whole_area = arith.index_cast %area : index to i32
        %centre = arith.sitofp %whole_middle : i32 to f32
        %limit = arith.sitofp %whole_area : i32 to f32
        %sum = func.call @kernel(%image, %n, %centre, %limit) : (memref<?xi32>, i32, f32, f32) -> i32
        vector.print %sum : i32
      }
    }
  }
  return
}
