// A loop that sums over a run-time number of dilated taps is a window.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%n: index, %taps: index, %dilation: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %x = %c0 to %n step %c1 {
    %sum = scf.for %k = %c0 to %taps step %c1 iter_args(%so_far = %c0) -> index {
      %reach = arith.muli %k, %dilation : index
      %at = arith.addi %x, %reach : index
      %is_inside = arith.cmpi ult, %at, %n : index
      %term = arith.select %is_inside, %at, %c1 : index
      %next = arith.addi %so_far, %term : index
      scf.yield %next : index
    }
    vector.print %sum : index
  }
  return
}

func.func @main() {
  %cm4 = arith.constant -4 : index
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %c5 = arith.constant 5 : index
  %c4000 = arith.constant 4000 : index
  %c4611686018427387904 = arith.constant 4611686018427387904 : index
  func.call @kernel(%c4000, %c3, %c2) : (index, index, index) -> ()
  func.call @kernel(%c4000, %c3, %cm4) : (index, index, index) -> ()
  func.call @kernel(%c5, %c3, %c4611686018427387904) : (index, index, index) -> ()
  func.call @kernel(%c5, %c0, %c1) : (index, index, index) -> ()
  return
}
