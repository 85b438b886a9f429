// max-growth bounds the code. It travels with the annotations, and goes with them.
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --check-prefix=ALL --implicit-check-not=scf.if
// RUN: loopsplit-opt %s --interval-partition=max-growth=1 > %t.mlir
// RUN: FileCheck %s --check-prefix=STATED < %t.mlir
// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %t.mlir --interval-lower --remarks-filter=loopsplit 2> %t.remarks | diff %t.before -
// RUN: FileCheck %s --check-prefix=REMARK < %t.remarks

// ALL-COUNT-2: scf.for
// STATED:      {interval.max_growth = 1 : i64}
// REMARK:      the copies would exceed the growth budget; raise max-growth
func.func private @work(index)

func.func @halves(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    func.call @work(%i) : (index) -> ()
    %c = arith.cmpi slt, %i, %m : index
    scf.if %c { func.call @work(%m) : (index) -> () }
  }
  return
}
