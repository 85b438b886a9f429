// A linear value whose slope is too wide to bound still wraps, and needs its guard.
// RUN: %compare %s --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%lo: i64, %hi: i64, %a: i64, %b: i64) {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %slope = arith.muli %a, %b : i64
  scf.for %i = %lo to %hi step %c1 : i64 {
    %first = arith.muli %i, %a : i64
    %second = arith.muli %i, %slope : i64
    %both = arith.muli %first, %b : i64
    %value = arith.addi %both, %second : i64
    %c = arith.cmpi slt, %value, %c0 : i64
    scf.if %c { vector.print %i : i64 }
    %d = arith.cmpi slt, %second, %c0 : i64
    scf.if %d { vector.print %second : i64 }
  }
  return
}

func.func @main() {
  %lo = arith.constant -20 : i64
  %hi = arith.constant 20 : i64
  %small = arith.constant 3 : i64
  %large = arith.constant 1000000000000000000 : i64
  func.call @kernel(%lo, %hi, %small, %small) : (i64, i64, i64, i64) -> ()
  func.call @kernel(%lo, %hi, %small, %large) : (i64, i64, i64, i64) -> ()
  func.call @kernel(%lo, %hi, %large, %large) : (i64, i64, i64, i64) -> ()
  return
}
