// Tile, fuse a pad, vectorise with masks, split, canonicalise and bufferize.

// DEFINE: %{split} = --transform-preload-library=transform-library-paths=%S/Inputs/schedules.mlir \
// DEFINE:   --transform-interpreter=entry-point=fuse_pad --cse --loopsplit --canonicalize --cse
// RUN: loopsplit-opt %s %{split} --one-shot-bufferize=bufferize-function-boundaries | FileCheck %s
// RUN: %compare %s %{split}

// CHECK-LABEL: func @kernel
// CHECK:       scf.for
// CHECK:         scf.for
// CHECK-NOT:       {{mask|scf.if|affine.min}}
// CHECK:           vector.transfer_read {{.*}} {in_bounds = [true, true]} : memref<2x8xi32
// CHECK-NOT:       {{mask|scf.if|affine.min}}
// CHECK:           arith.muli {{.*}} : vector<2x8xi32>
// CHECK:         scf.for
// CHECK:           vector.create_mask

#same = affine_map<(i, j) -> (i, j)>
func.func @kernel(%x: tensor<?x?xi32>) -> tensor<?x?xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %fill = arith.constant 5 : i32
  %padded = tensor.pad %x low[0, 0] high[1, 3] {
  ^bb0(%i: index, %j: index):
    tensor.yield %fill : i32
  } : tensor<?x?xi32> to tensor<?x?xi32>
  %rows = tensor.dim %padded, %c0 : tensor<?x?xi32>
  %columns = tensor.dim %padded, %c1 : tensor<?x?xi32>
  %empty = tensor.empty(%rows, %columns) : tensor<?x?xi32>
  %y = linalg.generic {indexing_maps = [#same, #same], iterator_types = ["parallel", "parallel"]}
      ins(%padded : tensor<?x?xi32>) outs(%empty : tensor<?x?xi32>) {
  ^bb0(%value: i32, %old: i32):
    %square = arith.muli %value, %value : i32
    linalg.yield %square : i32
  } -> tensor<?x?xi32>
  return %y : tensor<?x?xi32>
}

func.func @run(%rows: index, %columns: index) {
  %x = tensor.generate %rows, %columns {
  ^bb0(%i: index, %j: index):
    %noise = affine.apply affine_map<(i, j) -> ((i * 61 + j * 17) mod 101)>(%i, %j)
    %value = arith.index_cast %noise : index to i32
    tensor.yield %value : i32
  } : tensor<?x?xi32>
  %y = func.call @kernel(%x) : (tensor<?x?xi32>) -> tensor<?x?xi32>
  %one = arith.constant 1 : i32
  %factor = arith.constant 31 : i32
  %hash = affine.for %i = 0 to %rows iter_args(%above = %one) -> i32 {
    %row = affine.for %j = 0 to %columns iter_args(%left = %above) -> i32 {
      %value = tensor.extract %y[%i, %j] : tensor<?x?xi32>
      %scaled = arith.muli %left, %factor : i32
      %next = arith.addi %scaled, %value : i32
      affine.yield %next : i32
    }
    affine.yield %row : i32
  }
  vector.print %hash : i32
  return
}

func.func @main() {
  affine.for %rows = 1 to 20 step 5 {
    affine.for %columns = 3 to 100 step 29 {
      func.call @run(%rows, %columns) : (index, index) -> ()
    }
  }
  return
}
