// RUN: loopsplit-opt %s | loopsplit-opt | FileCheck %s
// RUN: loopsplit-opt %s --mlir-print-op-generic | loopsplit-opt | FileCheck %s
// RUN: loopsplit-opt %s --emit-bytecode | loopsplit-opt | FileCheck %s

// CHECK-LABEL: func @boxes
// CHECK-SAME:  (%[[C:.+]]: i1, %[[X:.+]]: index, %[[Y:.+]]: i8)
// CHECK-NEXT:  %[[K:.+]] = interval.boxes %[[C]] over (%[[X]], %[[Y]]) [
// CHECK-NEXT:    #interval.box<[1, 9223372036854775807] x [1, 127], true>,
// CHECK-NEXT:    #interval.box<[-9223372036854775808, 0] x [-128, 5], false>,
// CHECK-NEXT:    #interval.box<[1, 10] x [0, 0], unknown>
// CHECK-NEXT:  ] {note} : index, i8
// CHECK-NEXT:  interval.boxes %[[K]] over (%[[X]]) [
// CHECK-NEXT:  ] : index
func.func @boxes(%c: i1, %x: index, %y: i8) -> i1 {
  %k = interval.boxes %c over (%x, %y) [
    #interval.box<[1, 9223372036854775807] x [1, 127], true>,
    #interval.box<[-9223372036854775808, 0] x [-128, 5], false>,
    #interval.box<[1, 10] x [0, 0], unknown>
  ] {note} : index, i8
  %none = interval.boxes %k over (%x) [] : index
  return %none : i1
}
