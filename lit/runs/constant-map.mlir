// An operation with no operands may be all that a test is made of.
// RUN: %compare %s --loopsplit=target=x86_64-linux-gnu:haswell

func.func @kernel() -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arith.constant 281 : index
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %true = arith.constant true
  %last:2 = scf.for %i = %c0 to %n step %c1 iter_args(%kept = %one, %state = %c0) -> (i64, index) {
    %is_natural = arith.cmpi sge, %state, %c0 : index
    %clears = scf.if %is_natural -> i1 {
      scf.yield %true : i1
    } else {
      %most = affine.max affine_map<() -> (0, 0)>()
      %is_positive = arith.cmpi sgt, %most, %c0 : index
      scf.yield %is_positive : i1
    }
    %next = scf.if %clears -> i64 {
      scf.yield %zero : i64
    } else {
      scf.yield %kept : i64
    }
    scf.yield %next, %c0 : i64, index
  }
  return %last#0 : i64
}

func.func @main() {
  %result = call @kernel() : () -> i64
  vector.print %result : i64
  return
}
