// Lowering works from the annotations alone: these are on a condition that no analysis could read.
// RUN: loopsplit-opt %s --interval-lower | FileCheck %s --implicit-check-not=interval.

func.func private @oracle(index) -> i1
func.func private @left()
func.func private @right()

// CHECK-LABEL: func @pieces_meet_at_the_cut
// CHECK:       scf.for %{{.+}} = %{{.+}} to %[[CUT:.+]] step
// CHECK-NOT:   scf.if
// CHECK:         call @left
// CHECK:       scf.for %{{.+}} = %[[CUT]] to
// CHECK-NOT:   scf.if
// CHECK:         call @right
func.func @pieces_meet_at_the_cut(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = func.call @oracle(%i) : (index) -> i1
    %k = interval.piecewise %c along %i [true, %m, false] : index
    scf.if %k { func.call @left() : () -> () } else { func.call @right() : () -> () }
  }
  return
}

// CHECK-LABEL: func @an_unknown_piece_keeps_its_test
// CHECK:       affine.for %{{.+}} = 0 to 10
// CHECK:         scf.if
// CHECK:       affine.for %{{.+}} = 10 to 100
// CHECK-NOT:   scf.if
func.func @an_unknown_piece_keeps_its_test() {
  %c10 = arith.constant 10 : index
  affine.for %i = 0 to 100 {
    %c = func.call @oracle(%i) : (index) -> i1
    %k = interval.piecewise %c along %i [unknown, %c10, true] : index
    scf.if %k { func.call @left() : () -> () }
  }
  return
}

// CHECK-LABEL: func @a_guard_leads_to_the_original_loop
// CHECK:       scf.if
// CHECK-NEXT:    affine.for
// CHECK-NOT:       scf.if
// CHECK:       } else {
// CHECK-NEXT:    affine.for
// CHECK:           scf.if
func.func @a_guard_leads_to_the_original_loop(%ok: i1) {
  affine.for %i = 0 to 100 {
    %c = func.call @oracle(%i) : (index) -> i1
    %k = interval.piecewise %c along %i [true] if %ok : index
    scf.if %k { func.call @left() : () -> () }
  }
  return
}

// CHECK-LABEL: func @a_period_is_unrolled
// CHECK:       affine.for %{{.+}} = 0 to 100 step 2
// CHECK-NOT:     scf.if
// CHECK:         call @left
// CHECK-NOT:     scf.if
// CHECK:         call @right
func.func @a_period_is_unrolled() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  affine.for %i = 0 to 100 {
    %c = func.call @oracle(%i) : (index) -> i1
    %k = interval.piecewise %c along %i every %c2 from %c0 [true, %c1, false] : index
    scf.if %k { func.call @left() : () -> () } else { func.call @right() : () -> () }
  }
  return
}

// CHECK-LABEL: func @a_fact_along_no_index_is_dropped
// CHECK-NEXT:  %[[C:.+]] = call @oracle
// CHECK-NEXT:  return %[[C]]
func.func @a_fact_along_no_index_is_dropped(%i: index) -> i1 {
  %c = func.call @oracle(%i) : (index) -> i1
  %k = interval.piecewise %c along %i [true] : index
  return %k : i1
}
