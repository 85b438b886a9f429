// Tiling by a size that does not divide the extent leaves an affine.min in every tile, and the
// payload has a test of its own. Both go.

// RUN: mlir-opt %s --transform-interpreter --convert-linalg-to-loops --canonicalize \
// RUN:   | sed '/module attributes {transform/,/^  }/d' > %t
// RUN: FileCheck %s < %t
// RUN: %compare %t --tests-left=10 --loopsplit | FileCheck %s --check-prefix=SUM
// CHECK: affine.min
// CHECK: arith.select
// SUM:   250014

func.func @kernel(%data: memref<?xf64>, %edge: index) {
  linalg.generic {indexing_maps = [affine_map<(i) -> (i)>], iterator_types = ["parallel"]}
      outs(%data : memref<?xf64>) {
  ^bb0(%old: f64):
    %i = linalg.index 0 : index
    %inside = arith.cmpi sge, %i, %edge : index
    %low = arith.constant 2.0 : f64
    %high = arith.constant 25.0 : f64
    %new = arith.select %inside, %high, %low : f64
    linalg.yield %new : f64
  }
  return
}

func.func @main() {
  %size = arith.constant 10007 : index
  %edge = arith.constant 7 : index
  %zero = arith.constant 0.0 : f64
  %data = memref.alloc(%size) : memref<?xf64>
  call @kernel(%data, %edge) : (memref<?xf64>, index) -> ()
  %total = affine.for %i = 0 to %size iter_args(%sum = %zero) -> f64 {
    %value = affine.load %data[%i] : memref<?xf64>
    %next = arith.addf %sum, %value : f64
    affine.yield %next : f64
  }
  vector.print %total : f64
  return
}

module attributes {transform.with_named_sequence} {
  transform.named_sequence @__transform_main(%root: !transform.any_op {transform.readonly}) {
    %generic = transform.structured.match ops {["linalg.generic"]} in %root
      : (!transform.any_op) -> !transform.any_op
    %tiled, %loop = transform.structured.tile_using_for %generic tile_sizes [64]
      : (!transform.any_op) -> (!transform.any_op, !transform.any_op)
    transform.yield
  }
}
