// Runs that turn out short are given up, so they cost only a few tests more than the loop had.
// RUN: %compare %s --tests-left=105 --loopsplit

func.func @kernel_cursor(%n: i64, %size: i64) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %end:2 = scf.for %i = %c0_i64 to %n step %c1_i64 iter_args(%hash = %c1_i64, %p = %c0_i64) -> (i64, i64) : i64 {
    %value = arith.addi %p, %c1_i64 : i64
    %is_full = arith.cmpi eq, %value, %size : i64
    %next = arith.select %is_full, %c0_i64, %value : i64
    %mixed = func.call @mix(%hash, %value) : (i64, i64) -> i64
    scf.yield %mixed, %next : i64, i64
  }
  %result = func.call @mix(%end#0, %end#1) : (i64, i64) -> i64
  return %result : i64
}

func.func private @mix(%hash: i64, %value: i64) -> i64 {
  %factor = arith.constant 1000003 : i64
  %scaled = arith.muli %hash, %factor : i64
  %mixed = arith.addi %scaled, %value : i64
  return %mixed : i64
}

func.func @main() {
  %c20000_i64 = arith.constant 20000 : i64
  %c1_i64 = arith.constant 1 : i64
  %c2_i64 = arith.constant 2 : i64
  %r0 = call @kernel_cursor(%c20000_i64, %c1_i64) : (i64, i64) -> i64
  vector.print %r0 : i64
  %r1 = call @kernel_cursor(%c20000_i64, %c2_i64) : (i64, i64) -> i64
  vector.print %r1 : i64
  return
}
