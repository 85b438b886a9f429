// A loop that carries a tensor splits before bufferization and after it, and gains no copy.

// DEFINE: %{bufferize} = --one-shot-bufferize=bufferize-function-boundaries
// RUN: %compare %s --tests-left=5 --loopsplit %{bufferize}
// RUN: %compare %s --tests-left=5 %{bufferize} --canonicalize --loopsplit
// RUN: loopsplit-opt %s --loopsplit %{bufferize} --canonicalize | FileCheck %s

// CHECK-LABEL: func @kernel
// CHECK-NOT:   memref.{{alloc|copy}}
// CHECK-LABEL: func @main
func.func @kernel(%data: tensor<?xi64>, %edge: index) -> tensor<?xi64> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %size = tensor.dim %data, %c0 : tensor<?xi64>
  %result = scf.for %i = %c0 to %size step %c1 iter_args(%sums = %data) -> tensor<?xi64> {
    %own = tensor.extract %sums[%i] : tensor<?xi64>
    %inside = arith.cmpi sge, %i, %edge : index
    %sum = scf.if %inside -> i64 {
      %earlier = arith.subi %i, %edge : index
      %other = tensor.extract %sums[%earlier] : tensor<?xi64>
      %both = arith.addi %own, %other : i64
      scf.yield %both : i64
    } else {
      scf.yield %own : i64
    }
    %next = tensor.insert %sum into %sums[%i] : tensor<?xi64>
    scf.yield %next : tensor<?xi64>
  }
  return %result : tensor<?xi64>
}

func.func @main() {
  %size = arith.constant 1000 : index
  %last = arith.constant 999 : index
  %edge = arith.constant 3 : index
  %data = tensor.generate %size {
  ^bb0(%i: index):
    %value = arith.index_cast %i : index to i64
    tensor.yield %value : i64
  } : tensor<?xi64>
  %sums = call @kernel(%data, %edge) : (tensor<?xi64>, index) -> tensor<?xi64>
  %sum = tensor.extract %sums[%last] : tensor<?xi64>
  vector.print %sum : i64
  return
}
