// An unregistered operation may do anything: it is never moved, dropped or looked into.
// DEFINE: %{split} = loopsplit-opt %s --allow-unregistered-dialect --loopsplit
// RUN: %{split} | FileCheck %s
// RUN: %{split}=strategy=boxes | FileCheck %s

// CHECK-LABEL: func @each_piece_keeps_it
// CHECK:       affine.for %{{.+}} = 0 to 50
// CHECK-NEXT:    "unknown.pure_looking"
// CHECK-NEXT:    "unknown.region"
// CHECK:         "unknown.first_half"
// CHECK:       affine.for %{{.+}} = 50 to 100
// CHECK-NEXT:    "unknown.pure_looking"
// CHECK-NEXT:    "unknown.region"
// CHECK-NOT:     "unknown.first_half"
func.func @each_piece_keeps_it() {
  %c50 = arith.constant 50 : index
  affine.for %i = 0 to 100 {
    %unused = "unknown.pure_looking"() : () -> index
    "unknown.region"() ({
      "unknown.end"(%i) : (index) -> ()
    }) : () -> ()
    %c = arith.cmpi slt, %i, %c50 : index
    scf.if %c { "unknown.first_half"() : () -> () }
  }
  return
}

// CHECK-LABEL: func @it_may_write_the_limit
// CHECK-NEXT:  affine.for
// CHECK-NEXT:    memref.load
// CHECK-NEXT:    arith.cmpi
// CHECK-NOT:   affine.for
func.func @it_may_write_the_limit(%cell: memref<index>) {
  affine.for %i = 0 to 100 {
    %limit = memref.load %cell[] : memref<index>
    %c = arith.cmpi slt, %i, %limit : index
    scf.if %c { "unknown.effect"() : () -> () }
  }
  return
}
