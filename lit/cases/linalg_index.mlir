// linalg.generic that keeps a band of a matrix, using linalg.index.
// Trap: the loops exist only after lowering, and their bounds come from memref.dim.

// RUN: mlir-opt %s --convert-linalg-to-loops -o %t
// RUN: %compare %t --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %t --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %t %other-ways
// RUN: %thorough %compare %t %through-plugin

func.func @kernel(%src: memref<?x?xi32>, %dst: memref<?x?xi32>, %below: index, %above: index) {
  %c3_i32 = arith.constant 3 : i32
  %c1_i32 = arith.constant 1 : i32
  linalg.generic {indexing_maps = [affine_map<(row, col) -> (row, col)>, affine_map<(row, col) -> (row, col)>], iterator_types = ["parallel", "parallel"]}
      ins(%src : memref<?x?xi32>) outs(%dst : memref<?x?xi32>) {
  ^bb0(%elem: i32, %old: i32):
    %row = linalg.index 0 : index
    %col = linalg.index 1 : index
    %offset = arith.subi %col, %row : index
    %offset_ge_below = arith.cmpi sge, %offset, %below : index
    %offset_le_above = arith.cmpi sle, %offset, %above : index
    %in_band = arith.andi %offset_ge_below, %offset_le_above : i1
    %elem_times_3 = arith.muli %elem, %c3_i32 : i32
    %elem_times_3_plus_old = arith.addi %elem_times_3, %old : i32
    %old_minus_1 = arith.subi %old, %c1_i32 : i32
    %res = arith.select %in_band, %elem_times_3_plus_old, %old_minus_1 : i32
    linalg.yield %res : i32
  }
  return
}

func.func private @fill_2d_i32(%buf: memref<?x?xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c613 = arith.constant 613 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?x?xi32>
  scf.for %i = %c0 to %size step %c1 {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi32>
    scf.for %j = %c0 to %size_2 step %c1 {
      %i_times_7919 = arith.muli %i, %c7919 : index
      %j_times_613 = arith.muli %j, %c613 : index
      %seed = arith.addi %i_times_7919, %j_times_613 : index
      %seed_rem_1009 = arith.remsi %seed, %c1009 : index
      %noise = arith.subi %seed_rem_1009, %c504 : index
      %noise_i32 = arith.index_cast %noise : index to i32
      memref.store %noise_i32, %buf[%i, %j] : memref<?x?xi32>
    }
  }
  return
}

func.func private @checksum_2d_i32(%buf: memref<?x?xi32>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?x?xi32>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi32>
    %h_out_2 = scf.for %j = %c0 to %size_2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %buf_val = memref.load %buf[%i, %j] : memref<?x?xi32>
      %buf_val_i64 = arith.extsi %buf_val : i32 to i64
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %buf_val_i64 : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c8 = arith.constant 8 : index
  %c2000 = arith.constant 2000 : index
  %c5 = arith.constant 5 : index
  %c2 = arith.constant 2 : index
  %cm3 = arith.constant -3 : index
  %c900 = arith.constant 900 : index
  %c0 = arith.constant 0 : index
  %c9 = arith.constant 9 : index
  %min64 = arith.constant -9223372036854775808 : index
  %max64 = arith.constant 9223372036854775807 : index
  %cm2 = arith.constant -2 : index
  %src = memref.alloc(%c8, %c2000) : memref<?x?xi32>
  func.call @fill_2d_i32(%src) : (memref<?x?xi32>) -> ()
  %dst = memref.alloc(%c8, %c2000) : memref<?x?xi32>
  func.call @fill_2d_i32(%dst) : (memref<?x?xi32>) -> ()
  %tall = memref.alloc(%c5, %c2) : memref<?x?xi32>
  func.call @fill_2d_i32(%tall) : (memref<?x?xi32>) -> ()
  %tall_out = memref.alloc(%c5, %c2) : memref<?x?xi32>
  func.call @fill_2d_i32(%tall_out) : (memref<?x?xi32>) -> ()
  func.call @kernel(%src, %dst, %cm3, %c900) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum : i64
  func.call @kernel(%src, %dst, %c0, %c0) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_2 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_2 : i64
  func.call @kernel(%src, %dst, %c9, %c2) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_3 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_3 : i64
  func.call @kernel(%src, %dst, %min64, %max64) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_4 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_4 : i64
  func.call @kernel(%tall, %tall_out, %cm2, %c0) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %tall_out_sum = func.call @checksum_2d_i32(%tall_out) : (memref<?x?xi32>) -> i64
  vector.print %tall_out_sum : i64
  memref.dealloc %src : memref<?x?xi32>
  memref.dealloc %dst : memref<?x?xi32>
  memref.dealloc %tall : memref<?x?xi32>
  memref.dealloc %tall_out : memref<?x?xi32>
  return
}
