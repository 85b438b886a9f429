// Causal mask j <= i + past in a rectangular nest, and a triangular nest with a special diagonal.
// Trap: the split point moves with the outer index and leaves the row at either end.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_mask(%score: memref<?x?xf32>, %rows: index, %cols: index, %past: index) -> f32 {
  %c0_f32 = arith.constant 0.0 : f32
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %cm10000_f32 = arith.constant -10000.0 : f32
  %c0p999_f32 = arith.constant 0.999 : f32
  %c0p5_f32 = arith.constant 0.5 : f32
  %total_out = scf.for %i = %c0 to %rows step %c1 iter_args(%total_in = %c0_f32) -> (f32) {
    %total_out_2 = scf.for %j = %c0 to %cols step %c1 iter_args(%total_in_2 = %total_in) -> (f32) {
      %i_plus_past = arith.addi %i, %past : index
      %visible = arith.cmpi sle, %j, %i_plus_past : index
      %score_val = memref.load %score[%i, %j] : memref<?x?xf32>
      %masked = arith.select %visible, %score_val, %cm10000_f32 : f32
      %total_times_0p999 = arith.mulf %total_in_2, %c0p999_f32 : f32
      %total_next = arith.addf %total_times_0p999, %masked : f32
      %masked_times_0p5 = arith.mulf %masked, %c0p5_f32 : f32
      memref.store %masked_times_0p5, %score[%i, %j] : memref<?x?xf32>
      scf.yield %total_next : f32
    }
    scf.yield %total_out_2 : f32
  }
  return %total_out : f32
}

func.func @kernel_triangle(%first: index, %n: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %cm1_i64 = arith.constant -1 : i64
  %c31_i64 = arith.constant 31 : i64
  %c2 = arith.constant 2 : index
  %h_out = scf.for %i = %first to %n step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_plus_1 = arith.addi %i, %c1 : index
    %h_out_2 = scf.for %j = %c0 to %i_plus_1 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %j_eq_i = arith.cmpi eq, %j, %i : index
      %h_joined = scf.if %j_eq_i -> (i64) {
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %cm1_i64 : i64
        scf.yield %h_next : i64
      } else {
        %j_times_2 = arith.muli %j, %c2 : index
        %j_times_2_lt_i = arith.cmpi slt, %j_times_2, %i : index
        %h_joined_2 = scf.if %j_times_2_lt_i -> (i64) {
          %j_i64 = arith.index_cast %j : index to i64
          %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
          %h_next_2 = arith.addi %h_x31_2, %j_i64 : i64
          scf.yield %h_next_2 : i64
        } else {
          %i_plus_j = arith.addi %i, %j : index
          %i_plus_j_i64 = arith.index_cast %i_plus_j : index to i64
          %h_x31_3 = arith.muli %h_in_2, %c31_i64 : i64
          %h_next_3 = arith.addi %h_x31_3, %i_plus_j_i64 : i64
          scf.yield %h_next_3 : i64
        }
        scf.yield %h_joined_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func private @fill_2d_f32(%buf: memref<?x?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c613 = arith.constant 613 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %c7_f32 = arith.constant 7.0 : f32
  %size = memref.dim %buf, %c0 : memref<?x?xf32>
  scf.for %i = %c0 to %size step %c1 {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xf32>
    scf.for %j = %c0 to %size_2 step %c1 {
      %i_times_7919 = arith.muli %i, %c7919 : index
      %j_times_613 = arith.muli %j, %c613 : index
      %seed = arith.addi %i_times_7919, %j_times_613 : index
      %seed_rem_1009 = arith.remsi %seed, %c1009 : index
      %noise = arith.subi %seed_rem_1009, %c504 : index
      %noise_i64 = arith.index_cast %noise : index to i64
      %noise_f32 = arith.sitofp %noise_i64 : i64 to f32
      %noise_f32_over_7 = arith.divf %noise_f32, %c7_f32 : f32
      memref.store %noise_f32_over_7, %buf[%i, %j] : memref<?x?xf32>
    }
  }
  return
}

func.func private @checksum_2d_f32(%buf: memref<?x?xf32>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?x?xf32>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xf32>
    %h_out_2 = scf.for %j = %c0 to %size_2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %buf_val = memref.load %buf[%i, %j] : memref<?x?xf32>
      %buf_val_bits = arith.bitcast %buf_val : f32 to i32
      %buf_val_bits_i64 = arith.extsi %buf_val_bits : i32 to i64
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %buf_val_bits_i64 : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c24 = arith.constant 24 : index
  %c1200 = arith.constant 1200 : index
  %c700 = arith.constant 700 : index
  %c8 = arith.constant 8 : index
  %c0 = arith.constant 0 : index
  %cm4 = arith.constant -4 : index
  %c3 = arith.constant 3 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %c1216 = arith.constant 1216 : index
  %cm3 = arith.constant -3 : index
  %c5 = arith.constant 5 : index
  %c2 = arith.constant 2 : index
  %score = memref.alloc(%c24, %c1200) : memref<?x?xf32>
  func.call @fill_2d_f32(%score) : (memref<?x?xf32>) -> ()
  %result = func.call @kernel_mask(%score, %c24, %c1200, %c700) : (memref<?x?xf32>, index, index, index) -> f32
  %result_bits = arith.bitcast %result : f32 to i32
  %result_bits_i64 = arith.extsi %result_bits : i32 to i64
  vector.print %result_bits_i64 : i64
  %score_sum = func.call @checksum_2d_f32(%score) : (memref<?x?xf32>) -> i64
  vector.print %score_sum : i64
  %result_2 = func.call @kernel_mask(%score, %c8, %c8, %c0) : (memref<?x?xf32>, index, index, index) -> f32
  %result_bits_2 = arith.bitcast %result_2 : f32 to i32
  %result_bits_i64_2 = arith.extsi %result_bits_2 : i32 to i64
  vector.print %result_bits_i64_2 : i64
  %score_sum_2 = func.call @checksum_2d_f32(%score) : (memref<?x?xf32>) -> i64
  vector.print %score_sum_2 : i64
  %result_3 = func.call @kernel_mask(%score, %c8, %c8, %cm4) : (memref<?x?xf32>, index, index, index) -> f32
  %result_bits_3 = arith.bitcast %result_3 : f32 to i32
  %result_bits_i64_3 = arith.extsi %result_bits_3 : i32 to i64
  vector.print %result_bits_i64_3 : i64
  %score_sum_3 = func.call @checksum_2d_f32(%score) : (memref<?x?xf32>) -> i64
  vector.print %score_sum_3 : i64
  %result_4 = func.call @kernel_mask(%score, %c8, %c3, %c1) : (memref<?x?xf32>, index, index, index) -> f32
  %result_bits_4 = arith.bitcast %result_4 : f32 to i32
  %result_bits_i64_4 = arith.extsi %result_bits_4 : i32 to i64
  vector.print %result_bits_i64_4 : i64
  %score_sum_4 = func.call @checksum_2d_f32(%score) : (memref<?x?xf32>) -> i64
  vector.print %score_sum_4 : i64
  %result_5 = func.call @kernel_mask(%score, %c4, %c0, %c0) : (memref<?x?xf32>, index, index, index) -> f32
  %result_bits_5 = arith.bitcast %result_5 : f32 to i32
  %result_bits_i64_5 = arith.extsi %result_bits_5 : i32 to i64
  vector.print %result_bits_i64_5 : i64
  %score_sum_5 = func.call @checksum_2d_f32(%score) : (memref<?x?xf32>) -> i64
  vector.print %score_sum_5 : i64
  %result_6 = func.call @kernel_triangle(%c1200, %c1216) : (index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_triangle(%cm3, %c8) : (index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_triangle(%c5, %c2) : (index, index) -> i64
  vector.print %result_8 : i64
  memref.dealloc %score : memref<?x?xf32>
  return
}
