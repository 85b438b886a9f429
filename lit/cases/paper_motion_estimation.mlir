// Block matching six loops deep, with two tests that each are an || of four range checks on sums of indices.
// Trap: the loads are out of bounds exactly where the tests say so; the blocks are 1000 wide.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel(%cur: memref<?x?xi32>, %ref: memref<?x?xi32>) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c0_i32 = arith.constant 0 : i32
  %c1000 = arith.constant 1000 : index
  %c1899 = arith.constant 1899 : index
  %c40 = arith.constant 40 : index
  %c128_i32 = arith.constant 128 : i32
  %c3_i32 = arith.constant 3 : i32
  %c31_i64 = arith.constant 31 : i64
  %h_out = scf.for %bx = %c0 to %c3 step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %h_out_2 = scf.for %by = %c0 to %c2 step %c1 iter_args(%h_in_2 = %h_in) -> (i64) {
      %h_out_3 = scf.for %vx = %c0 to %c3 step %c1 iter_args(%h_in_3 = %h_in_2) -> (i64) {
        %h_out_4 = scf.for %vy = %c0 to %c3 step %c1 iter_args(%h_in_4 = %h_in_3) -> (i64) {
          %cost_out = scf.for %px = %c0 to %c2 step %c1 iter_args(%cost_in = %c0_i32) -> (i32) {
            %cost_out_2 = scf.for %py = %c0 to %c1000 step %c1 iter_args(%cost_in_2 = %cost_in) -> (i32) {
              %bx_times_2 = arith.muli %c2, %bx : index
              %bx_times_2_plus_px = arith.addi %bx_times_2, %px : index
              %x3 = arith.subi %bx_times_2_plus_px, %c1 : index
              %by_times_1000 = arith.muli %c1000, %by : index
              %by_times_1000_plus_py = arith.addi %by_times_1000, %py : index
              %y3 = arith.subi %by_times_1000_plus_py, %c3 : index
              %x3_lt_0 = arith.cmpi slt, %x3, %c0 : index
              %x3_gt_3 = arith.cmpi sgt, %x3, %c3 : index
              %x3_lt_0_or_x3_gt_3 = arith.ori %x3_lt_0, %x3_gt_3 : i1
              %y3_lt_0 = arith.cmpi slt, %y3, %c0 : index
              %cur_outside_any = arith.ori %x3_lt_0_or_x3_gt_3, %y3_lt_0 : i1
              %y3_gt_1899 = arith.cmpi sgt, %y3, %c1899 : index
              %cur_outside = arith.ori %cur_outside_any, %y3_gt_1899 : i1
              %p = scf.if %cur_outside -> (i32) {
                scf.yield %c0_i32 : i32
              } else {
                %p_2 = memref.load %cur[%x3, %y3] : memref<?x?xi32>
                scf.yield %p_2 : i32
              }
              %x3_plus_vx = arith.addi %x3, %vx : index
              %x4 = arith.subi %x3_plus_vx, %c1 : index
              %vy_times_40 = arith.muli %vy, %c40 : index
              %y3_plus_vy_times_40 = arith.addi %y3, %vy_times_40 : index
              %y4 = arith.subi %y3_plus_vy_times_40, %c40 : index
              %x4_lt_0 = arith.cmpi slt, %x4, %c0 : index
              %x4_gt_3 = arith.cmpi sgt, %x4, %c3 : index
              %x4_lt_0_or_x4_gt_3 = arith.ori %x4_lt_0, %x4_gt_3 : i1
              %y4_lt_0 = arith.cmpi slt, %y4, %c0 : index
              %ref_outside_any = arith.ori %x4_lt_0_or_x4_gt_3, %y4_lt_0 : i1
              %y4_gt_1899 = arith.cmpi sgt, %y4, %c1899 : index
              %ref_outside = arith.ori %ref_outside_any, %y4_gt_1899 : i1
              %q = scf.if %ref_outside -> (i32) {
                scf.yield %c128_i32 : i32
              } else {
                %q_2 = memref.load %ref[%x4, %y4] : memref<?x?xi32>
                scf.yield %q_2 : i32
              }
              %err = arith.subi %p, %q : i32
              %cost_times_3 = arith.muli %cost_in_2, %c3_i32 : i32
              %err_sq = arith.muli %err, %err : i32
              %cost_next = arith.addi %cost_times_3, %err_sq : i32
              scf.yield %cost_next : i32
            }
            scf.yield %cost_out_2 : i32
          }
          %cost_i64 = arith.extsi %cost_out : i32 to i64
          %h_x31 = arith.muli %h_in_4, %c31_i64 : i64
          %h_next = arith.addi %h_x31, %cost_i64 : i64
          scf.yield %h_next : i64
        }
        scf.yield %h_out_4 : i64
      }
      scf.yield %h_out_3 : i64
    }
    scf.yield %h_out_2 : i64
  }
  return %h_out : i64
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

func.func @main() {
  %c4 = arith.constant 4 : index
  %c1900 = arith.constant 1900 : index
  %cur = memref.alloc(%c4, %c1900) : memref<?x?xi32>
  func.call @fill_2d_i32(%cur) : (memref<?x?xi32>) -> ()
  %ref = memref.alloc(%c4, %c1900) : memref<?x?xi32>
  func.call @fill_2d_i32(%ref) : (memref<?x?xi32>) -> ()
  %result = func.call @kernel(%cur, %ref) : (memref<?x?xi32>, memref<?x?xi32>) -> i64
  vector.print %result : i64
  memref.dealloc %cur : memref<?x?xi32>
  memref.dealloc %ref : memref<?x?xi32>
  return
}
