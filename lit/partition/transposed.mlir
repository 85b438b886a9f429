// The parity test of a transposed convolution runs only at the two ends.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s %staged --or %other-ways

func.func @kernel(%in: memref<?xi32>, %n: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c2 = arith.constant 2 : i32
  %c3 = arith.constant 3 : i32
  %end = arith.muli %n, %c2 overflow<nsw> : i32
  %total = scf.for %x = %c0 to %end step %c1 iter_args(%left = %c0) -> i32 : i32 {
    %scaled = arith.muli %left, %c3 : i32
    %taps = scf.for %k = %c0 to %c3 step %c1 iter_args(%sum = %scaled) -> i32 : i32 {
      %at = arith.subi %x, %k overflow<nsw> : i32
      %phase = arith.remsi %at, %c2 : i32
      %is_even = arith.cmpi eq, %phase, %c0 : i32
      %is_inside = arith.cmpi sge, %at, %c0 : i32
      %is_tap = arith.andi %is_even, %is_inside : i1
      %next = scf.if %is_tap -> i32 {
        %half = arith.divsi %at, %c2 : i32
        %index = arith.index_cast %half : i32 to index
        %value = memref.load %in[%index] : memref<?xi32>
        %term = arith.shli %value, %k : i32
        %more = arith.addi %sum, %term : i32
        scf.yield %more : i32
      } else {
        scf.yield %sum : i32
      }
      scf.yield %next : i32
    }
    scf.yield %taps : i32
  }
  return %total : i32
}

func.func @main() {
  %buffer = memref.alloca() : memref<500xi32>
  %in = memref.cast %buffer : memref<500xi32> to memref<?xi32>
  affine.for %i = 0 to 500 {
    %value = arith.index_cast %i : index to i32
    affine.store %value, %buffer[%i] : memref<500xi32>
  }
  affine.for %size = 1 to 500 step 249 {
    %n = arith.index_cast %size : index to i32
    %sum = func.call @kernel(%in, %n) : (memref<?xi32>, i32) -> i32
    vector.print %sum : i32
  }
  return
}
