// An scf.while that is not split stays exactly as it was, and a remark says why.
// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %s --loopsplit --remarks-filter=loopsplit 2> %t.remarks | diff %t.before -
// RUN: loopsplit-opt %s --strip-debuginfo --loopsplit | diff %t.before -
// RUN: FileCheck %s < %t.remarks

// CHECK: left as it is: no exit compares a counter
func.func @search(%x: memref<?xi32>, %n: index, %key: i32) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %end = scf.while (%i = %zero) : (index) -> index {
    %value = memref.load %x[%i] : memref<?xi32>
    %goes_on = arith.cmpi ne, %value, %key : i32
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    %next = arith.addi %i, %one : index
    scf.yield %next : index
  }
  return
}

// CHECK: left as it is: it counts, but no other test in it uses its counters
func.func @fill(%x: memref<?xi32>, %n: index, %key: i32) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %end = scf.while (%i = %zero) : (index) -> index {
    %goes_on = arith.cmpi slt, %i, %n : index
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    memref.store %key, %x[%i] : memref<?xi32>
    %next = arith.addi %i, %one : index
    scf.yield %next : index
  }
  return
}

// CHECK: the index goes through an operation that cannot be solved
// CHECK: left as it is: it counts, but none of the tests on its counters would go
func.func @scrambled(%x: memref<?xi32>, %n: index, %key: i32) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %end = scf.while (%i = %zero) : (index) -> index {
    %goes_on = arith.cmpi slt, %i, %n : index
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    %bits = arith.xori %i, %n : index
    %at = arith.maxsi %bits, %one : index
    memref.store %key, %x[%at] : memref<?xi32>
    %next = arith.addi %i, %one : index
    scf.yield %next : index
  }
  return
}

// CHECK: left as it is: it is marked interval.skip
func.func @skipped(%x: memref<?xi32>, %n: index, %key: i32) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %end = scf.while (%i = %zero) : (index) -> index {
    %goes_on = arith.cmpi slt, %i, %n : index
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    %at = arith.maxsi %i, %one : index
    memref.store %key, %x[%at] : memref<?xi32>
    %next = arith.addi %i, %one : index
    scf.yield %next : index
  } attributes {interval.skip}
  return
}

// CHECK: left as it is: it has a barrier
func.func @barrier(%x: memref<?xi32>, %n: index, %key: i32) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %end = scf.while (%i = %zero) : (index) -> index {
    %goes_on = arith.cmpi slt, %i, %n : index
    scf.condition(%goes_on) %i : index
  } do {
  ^bb0(%i: index):
    %at = arith.maxsi %i, %one : index
    memref.store %key, %x[%at] : memref<?xi32>
    gpu.barrier
    %next = arith.addi %i, %one : index
    scf.yield %next : index
  }
  return
}
