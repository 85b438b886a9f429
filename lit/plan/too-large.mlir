// A test that a larger budget would remove is refused for its size, with the figures. The outer
// loop has a fact about it too, which is refused for another reason.
// DEFINE: %{flags} = %s --remarks-filter=loopsplit -o /dev/null
// RUN: loopsplit-opt %{flags} --loopsplit='target=x86_64-linux-gnu max-growth=3' 2>&1 \
// RUN:   | FileCheck %s --check-prefix=TIGHT --implicit-check-not='would cost more'
// RUN: loopsplit-opt %{flags} --loopsplit='target=x86_64-linux-gnu max-growth=100' 2>&1 \
// RUN:   | FileCheck %s --check-prefix=AMPLE --implicit-check-not=Missed

// TIGHT: raise max-growth (they need {{[0-9]+}} operations, and {{[0-9]+}} are allowed)
// AMPLE: removed the test
func.func @interior(%a: memref<?x?xi64>, %rows: index, %cols: index) {
  %c3 = arith.constant 3 : i64
  affine.parallel (%i, %j) = (0, 0) to (symbol(%rows), symbol(%cols)) {
    affine.if affine_set<(i, j)[cols] : (i - 1 >= 0, j - 1 >= 0, cols - j - 2 >= 0)>(%i, %j)[%cols] {
      %old = affine.load %a[%i, %j] : memref<?x?xi64>
      %triple = arith.muli %old, %c3 : i64
      %new = arith.addi %triple, %c3 : i64
      affine.store %new, %a[%i, %j] : memref<?x?xi64>
    } else {
      %old = affine.load %a[%i, %j] : memref<?x?xi64>
      %new = arith.subi %old, %c3 : i64
      affine.store %new, %a[%i, %j] : memref<?x?xi64>
    }
  }
  return
}
