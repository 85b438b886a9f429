// A vector sum in the style of Triton: offsets = pid * 16 + arange(16), mask = offsets < n, and
// masked loads and stores.
// Trap: the test is a comparison of i32 vectors, whose lanes come from a dense constant. The
// buffers are longer than n, so a store that loses its mask shows.

// RUN: %compare %s --tests-left=5 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=5 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: memref<?xf32>, %y: memref<?xf32>, %out: memref<?xf32>, %n: i32) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c16 = arith.constant 16 : i32
  %arange = arith.constant dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xi32>
  %other = arith.constant dense<0.0> : vector<16xf32>
  %limit = vector.broadcast %n : i32 to vector<16xi32>
  %programs = arith.ceildivsi %n, %c16 : i32
  scf.for %pid = %c0 to %programs step %c1 : i32 {
    %start = arith.muli %pid, %c16 : i32
    %splat = vector.broadcast %start : i32 to vector<16xi32>
    %offsets = arith.addi %splat, %arange : vector<16xi32>
    %mask = arith.cmpi slt, %offsets, %limit : vector<16xi32>
    %base = arith.index_cast %start : i32 to index
    %a = vector.maskedload %x[%base], %mask, %other : memref<?xf32>, vector<16xi1>, vector<16xf32> into vector<16xf32>
    %b = vector.maskedload %y[%base], %mask, %other : memref<?xf32>, vector<16xi1>, vector<16xf32> into vector<16xf32>
    %sum = arith.addf %a, %b : vector<16xf32>
    vector.maskedstore %out[%base], %mask, %sum : memref<?xf32>, vector<16xi1>, vector<16xf32>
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

func.func private @run(%size: index, %n: i32) {
  %seed_x = arith.constant 17 : index
  %x = func.call @make_1d(%size, %seed_x) : (index, index) -> memref<?xf32>
  %seed_y = arith.constant 118 : index
  %y = func.call @make_1d(%size, %seed_y) : (index, index) -> memref<?xf32>
  %seed_out = arith.constant 219 : index
  %out = func.call @make_1d(%size, %seed_out) : (index, index) -> memref<?xf32>
  func.call @kernel(%x, %y, %out, %n) : (memref<?xf32>, memref<?xf32>, memref<?xf32>, i32) -> ()
  func.call @print_1d(%out) : (memref<?xf32>) -> ()
  return
}

func.func @main() {
  %c20040 = arith.constant 20040 : index
  %c20003_i32 = arith.constant 20003 : i32
  %c64 = arith.constant 64 : index
  %c32_i32 = arith.constant 32 : i32
  %c15_i32 = arith.constant 15 : i32
  %c17_i32 = arith.constant 17 : i32
  %c0_i32 = arith.constant 0 : i32
  %cm20_i32 = arith.constant -20 : i32
  func.call @run(%c20040, %c20003_i32) : (index, i32) -> ()
  func.call @run(%c64, %c32_i32) : (index, i32) -> ()
  func.call @run(%c64, %c15_i32) : (index, i32) -> ()
  func.call @run(%c64, %c17_i32) : (index, i32) -> ()
  func.call @run(%c64, %c0_i32) : (index, i32) -> ()
  func.call @run(%c64, %cm20_i32) : (index, i32) -> ()
  return
}
