// Sums a window of the indices. With 32 bits, `i + 2147483600` wraps at i = 48.
func.func @window(%n: index, %from: index, %shift: index) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %zero = arith.constant 0 : i64
  %sum = scf.for %i = %c0 to %n step %c1 iter_args(%before = %zero) -> i64 {
    %shifted = arith.addi %i, %shift : index
    %inside = arith.cmpi sge, %shifted, %from : index
    %after = scf.if %inside -> i64 {
      %term = arith.index_cast %i : index to i64
      %more = arith.addi %before, %term : i64
      scf.yield %more : i64
    } else {
      scf.yield %before : i64
    }
    scf.yield %after : i64
  }
  return %sum : i64
}

func.func @entry() {
  %c0 = arith.constant 0 : index
  %c10 = arith.constant 10 : index
  %c100 = arith.constant 100 : index
  %large = arith.constant 2147483600 : index
  %plain = func.call @window(%c100, %c10, %c0) : (index, index, index) -> i64
  vector.print %plain : i64
  %wrapping = func.call @window(%c100, %c10, %large) : (index, index, index) -> i64
  vector.print %wrapping : i64
  return
}
