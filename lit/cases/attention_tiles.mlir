// A causal mask, key <= query + past, written with linalg.index, tiled by [4, 8] and vectorised.
// Trap: a row of tiles is all true, then mixed for one or two tiles, then all false. The lanes
// reach the comparison through vector.step, broadcasts and a transpose.

// RUN: %compare %s --tests-left=30 --branches-left=6 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=30 --branches-left=6 --growth=25 --interval-partition --then --cse --emit-bytecode --then --interval-lower
// RUN: %thorough %compare %s %other-ways

func.func @kernel(%score: memref<256x512xf32>, %past: index) {
  %hidden = arith.constant dense<-1.000000e+30> : vector<4x8xf32>
  %scale = arith.constant dense<1.250000e-01> : vector<4x8xf32>
  %pad = ub.poison : f32
  %c0 = arith.constant 0 : index
  %c256 = arith.constant 256 : index
  %c512 = arith.constant 512 : index
  %c4 = arith.constant 4 : index
  %c8 = arith.constant 8 : index
  scf.for %i = %c0 to %c256 step %c4 {
    scf.for %j = %c0 to %c512 step %c8 {
      %tile = memref.subview %score[%i, %j] [4, 8] [1, 1] : memref<256x512xf32> to memref<4x8xf32, strided<[512, 1], offset: ?>>
      %raw = vector.transfer_read %tile[%c0, %c0], %pad {in_bounds = [true, true]} : memref<4x8xf32, strided<[512, 1], offset: ?>>, vector<4x8xf32>
      %row_lanes = vector.step : vector<4xindex>
      %row_lanes_wide = vector.broadcast %row_lanes : vector<4xindex> to vector<8x4xindex>
      %row_offsets = vector.transpose %row_lanes_wide, [1, 0] : vector<8x4xindex> to vector<4x8xindex>
      %first_query = vector.broadcast %i : index to vector<4x8xindex>
      %query = arith.addi %first_query, %row_offsets : vector<4x8xindex>
      %col_lanes = vector.step : vector<8xindex>
      %first_key = vector.broadcast %j : index to vector<8xindex>
      %key = arith.addi %first_key, %col_lanes : vector<8xindex>
      %pasts = vector.broadcast %past : index to vector<4x8xindex>
      %position = arith.addi %query, %pasts : vector<4x8xindex>
      %keys = vector.broadcast %key : vector<8xindex> to vector<4x8xindex>
      %visible = arith.cmpi sle, %keys, %position : vector<4x8xindex>
      %scaled = arith.mulf %raw, %scale : vector<4x8xf32>
      %masked = arith.select %visible, %scaled, %hidden : vector<4x8xi1>, vector<4x8xf32>
      vector.transfer_write %masked, %tile[%c0, %c0] {in_bounds = [true, true]} : vector<4x8xf32>, memref<4x8xf32, strided<[512, 1], offset: ?>>
    }
  }
  return
}

func.func private @make_256x512(%seed: index) -> memref<256x512xf32> {
  %seven = arith.constant 7.0 : f32
  %data = memref.alloc() {alignment = 64} : memref<256x512xf32>
  scf.forall (%i0, %i1) in (256, 512) {
    %noise = affine.apply affine_map<(d0, d1)[s0] -> ((d0 * 613 + d1 * 7919 + s0) mod 1009 - 504)>(%i0, %i1)[%seed]
    %whole = arith.index_cast %noise : index to i32
    %float = arith.sitofp %whole : i32 to f32
    %value = arith.divf %float, %seven : f32
    memref.store %value, %data[%i0, %i1] : memref<256x512xf32>
  }
  return %data : memref<256x512xf32>
}

func.func private @print_256x512(%data: memref<256x512xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 1 : i64
  %factor = arith.constant 31 : i64
  %n0 = memref.dim %data, %c0 : memref<256x512xf32>
  %n1 = memref.dim %data, %c1 : memref<256x512xf32>
  %hash0 = scf.for %i0 = %c0 to %n0 step %c1 iter_args(%h0 = %start) -> (i64) {
    %hash1 = scf.for %i1 = %c0 to %n1 step %c1 iter_args(%h1 = %h0) -> (i64) {
      %value = memref.load %data[%i0, %i1] : memref<256x512xf32>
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

func.func private @run(%past: index) {
  %seed_score = arith.constant 17 : index
  %score = func.call @make_256x512(%seed_score) : (index) -> memref<256x512xf32>
  func.call @kernel(%score, %past) : (memref<256x512xf32>, index) -> ()
  func.call @print_256x512(%score) : (memref<256x512xf32>) -> ()
  return
}

func.func @main() {
  %c256 = arith.constant 256 : index
  %c0 = arith.constant 0 : index
  %c5 = arith.constant 5 : index
  %cm70 = arith.constant -70 : index
  %c600 = arith.constant 600 : index
  func.call @run(%c256) : (index) -> ()
  func.call @run(%c0) : (index) -> ()
  func.call @run(%c5) : (index) -> ()
  func.call @run(%cm70) : (index) -> ()
  func.call @run(%c600) : (index) -> ()
  return
}
