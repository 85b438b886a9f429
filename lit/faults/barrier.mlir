// All threads must meet at one barrier, so a loop that reaches one through calls stays whole.
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s

gpu.module @device {
  func.func @inner() {
    gpu.barrier
    return
  }
  func.func @outer() {
    func.call @inner() : () -> ()
    return
  }
  // CHECK-LABEL: gpu.func @steps
  // CHECK:       call @outer
  // CHECK-NOT:   call @outer
  gpu.func @steps(%cells: memref<?xf32>, %value: f32) kernel {
    %lane = gpu.lane_id
    affine.for %step = 0 to 64 {
      func.call @outer() : () -> ()
      %is_active = arith.cmpi uge, %step, %lane : index
      scf.if %is_active {
        memref.store %value, %cells[%step] : memref<?xf32>
      }
    }
    gpu.return
  }
}
