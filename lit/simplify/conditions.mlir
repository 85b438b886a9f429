// RUN: loopsplit-opt %s --interval-simplify | FileCheck %s

func.func private @use(i1)

// CHECK-LABEL: func @a_square_is_completed_and_keeps_its_flags
// CHECK-SAME:  (%[[N:.+]]: i32, %[[C:.+]]: i32)
// CHECK:       scf.for %[[I:.+]] = %{{.+}} to
// CHECK-NEXT:    %[[D:.+]] = arith.subi %{{.+}}, %{{.+}} overflow<nsw> : i32
// CHECK-NEXT:    %[[SQUARE:.+]] = arith.muli %[[D]], %[[D]] overflow<nsw> : i32
// CHECK-NEXT:    %[[K:.+]] = arith.cmpi slt, %[[SQUARE]], %[[N]]
// CHECK-NEXT:    call @use(%[[K]])
func.func @a_square_is_completed_and_keeps_its_flags(%n: i32, %c: i32) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  scf.for %i = %c0 to %n step %c1 : i32 {
    %ii = arith.muli %i, %i overflow<nsw> : i32
    %twice = arith.addi %c, %c overflow<nsw> : i32
    %cross = arith.muli %twice, %i overflow<nsw> : i32
    %cc = arith.muli %c, %c overflow<nsw> : i32
    %part = arith.subi %ii, %cross overflow<nsw> : i32
    %sum = arith.addi %part, %cc overflow<nsw> : i32
    %k = arith.cmpi slt, %sum, %n : i32
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @a_term_crosses_an_equality
// CHECK-SAME:  (%[[N:.+]]: index, %[[M:.+]]: index)
// CHECK:       affine.for %[[I:.+]] = 0
// CHECK-NEXT:    arith.cmpi eq, %[[I]], %[[M]] : index
func.func @a_term_crosses_an_equality(%n: index, %m: index) {
  affine.for %i = 0 to 100 {
    %left = arith.addi %i, %n : index
    %right = arith.addi %m, %n : index
    %k = arith.cmpi eq, %left, %right : index
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @a_term_that_may_wrap_does_not_cross_an_inequality
// CHECK-COUNT-2: arith.addi
// CHECK-NEXT:  arith.cmpi slt
func.func @a_term_that_may_wrap_does_not_cross_an_inequality(%n: index, %m: index) {
  affine.for %i = 0 to 100 {
    %left = arith.addi %i, %n : index
    %right = arith.addi %m, %n : index
    %k = arith.cmpi slt, %left, %right : index
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @constants_gather_and_the_weaker_bound_goes
// CHECK:       affine.for %[[I:.+]] = 0
// CHECK-NEXT:    %[[SEVEN:.+]] = arith.constant 7 : index
// CHECK-NEXT:    %[[K:.+]] = arith.cmpi slt, %[[I]], %[[SEVEN]]
// CHECK-NEXT:    call @use(%[[K]])
func.func @constants_gather_and_the_weaker_bound_goes() {
  %c3 = arith.constant 3 : index
  %c10 = arith.constant 10 : index
  affine.for %i = 0 to 100 {
    %ahead = arith.addi %i, %c3 : index
    %strong = arith.cmpi slt, %ahead, %c10 : index
    %weak = arith.cmpi sle, %i, %c10 : index
    %k = arith.andi %weak, %strong : i1
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @a_negation_joins_its_comparison
// CHECK:       affine.for
// CHECK-NEXT:    %[[K:.+]] = arith.cmpi sge
// CHECK-NEXT:    call @use(%[[K]])
func.func @a_negation_joins_its_comparison(%n: index) {
  %true = arith.constant true
  affine.for %i = 0 to 100 {
    %less = arith.cmpi slt, %i, %n : index
    %k = arith.xori %less, %true : i1
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @the_loop_decides_the_condition
// CHECK:       affine.for
// CHECK-NEXT:    %[[K:.+]] = arith.constant true
// CHECK-NEXT:    call @use(%[[K]])
func.func @the_loop_decides_the_condition() {
  %c0 = arith.constant 0 : index
  %c20 = arith.constant 20 : index
  %c101 = arith.constant 101 : index
  affine.for %i = 0 to 100 {
    %less = arith.subi %i, %c20 : index
    %product = arith.muli %less, %i : index
    %sum = arith.addi %product, %c101 : index
    %k = arith.cmpi sgt, %sum, %c0 : index
    func.call @use(%k) : (i1) -> ()
  }
  return
}
