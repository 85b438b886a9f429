// y += alpha * x over rows of run-time length, after --affine-super-vectorize with 8 lanes.
// Trap: the body has no test at all, only transfers that may be out of bounds. x has its own width,
// which nothing ties to the bound of the loop.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%x: memref<?x?xf32>, %y: memref<?x?xf32>, %alpha: f32) {
  %pad = ub.poison : f32
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %alphas = vector.broadcast %alpha : f32 to vector<8xf32>
  %rows = memref.dim %y, %c0 : memref<?x?xf32>
  %cols = memref.dim %y, %c1 : memref<?x?xf32>
  affine.for %i = 0 to %rows {
    affine.for %j = 0 to %cols step 8 {
      %x_val = vector.transfer_read %x[%i, %j], %pad : memref<?x?xf32>, vector<8xf32>
      %y_val = vector.transfer_read %y[%i, %j], %pad : memref<?x?xf32>, vector<8xf32>
      %scaled = arith.mulf %x_val, %alphas : vector<8xf32>
      %sum = arith.addf %scaled, %y_val : vector<8xf32>
      vector.transfer_write %sum, %y[%i, %j] : vector<8xf32>, memref<?x?xf32>
    }
  }
  return
}

func.func private @make_2d(%n0: index, %n1: index, %seed: index) -> memref<?x?xf32> {
  %seven = arith.constant 7.0 : f32
  %data = memref.alloc(%n0, %n1) {alignment = 64} : memref<?x?xf32>
  scf.forall (%i0, %i1) in (%n0, %n1) {
    %noise = affine.apply affine_map<(d0, d1)[s0] -> ((d0 * 613 + d1 * 7919 + s0) mod 1009 - 504)>(%i0, %i1)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    memref.store %value, %data[%i0, %i1] : memref<?x?xf32>
  }
  return %data : memref<?x?xf32>
}

func.func private @print_2d(%data: memref<?x?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = memref.dim %data, %c0 : memref<?x?xf32>
  %n1 = memref.dim %data, %c1 : memref<?x?xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %hash1 = scf.for %i1 = %c0 to %n1 step %c1 iter_args(%h1 = %h0) -> (i64) {
      %value = memref.load %data[%i0, %i1] : memref<?x?xf32>
      %bits = arith.bitcast %value : f32 to i32
      %wide = arith.extui %bits : i32 to i64
      %scaled = arith.muli %h1, %factor : i64
      %hash2 = arith.addi %scaled, %wide : i64
      scf.yield %hash2 : i64
    }
    scf.yield %hash1 : i64
  }
  vector.print %hash0 : i64
  return
}

func.func private @run(%rows: index, %cols: index, %x_cols: index) {
  %alpha = arith.constant 0.3 : f32
  %seed_x = arith.constant 17 : index
  %x = func.call @make_2d(%rows, %x_cols, %seed_x) : (index, index, index) -> memref<?x?xf32>
  %seed_y = arith.constant 118 : index
  %y = func.call @make_2d(%rows, %cols, %seed_y) : (index, index, index) -> memref<?x?xf32>
  func.call @kernel(%x, %y, %alpha) : (memref<?x?xf32>, memref<?x?xf32>, f32) -> ()
  func.call @print_2d(%y) : (memref<?x?xf32>) -> ()
  return
}

func.func @main() {
  %c24 = arith.constant 24 : index
  %c2003 = arith.constant 2003 : index
  %c3 = arith.constant 3 : index
  %c16 = arith.constant 16 : index
  %c7 = arith.constant 7 : index
  %c9 = arith.constant 9 : index
  %c40 = arith.constant 40 : index
  %c2 = arith.constant 2 : index
  %c0 = arith.constant 0 : index
  func.call @run(%c24, %c2003, %c2003) : (index, index, index) -> ()
  func.call @run(%c3, %c16, %c16) : (index, index, index) -> ()
  func.call @run(%c3, %c7, %c7) : (index, index, index) -> ()
  func.call @run(%c3, %c9, %c40) : (index, index, index) -> ()
  func.call @run(%c2, %c0, %c0) : (index, index, index) -> ()
  return
}
