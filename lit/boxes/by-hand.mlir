// Lowering believes the boxes that it is given, and check=true asserts them.
// RUN: loopsplit-opt %s --interval-lower | FileCheck %s --implicit-check-not=interval.
// RUN: loopsplit-opt %s --interval-lower=check=true | FileCheck %s --check-prefix=CHECKED

// CHECKED:      affine.for %{{.+}} = 0 to 4 step 2 {
// CHECKED:        %[[TEST:.+]] = arith.cmpi slt
// CHECKED:        %[[AGREES:.+]] = arith.cmpi eq, %[[TEST]], %true
// CHECKED-NEXT:   cf.assert %[[AGREES]]
// CHECKED-NEXT:   scf.if %[[TEST]]

// CHECK-LABEL: func @what_no_box_holds_keeps_its_test
// CHECK:       affine.for %{{.+}} = 0 to 4 step 2 {
// CHECK-NEXT:    vector.print
// CHECK-NEXT:  }
// CHECK-NEXT:  affine.for %{{.+}} = 4 to 10 step 2 {
// CHECK:         scf.if
func.func @what_no_box_holds_keeps_its_test(%n: index) {
  affine.for %i = 0 to 10 step 2 {
    %is_early = arith.cmpi slt, %i, %n : index
    %k = interval.boxes %is_early over (%i) [#interval.box<[0, 3], true>] : index
    scf.if %k {
      vector.print %i : index
    }
  }
  return
}

// CHECK-LABEL: func @a_fact_that_is_not_over_indices_is_dropped
// CHECK:       affine.for %{{.+}} = 0 to 10 {
// CHECK:         scf.if
// CHECK-NOT:   affine.for
func.func @a_fact_that_is_not_over_indices_is_dropped(%n: index) {
  affine.for %i = 0 to 10 {
    %next = affine.apply affine_map<(i) -> (i + 1)>(%i)
    %is_early = arith.cmpi slt, %next, %n : index
    %k = interval.boxes %is_early over (%next) [#interval.box<[1, 2], true>] : index
    scf.if %k {
      vector.print %i : index
    }
  }
  return
}
