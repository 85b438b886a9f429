// LLVM is told what cannot wrap, and nothing is moved or deleted on the way.
// RUN: loopsplit-opt %s --loopsplit-to-llvm=target=x86_64-linux-gnu | mlir-translate --mlir-to-llvmir \
// RUN:   | FileCheck %s

// CHECK-LABEL: @steps_and_addresses(
// CHECK:         icmp slt i64
// CHECK:         getelementptr inbounds nuw float, {{.+}} i64 %[[I:[0-9]+]]
// CHECK:         add nsw i64 %[[I]],
// CHECK-NEXT:    br {{.*}} !llvm.loop
func.func @steps_and_addresses(%a: memref<?xf32>, %from: index, %to: index, %step: index, %x: f32) {
  scf.for %i = %from to %to step %step {
    memref.store %x, %a[%i] : memref<?xf32>
  } {loop_annotation = #llvm.loop_annotation<mustProgress = true>}
  return
}

// CHECK-LABEL: @remainder_stays_in_its_loop(
// CHECK-NOT:     srem
// CHECK:         icmp ult i32
// CHECK:         srem
// CHECK:         add nuw i32
func.func @remainder_stays_in_its_loop(%from: i32, %to: i32, %step: i32) -> i32 {
  %last = scf.for unsigned %i = %from to %to step %step iter_args(%x = %from) -> i32 : i32 {
    %remainder = arith.remsi %from, %to : i32
    scf.yield %remainder : i32
  }
  return %last : i32
}

// CHECK-LABEL: @endless_loop_stays(
// CHECK:         br i1
func.func @endless_loop_stays(%again: i1) {
  scf.while : () -> () {
    scf.condition(%again)
  } do {
    scf.yield
  }
  return
}
