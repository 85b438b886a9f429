// The gimp kernel as listed in the paper (64 steps; y grows in the xi loop), and a finer grid of 1024 steps.
// Trap: the test is a rounded f64 quadratic whose centre is a loop-carried float.

// RUN: %compare %s --tests-left=15 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=15 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_paper(%value: memref<?x?xf64>) {
  %c0_i32 = arith.constant 0 : i32
  %c5_i32 = arith.constant 5 : i32
  %c1_i32 = arith.constant 1 : i32
  %c4_f64 = arith.constant 4.0 : f64
  %c1_f64 = arith.constant 1.0 : f64
  %c192_i32 = arith.constant 192 : i32
  %c0p5_f64 = arith.constant 0.5 : f64
  %c64_f64 = arith.constant 64.0 : f64
  %c0p25_f64 = arith.constant 0.25 : f64
  %c0_f64 = arith.constant 0.0 : f64
  %c64_i32 = arith.constant 64 : i32
  scf.for %yj = %c0_i32 to %c5_i32 step %c1_i32 : i32 {
    %yj_f64 = arith.sitofp %yj : i32 to f64
    %y = arith.divf %yj_f64, %c4_f64 : f64
    %y_out = scf.for %xi = %c0_i32 to %c5_i32 step %c1_i32 iter_args(%y_in = %y) -> (f64) : i32 {
      %xi_f64 = arith.sitofp %xi : i32 to f64
      %xi_f64_over_4 = arith.divf %xi_f64, %c4_f64 : f64
      %x = arith.addf %xi_f64_over_4, %c1_f64 : f64
      %y_next = arith.addf %y_in, %c1_f64 : f64
      scf.for %j = %c0_i32 to %c192_i32 step %c1_i32 : i32 {
        %j_f64 = arith.sitofp %j : i32 to f64
        %j_f64_plus_0p5 = arith.addf %j_f64, %c0p5_f64 : f64
        %pos_y = arith.divf %j_f64_plus_0p5, %c64_f64 : f64
        %dist_y = arith.subf %y_next, %pos_y : f64
        scf.for %i = %c0_i32 to %c192_i32 step %c1_i32 : i32 {
          %i_f64 = arith.sitofp %i : i32 to f64
          %i_f64_plus_0p5 = arith.addf %i_f64, %c0p5_f64 : f64
          %pos_x = arith.divf %i_f64_plus_0p5, %c64_f64 : f64
          %dist_x = arith.subf %x, %pos_x : f64
          %dist_x_sq = arith.mulf %dist_x, %dist_x : f64
          %dist_y_sq = arith.mulf %dist_y, %dist_y : f64
          %dist2 = arith.addf %dist_x_sq, %dist_y_sq : f64
          %inside = arith.cmpf olt, %dist2, %c0p25_f64 : f64
          %w = scf.if %inside -> (f64) {
            scf.yield %c1_f64 : f64
          } else {
            scf.yield %c0_f64 : f64
          }
          %i_div_64 = arith.divsi %i, %c64_i32 : i32
          %col = arith.index_cast %i_div_64 : i32 to index
          %j_div_64 = arith.divsi %j, %c64_i32 : i32
          %row = arith.index_cast %j_div_64 : i32 to index
          %value_val = memref.load %value[%col, %row] : memref<?x?xf64>
          %value_val_plus_w = arith.addf %value_val, %w : f64
          memref.store %value_val_plus_w, %value[%col, %row] : memref<?x?xf64>
        }
      }
      scf.yield %y_next : f64
    }
  }
  return
}

func.func @kernel_fine(%x: f64, %y: f64) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0_i32 = arith.constant 0 : i32
  %c3072_i32 = arith.constant 3072 : i32
  %c8_i32 = arith.constant 8 : i32
  %c0p5_f64 = arith.constant 0.5 : f64
  %c1024_f64 = arith.constant 1024.0 : f64
  %c1_i32 = arith.constant 1 : i32
  %c0p25_f64 = arith.constant 0.25 : f64
  %c31_i64 = arith.constant 31 : i64
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %j = %c0_i32 to %c3072_i32 step %c8_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %j_f64 = arith.sitofp %j : i32 to f64
    %j_f64_plus_0p5 = arith.addf %j_f64, %c0p5_f64 : f64
    %pos_y = arith.divf %j_f64_plus_0p5, %c1024_f64 : f64
    %dist_y = arith.subf %y, %pos_y : f64
    %h_out_2 = scf.for %i = %c0_i32 to %c3072_i32 step %c1_i32 iter_args(%h_in_2 = %h_in) -> (i64) : i32 {
      %i_f64 = arith.sitofp %i : i32 to f64
      %i_f64_plus_0p5 = arith.addf %i_f64, %c0p5_f64 : f64
      %pos_x = arith.divf %i_f64_plus_0p5, %c1024_f64 : f64
      %dist_x = arith.subf %x, %pos_x : f64
      %dist_x_sq = arith.mulf %dist_x, %dist_x : f64
      %dist_y_sq = arith.mulf %dist_y, %dist_y : f64
      %dist2 = arith.addf %dist_x_sq, %dist_y_sq : f64
      %inside = arith.cmpf olt, %dist2, %c0p25_f64 : f64
      %h_joined = scf.if %inside -> (i64) {
        %i_i64 = arith.extsi %i : i32 to i64
        %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next = arith.addi %h_x31, %i_i64 : i64
        scf.yield %h_next : i64
      } else {
        %h_x31_2 = arith.muli %h_in_2, %c31_i64 : i64
        %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
        scf.yield %h_next_2 : i64
      }
      scf.yield %h_joined : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func private @fill_2d_f64(%buf: memref<?x?xf64>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c613 = arith.constant 613 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %c7_f64 = arith.constant 7.0 : f64
  %size = memref.dim %buf, %c0 : memref<?x?xf64>
  scf.for %i = %c0 to %size step %c1 {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xf64>
    scf.for %j = %c0 to %size_2 step %c1 {
      %i_times_7919 = arith.muli %i, %c7919 : index
      %j_times_613 = arith.muli %j, %c613 : index
      %seed = arith.addi %i_times_7919, %j_times_613 : index
      %seed_rem_1009 = arith.remsi %seed, %c1009 : index
      %noise = arith.subi %seed_rem_1009, %c504 : index
      %noise_i64 = arith.index_cast %noise : index to i64
      %noise_f64 = arith.sitofp %noise_i64 : i64 to f64
      %noise_f64_over_7 = arith.divf %noise_f64, %c7_f64 : f64
      memref.store %noise_f64_over_7, %buf[%i, %j] : memref<?x?xf64>
    }
  }
  return
}

func.func private @checksum_2d_f64(%buf: memref<?x?xf64>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?x?xf64>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xf64>
    %h_out_2 = scf.for %j = %c0 to %size_2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %buf_val = memref.load %buf[%i, %j] : memref<?x?xf64>
      %buf_val_bits = arith.bitcast %buf_val : f64 to i64
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %buf_val_bits : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c3 = arith.constant 3 : index
  %c1p25_f64 = arith.constant 1.25 : f64
  %c1p75_f64 = arith.constant 1.75 : f64
  %c0p1_f64 = arith.constant 0.1 : f64
  %c2p9_f64 = arith.constant 2.9 : f64
  %c2p999511719_f64 = arith.constant 2.99951171875 : f64
  %c1p000488281_f64 = arith.constant 1.00048828125 : f64
  %value = memref.alloc(%c3, %c3) : memref<?x?xf64>
  func.call @fill_2d_f64(%value) : (memref<?x?xf64>) -> ()
  func.call @kernel_paper(%value) : (memref<?x?xf64>) -> ()
  %value_sum = func.call @checksum_2d_f64(%value) : (memref<?x?xf64>) -> i64
  vector.print %value_sum : i64
  %result = func.call @kernel_fine(%c1p25_f64, %c1p75_f64) : (f64, f64) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_fine(%c0p1_f64, %c2p9_f64) : (f64, f64) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_fine(%c2p999511719_f64, %c1p000488281_f64) : (f64, f64) -> i64
  vector.print %result_3 : i64
  memref.dealloc %value : memref<?x?xf64>
  return
}
