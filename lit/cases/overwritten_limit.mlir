// The index is compared with a value loaded from memory that the loop overwrites, directly or through an alias.
// Trap: the load looks loop-invariant because its address is.

// RUN: %compare %s --growth=25 --loopsplit
// RUN: %thorough %compare %s --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_direct(%limit: memref<?xindex>, %n: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c7 = arith.constant 7 : index
  %cm1_i64 = arith.constant -1 : i64
  %h_out = scf.for %i = %c0 to %n step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %current = memref.load %limit[%c0] : memref<?xindex>
    %i_lt_current = arith.cmpi slt, %i, %current : index
    %h_joined = scf.if %i_lt_current -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      %i_plus_7 = arith.addi %i, %c7 : index
      memref.store %i_plus_7, %limit[%c0] : memref<?xindex>
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %cm1_i64 : i64
      scf.yield %h_next_2 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_alias(%limit: memref<?xindex>, %out: memref<?xindex>, %n: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %c31_i64 = arith.constant 31 : i64
  %c40 = arith.constant 40 : index
  %h_out = scf.for %i = %c0 to %n step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %current = memref.load %limit[%c5] : memref<?xindex>
    %i_lt_current = arith.cmpi slt, %i, %current : index
    %h_joined = scf.if %i_lt_current -> (i64) {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_i64 : i64
      scf.yield %h_next : i64
    } else {
      scf.yield %h_in : i64
    }
    %i_times_40 = arith.muli %i, %c40 : index
    memref.store %i_times_40, %out[%i] : memref<?xindex>
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func private @fill_1d_index(%buf: memref<?xindex>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?xindex>
  scf.for %i = %c0 to %size step %c1 {
    %seed = arith.muli %i, %c7919 : index
    %seed_rem_1009 = arith.remsi %seed, %c1009 : index
    %noise = arith.subi %seed_rem_1009, %c504 : index
    memref.store %noise, %buf[%i] : memref<?xindex>
  }
  return
}

func.func private @checksum_1d_index(%buf: memref<?xindex>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?xindex>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %buf_val = memref.load %buf[%i] : memref<?xindex>
    %buf_val_i64 = arith.index_cast %buf_val : index to i64
    %h_x31 = arith.muli %h_in, %c31_i64 : i64
    %h_next = arith.addi %h_x31, %buf_val_i64 : i64
    scf.yield %h_next : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c1000 = arith.constant 1000 : index
  %c1500 = arith.constant 1500 : index
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  %a = memref.alloc(%c1000) : memref<?xindex>
  func.call @fill_1d_index(%a) : (memref<?xindex>) -> ()
  %b = memref.alloc(%c1000) : memref<?xindex>
  func.call @fill_1d_index(%b) : (memref<?xindex>) -> ()
  %result = func.call @kernel_direct(%a, %c1000) : (memref<?xindex>, index) -> i64
  vector.print %result : i64
  %a_sum = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum : i64
  %result_2 = func.call @kernel_direct(%a, %c1500) : (memref<?xindex>, index) -> i64
  vector.print %result_2 : i64
  %a_sum_2 = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum_2 : i64
  %result_3 = func.call @kernel_direct(%a, %c0) : (memref<?xindex>, index) -> i64
  vector.print %result_3 : i64
  %a_sum_3 = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum_3 : i64
  %result_4 = func.call @kernel_alias(%a, %b, %c1000) : (memref<?xindex>, memref<?xindex>, index) -> i64
  vector.print %result_4 : i64
  %a_sum_4 = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum_4 : i64
  %result_5 = func.call @kernel_alias(%a, %a, %c1000) : (memref<?xindex>, memref<?xindex>, index) -> i64
  vector.print %result_5 : i64
  %a_sum_5 = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum_5 : i64
  %result_6 = func.call @kernel_alias(%b, %a, %c4) : (memref<?xindex>, memref<?xindex>, index) -> i64
  vector.print %result_6 : i64
  %a_sum_6 = func.call @checksum_1d_index(%a) : (memref<?xindex>) -> i64
  vector.print %a_sum_6 : i64
  memref.dealloc %a : memref<?xindex>
  memref.dealloc %b : memref<?xindex>
  return
}
