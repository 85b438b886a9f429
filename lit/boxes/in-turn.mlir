// Several conditions are split one after another, of any kind of test, and values are carried on.
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=0
// RUN: %compare %s --interval-partition=strategy=boxes --then --cse --canonicalize --emit-bytecode \
// RUN:   --then --interval-lower --tests-left=0

func.func @kernel() -> index {
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  %c20 = arith.constant 20 : index
  %hash = affine.for %i = 0 to 9 iter_args(%outer = %c0) -> index {
    %row = affine.for %j = 1 to 40 step 3 iter_args(%inner = %outer) -> index {
      %clamped = arith.minsi %j, %c20 : index
      %term = affine.if affine_set<(i) : (i - 4 >= 0)>(%i) -> index {
        affine.yield %clamped : index
      } else {
        affine.yield %i : index
      }
      %scaled = arith.muli %inner, %c3 : index
      %next = arith.addi %scaled, %term : index
      affine.yield %next : index
    }
    affine.yield %row : index
  }
  return %hash : index
}

func.func @main() {
  %hash = func.call @kernel() : () -> index
  vector.print %hash : index
  return
}
