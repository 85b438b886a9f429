// Calls with side effects before, between, inside and after two inner loops; one inner test uses only the outer index.
// Trap: the outer statements must run once per row, even when the inner loops are empty.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func private @record(%log: memref<?xi64>, %tag: index, %value: index) {
  %c16 = arith.constant 16 : index
  %c0 = arith.constant 0 : index
  %c31_i64 = arith.constant 31 : i64
  %value_times_16 = arith.muli %value, %c16 : index
  %entry = arith.addi %value_times_16, %tag : index
  %log_val = memref.load %log[%c0] : memref<?xi64>
  %entry_i64 = arith.index_cast %entry : index to i64
  %log_val_x31 = arith.muli %log_val, %c31_i64 : i64
  %mixed = arith.addi %log_val_x31, %entry_i64 : i64
  memref.store %mixed, %log[%c0] : memref<?xi64>
  return
}

func.func @kernel(%log: memref<?xi64>, %rows: index, %cols: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c5 = arith.constant 5 : index
  %c6 = arith.constant 6 : index
  %c7 = arith.constant 7 : index
  scf.for %i = %c0 to %rows step %c1 {
    func.call @record(%log, %c1, %i) : (memref<?xi64>, index, index) -> ()
    scf.for %j = %c0 to %cols step %c1 {
      %m_minus_i = arith.subi %m, %i : index
      %j_lt_m_minus_i = arith.cmpi slt, %j, %m_minus_i : index
      scf.if %j_lt_m_minus_i {
        func.call @record(%log, %c2, %j) : (memref<?xi64>, index, index) -> ()
      } else {
        func.call @record(%log, %c3, %j) : (memref<?xi64>, index, index) -> ()
      }
    }
    %i_eq_2 = arith.cmpi eq, %i, %c2 : index
    scf.if %i_eq_2 {
      func.call @record(%log, %c4, %i) : (memref<?xi64>, index, index) -> ()
    }
    scf.for %k = %i to %cols step %c1 {
      func.call @record(%log, %c5, %k) : (memref<?xi64>, index, index) -> ()
      %i_ge_3 = arith.cmpi sge, %i, %c3 : index
      scf.if %i_ge_3 {
        func.call @record(%log, %c6, %k) : (memref<?xi64>, index, index) -> ()
      }
    }
    func.call @record(%log, %c7, %i) : (memref<?xi64>, index, index) -> ()
  }
  return
}

func.func private @fill_1d_i64(%buf: memref<?xi64>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?xi64>
  scf.for %i = %c0 to %size step %c1 {
    %seed = arith.muli %i, %c7919 : index
    %seed_rem_1009 = arith.remsi %seed, %c1009 : index
    %noise = arith.subi %seed_rem_1009, %c504 : index
    %noise_i64 = arith.index_cast %noise : index to i64
    memref.store %noise_i64, %buf[%i] : memref<?xi64>
  }
  return
}

func.func private @checksum_1d_i64(%buf: memref<?xi64>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?xi64>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %buf_val = memref.load %buf[%i] : memref<?xi64>
    %h_x31 = arith.muli %h_in, %c31_i64 : i64
    %h_next = arith.addi %h_x31, %buf_val : i64
    scf.yield %h_next : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %c2000 = arith.constant 2000 : index
  %c900 = arith.constant 900 : index
  %c5 = arith.constant 5 : index
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %cm1 = arith.constant -1 : index
  %c9 = arith.constant 9 : index
  %cm2 = arith.constant -2 : index
  %c100 = arith.constant 100 : index
  %log = memref.alloc(%c1) : memref<?xi64>
  func.call @fill_1d_i64(%log) : (memref<?xi64>) -> ()
  func.call @kernel(%log, %c8, %c2000, %c900) : (memref<?xi64>, index, index, index) -> ()
  %log_sum = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum : i64
  func.call @kernel(%log, %c5, %c0, %c3) : (memref<?xi64>, index, index, index) -> ()
  %log_sum_2 = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum_2 : i64
  func.call @kernel(%log, %c5, %c3, %c3) : (memref<?xi64>, index, index, index) -> ()
  %log_sum_3 = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum_3 : i64
  func.call @kernel(%log, %c5, %c4, %cm1) : (memref<?xi64>, index, index, index) -> ()
  %log_sum_4 = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum_4 : i64
  func.call @kernel(%log, %c0, %c9, %c3) : (memref<?xi64>, index, index, index) -> ()
  %log_sum_5 = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum_5 : i64
  func.call @kernel(%log, %c3, %cm2, %c100) : (memref<?xi64>, index, index, index) -> ()
  %log_sum_6 = func.call @checksum_1d_i64(%log) : (memref<?xi64>) -> i64
  vector.print %log_sum_6 : i64
  memref.dealloc %log : memref<?xi64>
  return
}
