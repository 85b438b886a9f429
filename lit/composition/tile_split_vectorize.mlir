// Tile, split, then vectorise. The interior has static shapes, so it needs no mask.
// The test on linalg.index goes from the tiles that lie wholly on one side of the diagonal.

// DEFINE: %{step} = --transform-preload-library=transform-library-paths=%S/Inputs/schedules.mlir \
// DEFINE:   --transform-interpreter=entry-point
// RUN: loopsplit-opt %s %{step}=tile_twice --loopsplit | FileCheck %s --check-prefix=STATIC
// RUN: loopsplit-opt %s %{step}=tile --loopsplit | loopsplit-opt %{step}=vectorize | FileCheck %s
// RUN: %compare %s %{step}=tile_twice --loopsplit --or %{step}=tile --loopsplit --then %{step}=vectorize

// STATIC-LABEL: func @kernel
// STATIC:       linalg.generic {{.*}} outs(%{{.*}} : tensor<4x8xi32>)

// CHECK-LABEL: func @kernel
// CHECK-NOT:   {{linalg.generic|mask|arith.cmpi .*vector}}
// CHECK:       vector.transfer_read {{.*}} {in_bounds = [true, true]} {{.*}} vector<4x8xi32>
// CHECK-NOT:   {{linalg.generic|mask|arith.cmpi .*vector}}
// CHECK:       vector.transfer_write {{.*}} vector<4x8xi32>

#same = affine_map<(i, j) -> (i, j)>
func.func @kernel(%x: tensor<?x?xi32>) -> tensor<?x?xi32> {
  %y = linalg.generic {indexing_maps = [#same], iterator_types = ["parallel", "parallel"]} outs(%x : tensor<?x?xi32>) {
  ^bb0(%value: i32):
    %i = linalg.index 0 : index
    %j = linalg.index 1 : index
    %lower = arith.cmpi sle, %j, %i : index
    %square = arith.muli %value, %value : i32
    %twice = arith.addi %value, %value : i32
    %picked = arith.select %lower, %square, %twice : i32
    linalg.yield %picked : i32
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
