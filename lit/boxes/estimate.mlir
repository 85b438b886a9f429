// With run-time bounds, boxes cover the estimate, and the original code handles the rest.
// RUN: loopsplit-opt %s --interval-partition=strategy=boxes --remarks-filter=loopsplit 2>%t.remarks \
// RUN:   | FileCheck %s
// RUN: FileCheck %s --check-prefix=REMARK < %t.remarks
// RUN: %compare %s --loopsplit=strategy=boxes

// CHECK-LABEL: func @kernel_estimated
// CHECK:       interval.boxes
// CHECK-NEXT:    #interval.box<[0, 9], true>,
// CHECK-NEXT:    #interval.box<[10, 63], false>
// CHECK-NEXT:  ]
func.func @kernel_estimated(%lo: i32, %hi: i32, %step: i32) {
  %c100 = arith.constant 100 : i32
  scf.for %i = %lo to %hi step %step : i32 {
    %square = arith.muli %i, %i : i32
    %is_near = arith.cmpi slt, %square, %c100 : i32
    scf.if %is_near {
      vector.print %i : i32
    } else {
      vector.print %square : i32
    }
  } {interval.estimate = array<i64: 0, 64>}
  return
}

// CHECK-LABEL: func @a_run_time_limit
// CHECK-NOT:   interval.boxes
// REMARK:      boxes decide too little of the space; {{.*}} interval.estimate
func.func @a_run_time_limit(%lo: i32, %hi: i32, %step: i32) {
  scf.for %i = %lo to %hi step %step : i32 {
    %square = arith.muli %i, %i : i32
    %is_near = arith.cmpi slt, %square, %step : i32
    vector.print %is_near : i1
  }
  return
}

func.func @main() {
  %c1 = arith.constant 1 : i32
  %c7 = arith.constant 7 : i32
  %c12 = arith.constant 12 : i32
  %c90 = arith.constant 90 : i32
  %cm20 = arith.constant -20 : i32
  %wraps = arith.constant 46335 : i32
  %past = arith.constant 46345 : i32
  func.call @kernel_estimated(%c7, %c12, %c1) : (i32, i32, i32) -> ()
  func.call @kernel_estimated(%cm20, %c90, %c1) : (i32, i32, i32) -> ()
  func.call @kernel_estimated(%cm20, %c90, %c7) : (i32, i32, i32) -> ()
  func.call @kernel_estimated(%c90, %c7, %c1) : (i32, i32, i32) -> ()
  func.call @kernel_estimated(%wraps, %past, %c1) : (i32, i32, i32) -> ()
  return
}
