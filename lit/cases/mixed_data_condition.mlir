// One condition joins two index tests with a test of loaded data, which has to stay (a third of all tests).
// Trap: the branch may be folded only where the index tests alone decide it.

// RUN: %compare %s --tests-left=45 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=45 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%a: memref<?xi64>, %n: index, %lo: index, %hi: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c0_i64 = arith.constant 0 : i64
  %c31_i64 = arith.constant 31 : i64
  %c7_i64 = arith.constant 7 : i64
  %h_out = scf.for %i = %c0 to %n step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %sample = memref.load %a[%i] : memref<?xi64>
    %positive = arith.cmpi sgt, %sample, %c0_i64 : i64
    %i_ge_lo = arith.cmpi sge, %i, %lo : index
    %i_ge_lo_and_positive = arith.andi %i_ge_lo, %positive : i1
    %i_gt_hi = arith.cmpi sgt, %i, %hi : index
    %keep = arith.ori %i_ge_lo_and_positive, %i_gt_hi : i1
    %h_joined = scf.if %keep -> (i64) {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %sample : i64
      scf.yield %h_next : i64
    } else {
      %c7_minus_sample = arith.subi %c7_i64, %sample : i64
      memref.store %c7_minus_sample, %a[%i] : memref<?xi64>
      scf.yield %h_in : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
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
  %c8000 = arith.constant 8000 : index
  %c500 = arith.constant 500 : index
  %c7000 = arith.constant 7000 : index
  %c20 = arith.constant 20 : index
  %c15 = arith.constant 15 : index
  %c5 = arith.constant 5 : index
  %cm3 = arith.constant -3 : index
  %c100 = arith.constant 100 : index
  %c19 = arith.constant 19 : index
  %c3 = arith.constant 3 : index
  %c30 = arith.constant 30 : index
  %c4 = arith.constant 4 : index
  %c9 = arith.constant 9 : index
  %c0 = arith.constant 0 : index
  %a = memref.alloc(%c8000) : memref<?xi64>
  func.call @fill_1d_i64(%a) : (memref<?xi64>) -> ()
  %result = func.call @kernel(%a, %c8000, %c500, %c7000) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result : i64
  %a_sum = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum : i64
  %result_2 = func.call @kernel(%a, %c20, %c15, %c5) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_2 : i64
  %a_sum_2 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_2 : i64
  %result_3 = func.call @kernel(%a, %c20, %cm3, %c100) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_3 : i64
  %a_sum_3 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_3 : i64
  %result_4 = func.call @kernel(%a, %c20, %c20, %c19) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_4 : i64
  %a_sum_4 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_4 : i64
  %result_5 = func.call @kernel(%a, %c20, %c3, %c30) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_5 : i64
  %a_sum_5 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_5 : i64
  %result_6 = func.call @kernel(%a, %c20, %c4, %c30) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_6 : i64
  %a_sum_6 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_6 : i64
  %result_7 = func.call @kernel(%a, %c20, %c9, %c30) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_7 : i64
  %a_sum_7 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_7 : i64
  %result_8 = func.call @kernel(%a, %c0, %c0, %c0) : (memref<?xi64>, index, index, index) -> i64
  vector.print %result_8 : i64
  %a_sum_8 = func.call @checksum_1d_i64(%a) : (memref<?xi64>) -> i64
  vector.print %a_sum_8 : i64
  memref.dealloc %a : memref<?xi64>
  return
}
