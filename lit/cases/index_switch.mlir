// scf.index_switch on a shifted index and on a quotient of the index, with gaps between the cases.
// Trap: the default region covers several separate ranges, including negative selectors.

// RUN: %compare %s --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %s --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %s %other-ways
// RUN: %thorough %compare %s %through-plugin

func.func @kernel_points(%lo: index, %hi: index, %origin: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c100_i64 = arith.constant 100 : i64
  %c31_i64 = arith.constant 31 : i64
  %c3 = arith.constant 3 : index
  %cm7_i64 = arith.constant -7 : i64
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %i_minus_origin = arith.subi %i, %origin : index
    %h_joined = scf.index_switch %i_minus_origin -> i64
    case 0 {
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %c100_i64 : i64
      scf.yield %h_next : i64
    }
    case 1 {
      %i_times_3 = arith.muli %i, %c3 : index
      %i_times_3_i64 = arith.index_cast %i_times_3 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_times_3_i64 : i64
      scf.yield %h_next_2 : i64
    }
    case 5 {
      %h_x31_3 = arith.muli %h_in, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %cm7_i64 : i64
      scf.yield %h_next_3 : i64
    }
    default {
      %i_i64 = arith.index_cast %i : index to i64
      %h_x31_4 = arith.muli %h_in, %c31_i64 : i64
      %h_next_4 = arith.addi %h_x31_4, %i_i64 : i64
      scf.yield %h_next_4 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @kernel_bands(%lo: index, %hi: index) -> i64 {
  %c1_i64 = arith.constant 1 : i64
  %c1 = arith.constant 1 : index
  %c500 = arith.constant 500 : index
  %c31_i64 = arith.constant 31 : i64
  %c2 = arith.constant 2 : index
  %h_out = scf.for %i = %lo to %hi step %c1 iter_args(%h_in = %c1_i64) -> (i64) {
    %band = arith.divsi %i, %c500 : index
    %h_joined = scf.index_switch %band -> i64
    case 0 {
      %i_plus_1 = arith.addi %i, %c1 : index
      %i_plus_1_i64 = arith.index_cast %i_plus_1 : index to i64
      %h_x31 = arith.muli %h_in, %c31_i64 : i64
      %h_next = arith.addi %h_x31, %i_plus_1_i64 : i64
      scf.yield %h_next : i64
    }
    case 3 {
      %i_times_2 = arith.muli %i, %c2 : index
      %i_times_2_i64 = arith.index_cast %i_times_2 : index to i64
      %h_x31_2 = arith.muli %h_in, %c31_i64 : i64
      %h_next_2 = arith.addi %h_x31_2, %i_times_2_i64 : i64
      scf.yield %h_next_2 : i64
    }
    default {
      %band_i64 = arith.index_cast %band : index to i64
      %h_x31_3 = arith.muli %h_in, %c31_i64 : i64
      %h_next_3 = arith.addi %h_x31_3, %band_i64 : i64
      scf.yield %h_next_3 : i64
    }
    scf.yield %h_joined : i64
  }
  return %h_out : i64
}

func.func @main() {
  %cm3000 = arith.constant -3000 : index
  %c3000 = arith.constant 3000 : index
  %c40 = arith.constant 40 : index
  %c0 = arith.constant 0 : index
  %c9 = arith.constant 9 : index
  %cm1 = arith.constant -1 : index
  %c8 = arith.constant 8 : index
  %c100 = arith.constant 100 : index
  %c3 = arith.constant 3 : index
  %cm2000 = arith.constant -2000 : index
  %c4000 = arith.constant 4000 : index
  %cm502 = arith.constant -502 : index
  %cm497 = arith.constant -497 : index
  %c1998 = arith.constant 1998 : index
  %c2002 = arith.constant 2002 : index
  %c5 = arith.constant 5 : index
  %result = func.call @kernel_points(%cm3000, %c3000, %c40) : (index, index, index) -> i64
  vector.print %result : i64
  %result_2 = func.call @kernel_points(%c0, %c9, %c0) : (index, index, index) -> i64
  vector.print %result_2 : i64
  %result_3 = func.call @kernel_points(%c0, %c9, %cm1) : (index, index, index) -> i64
  vector.print %result_3 : i64
  %result_4 = func.call @kernel_points(%c0, %c9, %c8) : (index, index, index) -> i64
  vector.print %result_4 : i64
  %result_5 = func.call @kernel_points(%c0, %c9, %c100) : (index, index, index) -> i64
  vector.print %result_5 : i64
  %result_6 = func.call @kernel_points(%c9, %c0, %c3) : (index, index, index) -> i64
  vector.print %result_6 : i64
  %result_7 = func.call @kernel_bands(%cm2000, %c4000) : (index, index) -> i64
  vector.print %result_7 : i64
  %result_8 = func.call @kernel_bands(%cm502, %cm497) : (index, index) -> i64
  vector.print %result_8 : i64
  %result_9 = func.call @kernel_bands(%c1998, %c2002) : (index, index) -> i64
  vector.print %result_9 : i64
  %result_10 = func.call @kernel_bands(%c5, %c5) : (index, index) -> i64
  vector.print %result_10 : i64
  return
}
