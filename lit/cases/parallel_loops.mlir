// scf.parallel with a reduction, affine.parallel and scf.forall, each with an index test.
// Trap: the reduction's initial value must be counted once, and every cell updated once.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_reduce(%rows: index, %cols: index, %m: index) -> i64 {
  %c1000003_i64 = arith.constant 1000003 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7 = arith.constant 7 : index
  %total_out = scf.parallel (%i, %j) = (%c0, %c0) to (%rows, %cols) step (%c1, %c1) init (%c1000003_i64) -> (i64) {
    %m_plus_i = arith.addi %m, %i : index
    %j_lt_m_plus_i = arith.cmpi slt, %j, %m_plus_i : index
    %weight = scf.if %j_lt_m_plus_i -> (index) {
      %j_sq = arith.muli %j, %j : index
      %weight_2 = arith.addi %j_sq, %i : index
      scf.yield %weight_2 : index
    } else {
      %j_times_7 = arith.muli %j, %c7 : index
      %weight_3 = arith.subi %j_times_7, %i : index
      scf.yield %weight_3 : index
    }
    %weight_i64 = arith.index_cast %weight : index to i64
    scf.reduce(%weight_i64 : i64) {
    ^bb0(%lhs: i64, %rhs: i64):
      %both = arith.addi %lhs, %rhs : i64
      scf.reduce.return %both : i64
    }
  }
  return %total_out : i64
}

func.func @kernel_affine(%a: memref<?x?xi64>, %rows: index, %cols: index) {
  %c3_i64 = arith.constant 3 : i64
  %c1_i64 = arith.constant 1 : i64
  %c11_i64 = arith.constant 11 : i64
  affine.parallel (%i, %j) = (0, 0) to (symbol(%rows), symbol(%cols)) step (1, 1) {
    affine.if affine_set<(i, j)[cols] : (i - 1 >= 0, j - 1 >= 0, cols - j - 2 >= 0)>(%i, %j)[%cols] {
      %a_val = affine.load %a[%i, %j] : memref<?x?xi64>
      %a_val_times_3 = arith.muli %a_val, %c3_i64 : i64
      %a_val_times_3_plus_1 = arith.addi %a_val_times_3, %c1_i64 : i64
      affine.store %a_val_times_3_plus_1, %a[%i, %j] : memref<?x?xi64>
    } else {
      %a_val_2 = affine.load %a[%i, %j] : memref<?x?xi64>
      %a_val_minus_11 = arith.subi %a_val_2, %c11_i64 : i64
      affine.store %a_val_minus_11, %a[%i, %j] : memref<?x?xi64>
    }
  }
  return
}

func.func @kernel_forall(%a: memref<?x?xi64>, %rows: index, %cols: index, %m: index) {
  %c5_i64 = arith.constant 5 : i64
  scf.forall (%i, %j) = (0, 0) to (%rows, %cols) step (1, 1) {
    %j_ge_m = arith.cmpi sge, %j, %m : index
    scf.if %j_ge_m {
      %a_val = memref.load %a[%i, %j] : memref<?x?xi64>
      %a_val_times_5 = arith.muli %a_val, %c5_i64 : i64
      %j_i64 = arith.index_cast %j : index to i64
      %a_val_times_5_plus_j_i64 = arith.addi %a_val_times_5, %j_i64 : i64
      memref.store %a_val_times_5_plus_j_i64, %a[%i, %j] : memref<?x?xi64>
    }
  }
  return
}

func.func private @fill_2d_i64(%buf: memref<?x?xi64>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7919 = arith.constant 7919 : index
  %c613 = arith.constant 613 : index
  %c1009 = arith.constant 1009 : index
  %c504 = arith.constant 504 : index
  %size = memref.dim %buf, %c0 : memref<?x?xi64>
  scf.for %i = %c0 to %size step %c1 {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi64>
    scf.for %j = %c0 to %size_2 step %c1 {
      %i_times_7919 = arith.muli %i, %c7919 : index
      %j_times_613 = arith.muli %j, %c613 : index
      %seed = arith.addi %i_times_7919, %j_times_613 : index
      %seed_rem_1009 = arith.remsi %seed, %c1009 : index
      %noise = arith.subi %seed_rem_1009, %c504 : index
      %noise_i64 = arith.index_cast %noise : index to i64
      memref.store %noise_i64, %buf[%i, %j] : memref<?x?xi64>
    }
  }
  return
}

func.func private @checksum_2d_i64(%buf: memref<?x?xi64>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c31_i64 = arith.constant 31 : i64
  %size = memref.dim %buf, %c0 : memref<?x?xi64>
  %h_out = scf.for %i = %c0 to %size step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %size_2 = memref.dim %buf, %c1 : memref<?x?xi64>
    %h_out_2 = scf.for %j = %c0 to %size_2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %buf_val = memref.load %buf[%i, %j] : memref<?x?xi64>
      %h_x31 = arith.muli %h_in_2, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %buf_val : i64
      scf.yield %h_next : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
}

func.func @main() {
  %c6 = arith.constant 6 : index
  %c2000 = arith.constant 2000 : index
  %c700 = arith.constant 700 : index
  %c3 = arith.constant 3 : index
  %c5 = arith.constant 5 : index
  %cm9 = arith.constant -9 : index
  %c9 = arith.constant 9 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c1 = arith.constant 1 : index
  %c1234 = arith.constant 1234 : index
  %cm1 = arith.constant -1 : index
  %a = memref.alloc(%c6, %c2000) : memref<?x?xi64>
  func.call @fill_2d_i64(%a) : (memref<?x?xi64>) -> ()
  %result = func.call @kernel_reduce(%c6, %c2000, %c700) : (index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_reduce(%c3, %c5, %cm9) : (index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_reduce(%c3, %c5, %c9) : (index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_reduce(%c0, %c5, %c2) : (index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_reduce(%c3, %c0, %c2) : (index, index, index) -> i64
  vector.print %result_5 : i64
  func.call @kernel_affine(%a, %c6, %c2000) : (memref<?x?xi64>, index, index) -> ()
  %a_sum = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum : i64
  func.call @kernel_affine(%a, %c1, %c1) : (memref<?x?xi64>, index, index) -> ()
  %a_sum_2 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_2 : i64
  func.call @kernel_affine(%a, %c3, %c2) : (memref<?x?xi64>, index, index) -> ()
  %a_sum_3 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_3 : i64
  func.call @kernel_affine(%a, %c3, %c0) : (memref<?x?xi64>, index, index) -> ()
  %a_sum_4 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_4 : i64
  func.call @kernel_forall(%a, %c6, %c2000, %c1234) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_5 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_5 : i64
  func.call @kernel_forall(%a, %c2, %c5, %cm1) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_6 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_6 : i64
  func.call @kernel_forall(%a, %c2, %c5, %c5) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_7 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_7 : i64
  func.call @kernel_forall(%a, %c0, %c5, %c1) : (memref<?x?xi64>, index, index, index) -> ()
  %a_sum_8 = func.call @checksum_2d_i64(%a) : (memref<?x?xi64>) -> i64
  vector.print %a_sum_8 : i64
  memref.dealloc %a : memref<?x?xi64>
  return
}
