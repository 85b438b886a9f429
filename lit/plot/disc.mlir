// The picture in the README is what the pass draws, and drawing changes no IR.
// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %s '--interval-plot=directory=%t strategy=boxes max-boxes=64' | diff %t.before -
// RUN: diff %t/disc.0.svg %root/docs/disc.svg

// Cuts leave nothing unknown, and are true on the middle row from 33 to 159.
// RUN: loopsplit-opt %s --interval-partition --interval-plot=directory=%t -o /dev/null
// RUN: FileCheck %s --implicit-check-not='class="unknown"' < %t/disc.0.svg
// CHECK: <rect class="true" x="66" y="170" width="254" height="46"

func.func @disc(%image: memref<192x192xi8>) {
  %centre = arith.constant 96 : index
  %limit = arith.constant 4096 : index
  %white = arith.constant 255 : i8
  affine.for %y = 0 to 192 {
    affine.for %x = 0 to 192 {
      %dx = arith.subi %x, %centre : index
      %dy = arith.subi %y, %centre : index
      %dx2 = arith.muli %dx, %dx : index
      %dy2 = arith.muli %dy, %dy : index
      %distance2 = arith.addi %dx2, %dy2 : index
      %inside = arith.cmpi slt, %distance2, %limit : index loc("inside")
      scf.if %inside {
        affine.store %white, %image[%y, %x] : memref<192x192xi8>
      }
    } loc("x")
  } loc("y")
  return
}
