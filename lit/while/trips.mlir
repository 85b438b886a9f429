// A three-point stencil with tests for its two ends, in a loop shaped like a Fortran DO, after
// --lift-cf-to-scf.
// Trap: the loop is an scf.while that counts its trips down, while the tests read a second counter
// that goes up.

// RUN: %compare %s --tests-left=5 --loopsplit
// RUN: %thorough %compare %s --tests-left=5 %staged
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: memref<?xf32>, %y: memref<?xf32>, %n: i64) {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %last = arith.subi %n, %c1_i64 : i64
  %end:2 = scf.while (%i = %c0_i64, %trips = %n) : (i64, i64) -> (i64, i64) {
    %go = arith.cmpi sgt, %trips, %c0_i64 : i64
    scf.condition(%go) %i, %trips : i64, i64
  } do {
  ^bb0(%i: i64, %trips: i64):
    %at = arith.index_cast %i : i64 to index
    %here = memref.load %x[%at] : memref<?xf32>
    %is_first = arith.cmpi eq, %i, %c0_i64 : i64
    %is_last = arith.cmpi eq, %i, %last : i64
    %edge = arith.ori %is_first, %is_last : i1
    %value = scf.if %edge -> (f32) {
      scf.yield %here : f32
    } else {
      %west = arith.subi %at, %c1 : index
      %east = arith.addi %at, %c1 : index
      %a = memref.load %x[%west] : memref<?xf32>
      %b = memref.load %x[%east] : memref<?xf32>
      %sum = arith.addf %a, %b : f32
      %inner = arith.subf %sum, %here : f32
      scf.yield %inner : f32
    }
    memref.store %value, %y[%at] : memref<?xf32>
    %next = arith.addi %i, %c1_i64 : i64
    %trips_left = arith.subi %trips, %c1_i64 : i64
    scf.yield %next, %trips_left : i64, i64
  }
  return
}

func.func private @make_1d(%n0: index, %seed: index) -> memref<?xf32> {
  %seven = arith.constant 7.0 : f32
  %data = memref.alloc(%n0) {alignment = 64} : memref<?xf32>
  scf.forall (%i0) in (%n0) {
    %noise = affine.apply affine_map<(d0)[s0] -> ((d0 * 613 + s0) mod 1009 - 504)>(%i0)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    memref.store %value, %data[%i0] : memref<?xf32>
  }
  return %data : memref<?xf32>
}

func.func private @print_1d(%data: memref<?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = memref.dim %data, %c0 : memref<?xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %value = memref.load %data[%i0] : memref<?xf32>
    %bits = arith.bitcast %value : f32 to i32
    %wide = arith.extui %bits : i32 to i64
    %scaled = arith.muli %h0, %factor : i64
    %hash1 = arith.addi %scaled, %wide : i64
    scf.yield %hash1 : i64
  }
  vector.print %hash0 : i64
  return
}

func.func private @run(%size: index, %n: i64) {
  %seed_x = arith.constant 17 : index
  %x = func.call @make_1d(%size, %seed_x) : (index, index) -> memref<?xf32>
  %seed_y = arith.constant 118 : index
  %y = func.call @make_1d(%size, %seed_y) : (index, index) -> memref<?xf32>
  func.call @kernel(%x, %y, %n) : (memref<?xf32>, memref<?xf32>, i64) -> ()
  func.call @print_1d(%y) : (memref<?xf32>) -> ()
  return
}

func.func @main() {
  %c5003 = arith.constant 5003 : index
  %c5000_i64 = arith.constant 5000 : i64
  %c8 = arith.constant 8 : index
  %c3_i64 = arith.constant 3 : i64
  %c2_i64 = arith.constant 2 : i64
  %c1_i64 = arith.constant 1 : i64
  %c0_i64 = arith.constant 0 : i64
  %cm4_i64 = arith.constant -4 : i64
  func.call @run(%c5003, %c5000_i64) : (index, i64) -> ()
  func.call @run(%c8, %c3_i64) : (index, i64) -> ()
  func.call @run(%c8, %c2_i64) : (index, i64) -> ()
  func.call @run(%c8, %c1_i64) : (index, i64) -> ()
  func.call @run(%c8, %c0_i64) : (index, i64) -> ()
  func.call @run(%c8, %cm4_i64) : (index, i64) -> ()
  return
}
