// Four values carried through a nest, among them an f32 sum and two that swap places every iteration.
// Trap: partial sums may not be regrouped, and empty pieces must pass every value through.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%x: memref<?x?xf32>, %rows: index, %lo: index, %hi: index) -> (f32, i64, i64, i32) {
  %c0p1_f32 = arith.constant 0.1 : f32
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %c0_i32 = arith.constant 0 : i32
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4097p3_f32 = arith.constant 4097.3 : f32
  %c1_i32 = arith.constant 1 : i32
  %c0p013_f32 = arith.constant 0.013 : f32
  %c31_i64 = arith.constant 31 : i64
  %older_out, %newer_out, %total_out, %count_out = scf.for %i = %c0 to %rows step %c1 iter_args(%older_in = %c1_i64, %newer_in = %c2_i64, %total_in = %c0p1_f32, %count_in = %c0_i32) -> (i64, i64, f32, i32) {
    %size = memref.dim %x, %c1 : memref<?x?xf32>
    %total_out_2, %count_out_2, %older_out_2, %newer_out_2 = scf.for %j = %c0 to %size step %c1 iter_args(%total_in_2 = %total_in, %count_in_2 = %count_in, %older_in_2 = %older_in, %newer_in_2 = %newer_in) -> (f32, i32, i64, i64) {
      %sample = memref.load %x[%i, %j] : memref<?x?xf32>
      %lo_plus_i = arith.addi %lo, %i : index
      %j_ge_lo_plus_i = arith.cmpi sge, %j, %lo_plus_i : index
      %j_lt_hi = arith.cmpi slt, %j, %hi : index
      %heavy = arith.andi %j_ge_lo_plus_i, %j_lt_hi : i1
      %total_joined, %count_joined = scf.if %heavy -> (f32, i32) {
        %sample_times_4097p3 = arith.mulf %sample, %c4097p3_f32 : f32
        %total_next = arith.addf %total_in_2, %sample_times_4097p3 : f32
        %count_next = arith.addi %count_in_2, %c1_i32 : i32
        scf.yield %total_next, %count_next : f32, i32
      } else {
        %sample_times_0p013 = arith.mulf %sample, %c0p013_f32 : f32
        %total_next_2 = arith.subf %total_in_2, %sample_times_0p013 : f32
        scf.yield %total_next_2, %count_in_2 : f32, i32
      }
      %total_bits = arith.bitcast %total_joined : f32 to i32
      %total_bits_i64 = arith.extsi %total_bits : i32 to i64
      %saved_x31 = arith.muli %older_in_2, %c31_i64 : i64
      %newer_next = arith.addi %saved_x31, %total_bits_i64 : i64
      scf.yield %total_joined, %count_joined, %newer_in_2, %newer_next : f32, i32, i64, i64
    }
    scf.yield %older_out_2, %newer_out_2, %total_out_2, %count_out_2 : i64, i64, f32, i32
  }
  return %total_out, %older_out, %newer_out, %count_out : f32, i64, i64, i32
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

func.func @main() {
  %c8 = arith.constant 8 : index
  %c1500 = arith.constant 1500 : index
  %c300 = arith.constant 300 : index
  %c900 = arith.constant 900 : index
  %c2 = arith.constant 2 : index
  %cm5 = arith.constant -5 : index
  %c1 = arith.constant 1 : index
  %c1499 = arith.constant 1499 : index
  %c0 = arith.constant 0 : index
  %c10 = arith.constant 10 : index
  %x = memref.alloc(%c8, %c1500) : memref<?x?xf32>
  func.call @fill_2d_f32(%x) : (memref<?x?xf32>) -> ()
  %result, %result_2, %result_3, %result_4 = func.call @kernel(%x, %c8, %c300, %c900) : (memref<?x?xf32>, index, index, index) -> (f32, i64, i64, i32)
  %result_bits = arith.bitcast %result : f32 to i32
  %result_bits_i64 = arith.extsi %result_bits : i32 to i64
  vector.print %result_bits_i64 : i64
  vector.print %result_2 : i64
  vector.print %result_3 : i64
  %result_i64 = arith.extsi %result_4 : i32 to i64
  vector.print %result_i64 : i64
  %result_5, %result_6, %result_7, %result_8 = func.call @kernel(%x, %c2, %cm5, %c1500) : (memref<?x?xf32>, index, index, index) -> (f32, i64, i64, i32)
  %result_bits_2 = arith.bitcast %result_5 : f32 to i32
  %result_bits_i64_2 = arith.extsi %result_bits_2 : i32 to i64
  vector.print %result_bits_i64_2 : i64
  vector.print %result_6 : i64
  vector.print %result_7 : i64
  %result_i64_2 = arith.extsi %result_8 : i32 to i64
  vector.print %result_i64_2 : i64
  %result_9, %result_10, %result_11, %result_12 = func.call @kernel(%x, %c2, %c900, %c300) : (memref<?x?xf32>, index, index, index) -> (f32, i64, i64, i32)
  %result_bits_3 = arith.bitcast %result_9 : f32 to i32
  %result_bits_i64_3 = arith.extsi %result_bits_3 : i32 to i64
  vector.print %result_bits_i64_3 : i64
  vector.print %result_10 : i64
  vector.print %result_11 : i64
  %result_i64_3 = arith.extsi %result_12 : i32 to i64
  vector.print %result_i64_3 : i64
  %result_13, %result_14, %result_15, %result_16 = func.call @kernel(%x, %c1, %c1499, %c1500) : (memref<?x?xf32>, index, index, index) -> (f32, i64, i64, i32)
  %result_bits_4 = arith.bitcast %result_13 : f32 to i32
  %result_bits_i64_4 = arith.extsi %result_bits_4 : i32 to i64
  vector.print %result_bits_i64_4 : i64
  vector.print %result_14 : i64
  vector.print %result_15 : i64
  %result_i64_4 = arith.extsi %result_16 : i32 to i64
  vector.print %result_i64_4 : i64
  %result_17, %result_18, %result_19, %result_20 = func.call @kernel(%x, %c0, %c0, %c10) : (memref<?x?xf32>, index, index, index) -> (f32, i64, i64, i32)
  %result_bits_5 = arith.bitcast %result_17 : f32 to i32
  %result_bits_i64_5 = arith.extsi %result_bits_5 : i32 to i64
  vector.print %result_bits_i64_5 : i64
  vector.print %result_18 : i64
  vector.print %result_19 : i64
  %result_i64_5 = arith.extsi %result_20 : i32 to i64
  vector.print %result_i64_5 : i64
  memref.dealloc %x : memref<?x?xf32>
  return
}
