// A clamp of the row leaves the loop over columns by itself, so only that loop is cut.
// RUN: loopsplit-opt %s --loopsplit=target=x86_64-linux-gnu:haswell | FileCheck %s

// CHECK-COUNT-3: memref.store
// CHECK-NOT:     memref.store
// CHECK:         } else {
// CHECK:         memref.store
// CHECK-NOT:     memref.store
func.func @blur(%in: memref<?x?xi32>, %out: memref<?x?xi32>, %h: i32, %w: i32) {
  %c-2 = arith.constant -2 : i32
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c3 = arith.constant 3 : i32
  %bottom = arith.subi %h, %c1 overflow<nsw> : i32
  %right = arith.subi %w, %c1 overflow<nsw> : i32
  scf.for %y = %c0 to %h step %c1 : i32 {
    scf.for %x = %c0 to %w step %c1 : i32 {
      %total = scf.for %dy = %c-2 to %c3 step %c1 iter_args(%above = %c0) -> i32 : i32 {
        %with_row = scf.for %dx = %c-2 to %c3 step %c1 iter_args(%sum = %above) -> i32 : i32 {
          %y0 = arith.addi %y, %dy overflow<nsw> : i32
          %y1 = arith.minsi %y0, %bottom : i32
          %y2 = arith.maxsi %y1, %c0 : i32
          %x0 = arith.addi %x, %dx overflow<nsw> : i32
          %x1 = arith.minsi %x0, %right : i32
          %x2 = arith.maxsi %x1, %c0 : i32
          %row = arith.index_cast %y2 : i32 to index
          %column = arith.index_cast %x2 : i32 to index
          %value = memref.load %in[%row, %column] : memref<?x?xi32>
          %next = arith.addi %sum, %value : i32
          scf.yield %next : i32
        }
        scf.yield %with_row : i32
      }
      %row = arith.index_cast %y : i32 to index
      %column = arith.index_cast %x : i32 to index
      memref.store %total, %out[%row, %column] : memref<?x?xi32>
    }
  }
  return
}
