// cf.assert bounds checks on a[i + offset] and a[2*i], as a safe language would emit them; none fails here.
// Trap: a check hoisted for the whole range fires for an empty loop, or for iterations that skip the access.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%a: memref<?xi64>, %lo: index, %hi: index, %offset: index, %half: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %c2 = arith.constant 2 : index
  %size = memref.dim %a, %c0 : memref<?xi64>
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %at = arith.addi %i, %offset : index
    %at_ult_size = arith.cmpi ult, %at, %size : index
    cf.assert %at_ult_size, "shifted index out of bounds"
    %a_val = memref.load %a[%at] : memref<?xi64>
    %h_x31 = arith.muli %h_in, %c31_i64 : i64
    %h_next = arith.addi %h_x31, %a_val : i64
    %i_lt_half = arith.cmpi slt, %i, %half : index
    %h_joined = scf.if %i_lt_half -> (i64) {
      %twice = arith.muli %i, %c2 : index
      %twice_ge_0 = arith.cmpi sge, %twice, %c0 : index
      %twice_lt_size = arith.cmpi slt, %twice, %size : index
      %cond_all = arith.andi %twice_ge_0, %twice_lt_size : i1
      cf.assert %cond_all, "doubled index out of bounds"
      %a_val_2 = memref.load %a[%twice] : memref<?xi64>
      %h_x31_2 = arith.muli %h_next, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %a_val_2 : i64
      scf.yield %h_next_2 : i64
    } else {
      scf.yield %h_next : i64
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

func.func @main() {
  %c6000 = arith.constant 6000 : index
  %c0 = arith.constant 0 : index
  %c3000 = arith.constant 3000 : index
  %c10 = arith.constant 10 : index
  %c5990 = arith.constant 5990 : index
  %c4 = arith.constant 4 : index
  %cm10 = arith.constant -10 : index
  %c9000 = arith.constant 9000 : index
  %c9010 = arith.constant 9010 : index
  %cm9000 = arith.constant -9000 : index
  %c7 = arith.constant 7 : index
  %c99999 = arith.constant 99999 : index
  %c99 = arith.constant 99 : index
  %c9 = arith.constant 9 : index
  %cm9 = arith.constant -9 : index
  %cm99999 = arith.constant -99999 : index
  %a = memref.alloc(%c6000) : memref<?xi64>
  func.call @fill_1d_i64(%a) : (memref<?xi64>) -> ()
  %result = func.call @kernel(%a, %c0, %c6000, %c0, %c3000) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel(%a, %c0, %c10, %c5990, %c4) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel(%a, %cm10, %c0, %c10, %cm10) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel(%a, %c9000, %c9010, %cm9000, %c0) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel(%a, %c7, %c7, %c99999, %c99) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel(%a, %c9, %cm9, %cm99999, %c99) : (memref<?xi64>, index, index, index, index) -> i64
  vector.print %result_6 : i64
  memref.dealloc %a : memref<?xi64>
  return
}
