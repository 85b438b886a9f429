// 3x3 convolution with zero padding: the bounds test sits in two inner loops of three iterations each.
// Trap: splitting only the innermost loop costs as many tests as it saves; the row loop and the 2000-wide column loop must be split.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%src: memref<?x?xi32>, %dst: memref<?x?xi32>, %rows: index, %cols: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c0_i32 = arith.constant 0 : i32
  %c3 = arith.constant 3 : index
  %c3_i32 = arith.constant 3 : i32
  scf.for %y = %c0 to %rows step %c1 {
    scf.for %x = %c0 to %cols step %c1 {
      %acc_out = scf.for %ky = %c0 to %c3 step %c1 iter_args(%acc_in = %c0_i32) -> (i32) {
        %acc_out_2 = scf.for %kx = %c0 to %c3 step %c1 iter_args(%acc_in_2 = %acc_in) -> (i32) {
          %y_plus_ky = arith.addi %y, %ky : index
          %sy = arith.subi %y_plus_ky, %c1 : index
          %x_plus_kx = arith.addi %x, %kx : index
          %sx = arith.subi %x_plus_kx, %c1 : index
          %sy_ge_0 = arith.cmpi sge, %sy, %c0 : index
          %sy_lt_rows = arith.cmpi slt, %sy, %rows : index
          %sy_ge_0_and_sy_lt_rows = arith.andi %sy_ge_0, %sy_lt_rows : i1
          %sx_ge_0 = arith.cmpi sge, %sx, %c0 : index
          %inside_all = arith.andi %sy_ge_0_and_sy_lt_rows, %sx_ge_0 : i1
          %sx_lt_cols = arith.cmpi slt, %sx, %cols : index
          %inside = arith.andi %inside_all, %sx_lt_cols : i1
          %acc_joined = scf.if %inside -> (i32) {
            %acc_times_3 = arith.muli %acc_in_2, %c3_i32 : i32
            %src_val = memref.load %src[%sy, %sx] : memref<?x?xi32>
            %acc_next = arith.addi %acc_times_3, %src_val : i32
            scf.yield %acc_next : i32
          } else {
            scf.yield %acc_in_2 : i32
          }
          scf.yield %acc_joined : i32
        }
        scf.yield %acc_out_2 : i32
      }
      %dst_val = memref.load %dst[%y, %x] : memref<?x?xi32>
      %dst_val_plus_acc = arith.addi %dst_val, %acc_out : i32
      memref.store %dst_val_plus_acc, %dst[%y, %x] : memref<?x?xi32>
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
  %c48 = arith.constant 48 : index
  %c2000 = arith.constant 2000 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c7 = arith.constant 7 : index
  %c3 = arith.constant 3 : index
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  %src = memref.alloc(%c48, %c2000) : memref<?x?xi32>
  func.call @fill_2d_i32(%src) : (memref<?x?xi32>) -> ()
  %dst = memref.alloc(%c48, %c2000) : memref<?x?xi32>
  func.call @fill_2d_i32(%dst) : (memref<?x?xi32>) -> ()
  func.call @kernel(%src, %dst, %c48, %c2000) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum : i64
  func.call @kernel(%src, %dst, %c1, %c1) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_2 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_2 : i64
  func.call @kernel(%src, %dst, %c2, %c7) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_3 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_3 : i64
  func.call @kernel(%src, %dst, %c7, %c2) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_4 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_4 : i64
  func.call @kernel(%src, %dst, %c3, %c3) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_5 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_5 : i64
  func.call @kernel(%src, %dst, %c0, %c4) : (memref<?x?xi32>, memref<?x?xi32>, index, index) -> ()
  %dst_sum_6 = func.call @checksum_2d_i32(%dst) : (memref<?x?xi32>) -> i64
  vector.print %dst_sum_6 : i64
  memref.dealloc %src : memref<?x?xi32>
  memref.dealloc %dst : memref<?x?xi32>
  return
}
