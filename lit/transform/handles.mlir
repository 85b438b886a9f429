// RUN: loopsplit-opt %s --transform-interpreter --split-input-file | FileCheck %s

// A script names the tests to split on. A select stands for its condition.
// CHECK-LABEL: func @kernel
// CHECK:       affine.for %{{.*}} = 0 to 5
// CHECK:       } {inner, other}
// CHECK:       affine.for %{{.*}} = 5 to 100
// CHECK-NEXT:    arith.minsi %{{.*}} {least} : index
// CHECK-NEXT:    affine.store
// CHECK-NEXT:  } {inner, interior}
!op = !transform.any_op

func.func @kernel(%x: memref<?x?xindex>, %a: index) {
  %c5 = arith.constant 5 : index
  affine.for %i = 0 to 100 {
    affine.for %j = 0 to 100 {
      %early = arith.cmpi slt, %j, %c5 : index
      %least = arith.minsi %j, %a {least} : index
      %value = arith.select %early, %i, %least {select} : index
      affine.store %value, %x[%i, %j] : memref<?x?xindex>
    } {inner}
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    %test = transform.structured.match attributes {select} in %root : (!op) -> !op
    %interior, %others = transform.interval.split %loop on %test : (!op, !op) -> (!op, !op)
    transform.annotate %interior "interior" : !op
    transform.annotate %others "other" : !op
    transform.yield
  }
}

// -----

// An inner loop is a nest of its own, and the handle to the loop around it stays valid.
// CHECK-LABEL: func @kernel
// CHECK:       affine.for
// CHECK-NOT:   arith.select
// CHECK:       } {outer, still_there}
!op = !transform.any_op

func.func @kernel(%x: memref<?x?xindex>, %a: index) {
  %c5 = arith.constant 5 : index
  affine.for %i = 0 to 100 {
    affine.for %j = 0 to 100 {
      %early = arith.cmpi slt, %j, %c5 : index
      %least = arith.minsi %j, %a {least} : index
      %value = arith.select %early, %i, %least {select} : index
      affine.store %value, %x[%i, %j] : memref<?x?xindex>
    } {inner}
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %outer = transform.structured.match attributes {outer} in %root : (!op) -> !op
    %loop = transform.structured.match attributes {inner} in %root : (!op) -> !op
    %interior, %others = transform.interval.split %loop : (!op) -> (!op, !op)
    transform.annotate %outer "still_there" : !op
    transform.yield
  }
}

// -----

// The stages run one at a time, with the options of their passes.
// CHECK-LABEL: func @kernel
// CHECK:       cf.assert
// CHECK:       interior
!op = !transform.any_op

func.func @kernel(%x: memref<?x?xindex>, %a: index) {
  %c5 = arith.constant 5 : index
  affine.for %i = 0 to 100 {
    affine.for %j = 0 to 100 {
      %early = arith.cmpi slt, %j, %c5 : index
      %least = arith.minsi %j, %a {least} : index
      %value = arith.select %early, %i, %least {select} : index
      affine.store %value, %x[%i, %j] : memref<?x?xindex>
    } {inner}
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    %annotated = transform.interval.partition %loop {max_growth = 50, egg = false} : (!op) -> !op
    %interior, %others = transform.interval.lower %annotated {check = true} : (!op) -> (!op, !op)
    transform.annotate %interior "interior" : !op
    transform.annotate %others "other" : !op
    transform.yield
  }
}

// -----

// What a split erases outside its nest leaves the handles that had it.
// CHECK-LABEL: func @kernel
// CHECK-NOT:   limit
// CHECK:       return
!op = !transform.any_op

func.func @kernel() {
  %limit = arith.constant {limit} 1000 : index
  affine.for %i = 0 to 100 {
    %c = arith.cmpi slt, %i, %limit : index
    scf.if %c { vector.print %i : index }
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %limit = transform.structured.match attributes {limit} in %root : (!op) -> !op
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    %interior, %others = transform.interval.split %loop : (!op) -> (!op, !op)
    %count = transform.num_associations %limit : (!op) -> !transform.param<i64>
    %none = transform.param.constant 0 : i64 -> !transform.param<i64>
    transform.match.param.cmpi eq %count, %none : !transform.param<i64>
    transform.yield
  }
}
