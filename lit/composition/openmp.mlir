// The pieces of a parallel loop are parallel loops, so OpenMP shares out each of them.

// RUN: loopsplit-opt %s --loopsplit --convert-scf-to-openmp | FileCheck %s
// RUN: %compare %s --loopsplit --convert-scf-to-openmp --canonicalize \
// RUN:   | FileCheck %s --check-prefix=SUM
// SUM: 70299650

// CHECK-LABEL:   func @kernel
// CHECK-NOT:     scf.for
// CHECK:         omp.wsloop
// CHECK-NOT:     {{scf.for|arith.select}}
// CHECK:         omp.wsloop
// CHECK-NOT:     {{scf.for|arith.select}}
// CHECK:         return
func.func @kernel(%size: index, %edge: index) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arith.constant 70000000 : i64
  %total = scf.parallel (%i) = (%c0) to (%size) step (%c1) init (%start) -> i64 {
    %inside = arith.cmpi slt, %i, %edge : index
    %chosen = arith.select %inside, %i, %c1 : index
    %term = arith.index_cast %chosen : index to i64
    scf.reduce(%term : i64) {
    ^bb0(%left: i64, %right: i64):
      %sum = arith.addi %left, %right : i64
      scf.reduce.return %sum : i64
    }
  }
  return %total : i64
}

func.func @main() {
  %size = arith.constant 55700 : index
  %edge = arith.constant 700 : index
  %total = call @kernel(%size, %edge) : (index, index) -> i64
  vector.print %total : i64
  return
}
