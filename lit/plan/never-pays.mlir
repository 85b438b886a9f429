// A split that pays under no budget is not blamed on the budget.
// DEFINE: %{flags} = %s --remarks-filter=loopsplit -o /dev/null
// RUN: loopsplit-opt %{flags} --loopsplit='target=x86_64-linux-gnu max-growth=1' 2>&1 | FileCheck %s
// RUN: loopsplit-opt %{flags} --loopsplit='target=x86_64-linux-gnu max-growth=100' 2>&1 | FileCheck %s

// CHECK-NOT: max-growth
// CHECK:     splitting here would cost more than the test does
// CHECK-NOT: max-growth
func.func private @work(index)

func.func @search_for_twelve_iterations(%limit: f32) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c12 = arith.constant 12 : index
  scf.for %i = %c0 to %c12 step %c1 {
    %narrow = arith.index_cast %i : index to i32
    %x = arith.sitofp %narrow : i32 to f32
    %below = arith.cmpf olt, %x, %limit : f32
    scf.if %below { func.call @work(%i) : (index) -> () }
  }
  return
}
