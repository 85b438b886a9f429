// The transform dialect runs a pass on the function that it chooses, with options.

// RUN: mlir-opt %plugin %s --transform-interpreter | FileCheck %s
// RUN: loopsplit-opt %s --transform-interpreter | FileCheck %s

// CHECK-LABEL: func @chosen
// CHECK:       scf.for
// CHECK-NOT:   scf.if
func.func @chosen(%data: memref<?xindex>, %first: index, %size: index) attributes {hot} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %size step %c1 {
    %past = arith.cmpi sge, %i, %first : index
    scf.if %past {
      memref.store %i, %data[%i] : memref<?xindex>
    }
  }
  return
}

// CHECK-LABEL: func @other
// CHECK:       scf.for
// CHECK:       scf.if
func.func @other(%data: memref<?xindex>, %first: index, %size: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %size step %c1 {
    %past = arith.cmpi sge, %i, %first : index
    scf.if %past {
      memref.store %i, %data[%i] : memref<?xindex>
    }
  }
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !transform.any_op {transform.readonly}) {
    %hot = transform.structured.match attributes {hot} in %root
      : (!transform.any_op) -> !transform.any_op
    %split = transform.apply_registered_pass "loopsplit" with options = {"max-growth" = 8} to %hot
      : (!transform.any_op) -> !transform.any_op
    transform.yield
  }
}
