// A piece that ends before its first whole period leaves the next piece on the grid.
// RUN: %compare %s --loopsplit

func.func @kernel_0(%p2: i8, %p5: i8) -> i64 {
  %c0_i8 = arith.constant 0 : i8
  %c1000003_i64 = arith.constant 1000003 : i64
  %c1_i64 = arith.constant 1 : i64
  %c3_i8 = arith.constant 3 : i8
  %c5_i8 = arith.constant 5 : i8
  %v1 = scf.for %v2 = %c0_i8 to %p5 step %c3_i8 iter_args(%v3 = %c1_i64) -> (i64) : i8 {
    %v5 = arith.addi %p2, %v2 : i8
    %v6 = arith.remui %v5, %c5_i8 : i8
    %v7 = arith.index_cast %v6 : i8 to index
    %v4 = scf.index_switch %v7 -> i64 case 0 {
      scf.yield %v3 : i64
    } case 1 {
      scf.yield %v3 : i64
    } case 2 {
      scf.yield %v3 : i64
    } default {
      %v8 = arith.muli %v3, %c1000003_i64 : i64
      scf.yield %v8 : i64
    }
    scf.yield %v4 : i64
  }
  return %v1 : i64
}

func.func @main() {
  %k0_0_p2 = arith.constant -8 : i8
  %k0_0_p5 = arith.constant 59 : i8
  %k0_0 = call @kernel_0(%k0_0_p2, %k0_0_p5) : (i8, i8) -> i64
  call @finish(%k0_0) : (i64) -> ()
  return
}

func.func @finish(%result: i64) {
  vector.print %result : i64
  vector.print str "end\n"
  return
}
