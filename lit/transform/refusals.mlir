// RUN: loopsplit-opt %s --transform-interpreter --split-input-file --verify-diagnostics | FileCheck %s

!op = !transform.any_op

func.func @on_data(%x: memref<?xindex>) {
  affine.for %i = 0 to 100 {
    %old = affine.load %x[%i] : memref<?xindex>
    // expected-note@below {{may change in the loop}}
    %new = arith.minsi %i, %old : index
    affine.store %new, %x[%i] : memref<?xindex>
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    // expected-error@below {{the nest is not split: the test uses a value that may change}}
    %interior, %others = transform.interval.split %loop : (!op) -> (!op, !op)
    transform.yield
  }
}

// -----

// The failure is silenceable, and the nest is among the others.
// CHECK: } {other, outer}
!op = !transform.any_op

func.func @on_data(%x: memref<?xindex>) {
  affine.for %i = 0 to 100 {
    %old = affine.load %x[%i] : memref<?xindex>
    %new = arith.minsi %i, %old : index
    affine.store %new, %x[%i] : memref<?xindex>
  } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    transform.sequence %root : !op failures(suppress) {
    ^bb0(%inner: !op):
      %loop = transform.structured.match attributes {outer} in %inner : (!op) -> !op
      %interior, %others = transform.interval.split %loop : (!op) -> (!op, !op)
      transform.annotate %interior "interior" : !op
      transform.annotate %others "other" : !op
    }
    transform.yield
  }
}

// -----

!op = !transform.any_op

func.func @plain() {
  // expected-note@below {{no fact}}
  affine.for %i = 0 to 9 { vector.print %i : index } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    // expected-error@below {{the nest is not split: it has no fact to split on}}
    %interior, %others = transform.interval.lower %loop : (!op) -> (!op, !op)
    transform.yield
  }
}

// -----

!op = !transform.any_op

func.func @plain() {
  // expected-note@below {{this is the payload}}
  affine.for %i = 0 to 9 { vector.print %i : index } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    %twice = transform.merge_handles %loop, %loop : !op
    // expected-error@below {{the handle holds a loop twice, or one inside another}}
    %interior, %others = transform.interval.split %twice : (!op) -> (!op, !op)
    transform.yield
  }
}

// -----

!op = !transform.any_op

// expected-note@below {{this is the payload}}
func.func @plain() {
  affine.for %i = 0 to 9 { vector.print %i : index } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %function = transform.structured.match ops{["func.func"]} in %root : (!op) -> !op
    // expected-error@below {{expected a loop of scf or affine}}
    %interior, %others = transform.interval.split %function : (!op) -> (!op, !op)
    transform.yield
  }
}

// -----

!op = !transform.any_op

func.func @plain() {
  affine.for %i = 0 to 9 { vector.print %i : index } {outer}
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !op) {
    %loop = transform.structured.match attributes {outer} in %root : (!op) -> !op
    // expected-error@below {{unknown option 'max-grwoth'}}
    %interior, %others = transform.interval.split %loop {max_grwoth = 3} : (!op) -> (!op, !op)
    transform.yield
  }
}
