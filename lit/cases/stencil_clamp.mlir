// Five-point stencil whose borders are clamped with min/max along columns and with select along rows.
// Trap: for one or two columns the two borders overlap and there is no interior.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%src: memref<?x?xi32>, %dst: memref<?x?xi32>, %rows: index, %cols: index) {
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c3_i32 = arith.constant 3 : i32
  %c5_i32 = arith.constant 5 : i32
  %c7_i32 = arith.constant 7 : i32
  %last_row = arith.subi %rows, %c1 : index
  %last_col = arith.subi %cols, %c1 : index
  scf.for %i = %c0 to %rows step %c1 {
    scf.for %j = %c0 to %cols step %c1 {
      %i_gt_0 = arith.cmpi sgt, %i, %c0 : index
      %i_minus_1 = arith.subi %i, %c1 : index
      %north = arith.select %i_gt_0, %i_minus_1, %c0 : index
      %i_eq_last_row = arith.cmpi eq, %i, %last_row : index
      %i_plus_1 = arith.addi %i, %c1 : index
      %south = arith.select %i_eq_last_row, %last_row, %i_plus_1 : index
      %j_minus_2 = arith.subi %j, %c2 : index
      %west = arith.maxsi %j_minus_2, %c0 : index
      %j_plus_2 = arith.addi %j, %c2 : index
      %east = arith.minsi %j_plus_2, %last_col : index
      %src_val = memref.load %src[%north, %j] : memref<?x?xi32>
      %src_val_2 = memref.load %src[%south, %j] : memref<?x?xi32>
      %src_val_times_3 = arith.muli %src_val_2, %c3_i32 : i32
      %vertical = arith.addi %src_val, %src_val_times_3 : i32
      %src_val_3 = memref.load %src[%i, %west] : memref<?x?xi32>
      %src_val_times_5 = arith.muli %src_val_3, %c5_i32 : i32
      %src_val_4 = memref.load %src[%i, %east] : memref<?x?xi32>
      %src_val_times_7 = arith.muli %src_val_4, %c7_i32 : i32
      %horizontal = arith.addi %src_val_times_5, %src_val_times_7 : i32
      %dst_val = memref.load %dst[%i, %j] : memref<?x?xi32>
      %dst_val_times_3 = arith.muli %dst_val, %c3_i32 : i32
      %new_sum = arith.addi %dst_val_times_3, %vertical : i32
      %new_sum_plus_horizontal = arith.addi %new_sum, %horizontal : i32
      memref.store %new_sum_plus_horizontal, %dst[%i, %j] : memref<?x?xi32>
    }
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
  %c12 = arith.constant 12 : index
  %c1500 = arith.constant 1500 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c5 = arith.constant 5 : index
  %c0 = arith.constant 0 : index
  %src = memref.alloc(%c12, %c1500) : memref<?x?xi32>
  func.call @fill_2d_i32(%src) : (memref<?x?xi32>) -> ()
  %dst = memref.alloc(%c12, %c1500) : memref<?x?xi32>
  func.call @fill_2d_i32(%dst) : (memref<?x?xi32>) -> ()
  func.call @kernel(%src, %dst, %c12, %c1500) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum : i64
  func.call @kernel(%src, %dst, %c1, %c1) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_2 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_2 : i64
  func.call @kernel(%src, %dst, %c2, %c2) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_3 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_3 : i64
  func.call @kernel(%src, %dst, %c3, %c3) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_4 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_4 : i64
  func.call @kernel(%src, %dst, %c1, %c4) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_5 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_5 : i64
  func.call @kernel(%src, %dst, %c3, %c5) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_6 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_6 : i64
  func.call @kernel(%src, %dst, %c0, %c5) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_7 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_7 : i64
  func.call @kernel(%src, %dst, %c5, %c0) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_8 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_8 : i64
  memref.dealloc %src : memref<?x?xi32>
  memref.dealloc %dst : memref<?x?xi32>
  return
}
