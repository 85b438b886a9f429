// print-plan writes each plan to standard error, and changes nothing else.
// RUN: loopsplit-opt %s --interval-partition --interval-lower=print-plan=true 2> %t.plan > %t.with
// RUN: loopsplit-opt %s --interval-partition --interval-lower | diff - %t.with
// RUN: FileCheck %s < %t.plan

// CHECK:      i1 in 0..p0: gain {{[0-9.]+}}, size {{[0-9]+}} to {{[0-9]+}}
// CHECK-NEXT:   0..[[CUT:.+]]: copy [true], size 3, 50.0% of iterations
// CHECK-NEXT:   [[CUT]]..p0: copy [false], size 2, 50.0% of iterations
func.func private @work(index)

func.func @halves(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = arith.cmpi slt, %i, %m : index
    scf.if %c { func.call @work(%i) : (index) -> () }
  }
  return
}
