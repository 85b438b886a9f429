// perlbmk-style character classes: three ranges and one single value joined by ||, over 256 codes and a run-time range.
// Trap: nine pieces, one of them a single iteration.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_table(%table: memref<?xi32>) {
  %c0_i32 = arith.constant 0 : i32
  %c256_i32 = arith.constant 256 : i32
  %c1_i32 = arith.constant 1 : i32
  %c65_i32 = arith.constant 65 : i32
  %c90_i32 = arith.constant 90 : i32
  %c97_i32 = arith.constant 97 : i32
  %c122_i32 = arith.constant 122 : i32
  %c48_i32 = arith.constant 48 : i32
  %c57_i32 = arith.constant 57 : i32
  %c95_i32 = arith.constant 95 : i32
  %c1000_i32 = arith.constant 1000 : i32
  scf.for %c = %c0_i32 to %c256_i32 step %c1_i32 : i32 {
    %c_ge_65 = arith.cmpi sge, %c, %c65_i32 : i32
    %c_le_90 = arith.cmpi sle, %c, %c90_i32 : i32
    %upper = arith.andi %c_ge_65, %c_le_90 : i1
    %c_ge_97 = arith.cmpi sge, %c, %c97_i32 : i32
    %c_le_122 = arith.cmpi sle, %c, %c122_i32 : i32
    %lower = arith.andi %c_ge_97, %c_le_122 : i1
    %c_ge_48 = arith.cmpi sge, %c, %c48_i32 : i32
    %c_le_57 = arith.cmpi sle, %c, %c57_i32 : i32
    %digit = arith.andi %c_ge_48, %c_le_57 : i1
    %upper_or_lower = arith.ori %upper, %lower : i1
    %upper_or_lower_or_digit = arith.ori %upper_or_lower, %digit : i1
    %c_eq_95 = arith.cmpi eq, %c, %c95_i32 : i32
    %word = arith.ori %upper_or_lower_or_digit, %c_eq_95 : i1
    scf.if %word {
      %c_plus_1000 = arith.addi %c, %c1000_i32 : i32
      %c_index = arith.index_cast %c : i32 to index
      memref.store %c_plus_1000, %table[%c_index] : memref<?xi32>
    }
  }
  return
}

func.func @kernel_range(%first: i32, %end: i32) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1_i32 = arith.constant 1 : i32
  %c65_i32 = arith.constant 65 : i32
  %c90_i32 = arith.constant 90 : i32
  %c97_i32 = arith.constant 97 : i32
  %c122_i32 = arith.constant 122 : i32
  %c48_i32 = arith.constant 48 : i32
  %c57_i32 = arith.constant 57 : i32
  %c95_i32 = arith.constant 95 : i32
  %true = arith.constant true
  %cm1_i64 = arith.constant -1 : i64
  %c31_i64 = arith.constant 31 : i64
  %h_out = scf.for %c = %first to %end step %c1_i32 iter_args(%h_in = %c1_i64) -> (i64) : i32 {
    %c_ge_65 = arith.cmpi sge, %c, %c65_i32 : i32
    %c_le_90 = arith.cmpi sle, %c, %c90_i32 : i32
    %upper = arith.andi %c_ge_65, %c_le_90 : i1
    %c_ge_97 = arith.cmpi sge, %c, %c97_i32 : i32
    %c_le_122 = arith.cmpi sle, %c, %c122_i32 : i32
    %lower = arith.andi %c_ge_97, %c_le_122 : i1
    %c_ge_48 = arith.cmpi sge, %c, %c48_i32 : i32
    %c_le_57 = arith.cmpi sle, %c, %c57_i32 : i32
    %digit = arith.andi %c_ge_48, %c_le_57 : i1
    %upper_or_lower = arith.ori %upper, %lower : i1
    %upper_or_lower_or_digit = arith.ori %upper_or_lower, %digit : i1
    %c_eq_95 = arith.cmpi eq, %c, %c95_i32 : i32
    %word = arith.ori %upper_or_lower_or_digit, %c_eq_95 : i1
    %not_word = arith.xori %word, %true : i1
    %h_joined = scf.if %not_word -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %cm1_i64 : i64
      scf.yield %h_next : i64
    } else {
      %c_i64 = arith.extsi %c : i32 to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %c_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func private @fill_1d_i32(%buf: memref<?xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?xi32>
  scf.for %i = %c0 to %size step %c1 {
    %seed = arith.muli %i, %c7919 : index
    %seed_rem_1009 = arith.remsi %seed, %c1009 : index
    %noise = arith.subi %seed_rem_1009, %c504 : index
    %noise_i32 = arith.index_cast %noise : index to i32
    memref.store %noise_i32, %buf[%i] : memref<?xi32>
  }
  return
}

func.func private @checksum_1d_i32(%buf: memref<?xi32>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?xi32>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %buf_val = memref.load %buf[%i] : memref<?xi32>
    %buf_val_i64 = arith.extsi %buf_val : i32 to i64
    %h_x31 = arith.muli %h_in, %c31_i64 : i64
    %h_next = arith.addi %h_x31, %buf_val_i64 : i64
    scf.yield %h_next : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c256 = arith.constant 256 : index
  %cm128_i32 = arith.constant -128 : i32
  %c6000_i32 = arith.constant 6000 : i32
  %c95_i32 = arith.constant 95 : i32
  %c96_i32 = arith.constant 96 : i32
  %c57_i32 = arith.constant 57 : i32
  %c66_i32 = arith.constant 66 : i32
  %c91_i32 = arith.constant 91 : i32
  %c122_i32 = arith.constant 122 : i32
  %c48_i32 = arith.constant 48 : i32
  %table = memref.alloc(%c256) : memref<?xi32>
  func.call @fill_1d_i32(%table) : (memref<?xi32>) -> ()
  func.call @kernel_table(%table) : (memref<?xi32>) -> ()
  %table_sum = func.call @checksum_1d_i32(%table) : (memref<?xi32>) -> i64
  vector.print %table_sum : i64
  %result = func.call @kernel_range(%cm128_i32, %c6000_i32) : (i32, i32) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_range(%c95_i32, %c96_i32) : (i32, i32) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_range(%c57_i32, %c66_i32) : (i32, i32) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_range(%c91_i32, %c95_i32) : (i32, i32) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_range(%c122_i32, %c48_i32) : (i32, i32) -> i64
  vector.print %result_5 : i64
  memref.dealloc %table : memref<?xi32>
  return
}
