// A limit in a memref that the stores may overwrite is read once, behind a test of the addresses.
// RUN: %compare %s --loopsplit --or --loopsplit=check=true --or --loopsplit=target=x86_64-linux-gnu
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --implicit-check-not=interval.

// CHECK-LABEL: func @kernel_limit
// CHECK:       memref.extract_aligned_pointer_as_index
// CHECK:       scf.if
// CHECK:         scf.for
// CHECK-NOT:       memref.load
// CHECK:         scf.for
// CHECK-NOT:       memref.load
// CHECK:       } else {
// CHECK:         scf.for
// CHECK-NEXT:      memref.load
func.func @kernel_limit(%out: memref<?xi32>, %limits: memref<?xi32>, %first: index, %n: index) {
  %c1 = arith.constant 1 : index
  %c40 = arith.constant 40 : index
  %low = arith.constant 70 : i32
  %high = arith.constant 3 : i32
  scf.for %i = %first to %n step %c1 {
    %word = memref.load %limits[%c40] : memref<?xi32>
    %limit = arith.index_cast %word : i32 to index
    %is_low = arith.cmpi slt, %i, %limit : index
    %value = arith.select %is_low, %low, %high : i32
    memref.store %value, %out[%i] : memref<?xi32>
  }
  return
}

// The bound of an scf.while is read in the same way, and the loop then counts.
// CHECK-LABEL: func @kernel_bound
// CHECK:       scf.for
// CHECK:       } else {
// CHECK-NEXT:    scf.while
func.func @kernel_bound(%out: memref<?xi32>, %limits: memref<?xi32>, %first: index, %edge: index) {
  %c1 = arith.constant 1 : index
  %c40 = arith.constant 40 : index
  %low = arith.constant 70 : i32
  %high = arith.constant 3 : i32
  scf.while (%i = %first) : (index) -> index {
    %word = memref.load %limits[%c40] : memref<?xi32>
    %bound = arith.index_cast %word : i32 to index
    %goes_on = arith.cmpi slt, %i, %bound : index
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    %is_low = arith.cmpi slt, %i, %edge : index
    %value = arith.select %is_low, %low, %high : i32
    memref.store %value, %out[%i] : memref<?xi32>
    %next = arith.addi %i, %c1 overflow<nsw> : index
    scf.yield %next : index
  }
  return
}

func.func @fill(%words: memref<?xi32>, %value: i32) {
  affine.for %i = 0 to 100 {
    affine.store %value, %words[%i] : memref<?xi32>
  }
  return
}

func.func @show(%words: memref<?xi32>) {
  %c0 = arith.constant 0 : i32
  %c31 = arith.constant 31 : i32
  %hash = affine.for %i = 0 to 100 iter_args(%sum = %c0) -> i32 {
    %word = affine.load %words[%i] : memref<?xi32>
    %scaled = arith.muli %sum, %c31 : i32
    %next = arith.addi %scaled, %word : i32
    affine.yield %next : i32
  }
  vector.print %hash : i32
  return
}

// The stores start before the limit, at it and after it, and end likewise.
func.func @main() {
  %c100 = arith.constant 100 : index
  %words = memref.alloc(%c100) : memref<?xi32>
  affine.for %first = 38 to 43 {
    affine.for %last = 39 to 60 {
      %value = arith.index_cast %last : index to i32
      func.call @fill(%words, %value) : (memref<?xi32>, i32) -> ()
      func.call @kernel_limit(%words, %words, %first, %last) : (memref<?xi32>, memref<?xi32>, index, index) -> ()
      func.call @show(%words) : (memref<?xi32>) -> ()
      func.call @fill(%words, %value) : (memref<?xi32>, i32) -> ()
      func.call @kernel_bound(%words, %words, %first, %last) : (memref<?xi32>, memref<?xi32>, index, index) -> ()
      func.call @show(%words) : (memref<?xi32>) -> ()
    }
  }
  memref.dealloc %words : memref<?xi32>
  return
}
