// An affine.min over the result of another does not compute that one again.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  scf.for %i = %c0 to %n step %c8 {
    %start = affine.max affine_map<(i) -> (0, i - 3)>(%i)
    %size = affine.min affine_map<(start) -> (1000 - start, 8)>(%start)
    vector.print %size : index
  }
  return
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %c4000 = arith.constant 4000 : index
  func.call @kernel(%c4000) : (index) -> ()
  func.call @kernel(%c1) : (index) -> ()
  return
}
