// The first half of a range is summed and the rest is subtracted: «première moitié».
func.func @kernel(%n: index, %half: index) -> index {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %total = scf.for %i = %c0 to %n step %c1 iter_args(%sum = %c0) -> index {
    %early = arith.cmpi slt, %i, %half : index
    %next = scf.if %early -> index {
      %more = arith.addi %sum, %i : index
      scf.yield %more : index
    } else {
      %less = arith.subi %sum, %i : index
      scf.yield %less : index
    }
    scf.yield %next : index
  }
  return %total : index
}

func.func @main() {
  %n = arith.constant 1000 : index
  %half = arith.constant 800 : index
  %total = call @kernel(%n, %half) : (index, index) -> index
  vector.print %total : index
  return
}
