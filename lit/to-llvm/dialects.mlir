// One function for each kind of operation that needs a step of its own, run on two widths of index.
// DEFINE: %{triple} = x86_64-linux-gnu
// DEFINE: %{qemu} = x86_64
// DEFINE: %{run} = loopsplit-opt %s --loopsplit-to-llvm=target=%{triple} \
// DEFINE:   | mlir-translate --mlir-to-llvmir -o %t.ll && clang -w -static --target=%{triple} %t.ll \
// DEFINE:   %S/../targets/Inputs/runtime.c -lm -o %t && qemu-%{qemu} %t | FileCheck %s
// RUN: %{run}
// REDEFINE: %{triple} = armv7-linux-gnueabihf
// REDEFINE: %{qemu} = arm
// RUN: %{run}

func.func @entry() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %zero = arith.constant 0 : i64
  %grid = memref.alloc() : memref<4x4xi64>
  linalg.fill ins(%zero : i64) outs(%grid : memref<4x4xi64>)
  scf.forall (%i, %j) in (4, 4) {
    %at = affine.linearize_index [%i, %j] by (4, 4) : index
    %value = index.casts %at : index to i64
    memref.store %value, %grid[%i, %j] : memref<4x4xi64>
  }

  // CHECK: 38
  %row = memref.subview %grid[2, 0] [1, 4] [1, 1] : memref<4x4xi64> to memref<4xi64, strided<[1], offset: 8>>
  %sum = scf.parallel (%j) = (%c0) to (%c4) step (%c1) init (%zero) -> i64 {
    %value = memref.load %row[%j] : memref<4xi64, strided<[1], offset: 8>>
    scf.reduce(%value : i64) {
    ^bb0(%a: i64, %b: i64):
      %both = arith.addi %a, %b : i64
      scf.reduce.return %both : i64
    }
  }
  vector.print %sum : i64

  // CHECK-NEXT: 120
  %tile = vector.transfer_read %grid[%c0, %c0], %zero : memref<4x4xi64>, vector<4x4xi64>
  %total = vector.multi_reduction <add>, %tile, %zero [0, 1] : vector<4x4xi64> to i64
  vector.print %total : i64

  // CHECK-NEXT: 1444
  %two = arith.constant 2 : i64
  %square = math.ipowi %sum, %two : i64
  vector.print %square : i64

  // CHECK-NEXT: 12
  %three = arith.constant 3 : i128
  %wide = arith.extsi %sum : i64 to i128
  %third = arith.floordivsi %wide, %three : i128
  %narrow = arith.index_cast %third : i128 to index
  vector.print %narrow : index
  return
}
