// RUN: loopsplit-opt %s | loopsplit-opt | FileCheck %s
// RUN: loopsplit-opt %s --mlir-print-op-generic | loopsplit-opt | FileCheck %s
// RUN: loopsplit-opt %s --emit-bytecode | loopsplit-opt | FileCheck %s

// CHECK-LABEL: func @piecewise
// CHECK-SAME:  (%[[C:.+]]: i1, %[[OK:.+]]: i1, %[[I:.+]]: i32, %[[M:.+]]: i32, %[[W:.+]]: i64)
// CHECK-NEXT:  piecewise %[[C]] along %[[I]] [true] : i32
// CHECK-NEXT:  piecewise %[[C]] along %[[I]] [true, %[[M]], false, %[[M]], unknown] : i32
// CHECK-NEXT:  piecewise %[[C]] along %[[I]] [unknown, %[[W]], true] if %[[OK]] {note} : i32, i64
// CHECK-NEXT:  piecewise %[[C]] along unsigned %[[I]] every %[[M]] from %[[M]] [true, %[[M]], false]
func.func @piecewise(%c: i1, %ok: i1, %i: i32, %m: i32, %wide: i64) {
  %0 = interval.piecewise %c along %i [true] : i32
  %1 = interval.piecewise %c along %i [true, %m, false, %m, unknown] : i32
  %2 = interval.piecewise %c along %i [unknown, %wide, true] if %ok {note} : i32, i64
  %3 = interval.piecewise %c along unsigned %i every %m from %m [true, %m, false] : i32
  return
}

// CHECK-LABEL: func @other_facts
// CHECK-SAME:  (%[[C:.+]]: i1, %[[T:.+]]: i1, %[[I:.+]]: index, %[[J:.+]]: index)
// CHECK-NEXT:  interval.equals %[[C]], %[[T]] along %[[I]] : index
// CHECK-NEXT:  interval.equals %[[C]], %[[T]] along %[[I]] if %[[T]] : index
// CHECK-NEXT:  interval.choice %[[I]] is %[[C]] ? %[[I]] : %[[J]] : index
// CHECK-NEXT:  interval.assume %[[C]]
func.func @other_facts(%c: i1, %twin: i1, %i: index, %j: index) {
  %0 = interval.equals %c, %twin along %i : index
  %1 = interval.equals %c, %twin along %i if %twin : index
  %2 = interval.choice %i is %c ? %i : %j : index
  interval.assume %c
  return
}

// CHECK-LABEL: func @search
// CHECK-SAME:  (%[[LO:.+]]: i64, %[[HI:.+]]: i64)
// CHECK-NEXT:  interval.search %[[LO]] to %[[HI]] : i64 {
// CHECK-NEXT:  ^bb0(%[[X:.+]]: i64):
// CHECK-NEXT:    %[[PAST:.+]] = arith.cmpi sge, %[[X]], %[[LO]]
// CHECK-NEXT:    interval.yield %[[PAST]]
func.func @search(%lo: i64, %hi: i64) {
  %0 = interval.search %lo to %hi : i64 {
  ^bb0(%x: i64):
    %past = arith.cmpi sge, %x, %lo : i64
    interval.yield %past
  }
  return
}

// CHECK-LABEL: func @vectors
// CHECK-SAME:  (%[[M:.+]]: vector<2x4xi1>, %[[C:.+]]: i1, %[[I:.+]]: index, %[[N:.+]]: index)
// CHECK-NEXT:  piecewise %[[M]] along %[[I]] [true, %[[N]], unknown] : index for vector<2x4xi1>
// CHECK-NEXT:  equals %[[M]], %[[C]] along %[[I]] : index for vector<2x4xi1>
// CHECK-NEXT:  choice %[[M]] is %[[C]] ? %[[M]] : %[[M]] : vector<2x4xi1>
// CHECK-NEXT:  fits %[[I]] + 8 <= %[[N]] if %[[C]]
func.func @vectors(%mask: vector<2x4xi1>, %c: i1, %i: index, %n: index) {
  %0 = interval.piecewise %mask along %i [true, %n, unknown] : index for vector<2x4xi1>
  %1 = interval.equals %mask, %c along %i : index for vector<2x4xi1>
  %2 = interval.choice %mask is %c ? %mask : %mask : vector<2x4xi1>
  %3 = interval.fits %i + 8 <= %n if %c
  return
}
