// Attention scores under a sliding window, in tiles of 16 keys. One mask guards the end of each
// row, and another hides the keys outside the window. Hidden tiles need no product at all.

!matrix = memref<?x?xf32>

func.func @kernel(%queries: !matrix, %keys: !matrix, %scores: !matrix, %window: index)
    attributes {no_inline} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c16 = arith.constant 16 : index
  %zeros = arith.constant dense<0.0> : vector<16xf32>
  %hidden = arith.constant dense<-1.0e30> : vector<16xf32>
  %length = memref.dim %scores, %c1 : !matrix
  %features = memref.dim %queries, %c1 : !matrix
  %lanes = vector.step : vector<16xindex>
  scf.for %i = %c0 to %length step %c1 {
    %newest = vector.broadcast %i : index to vector<16xindex>
    %start = arith.subi %i, %window : index
    %oldest = vector.broadcast %start : index to vector<16xindex>
    scf.for %j = %c0 to %length step %c16 {
      %width = affine.min affine_map<(j)[n] -> (n - j, 16)>(%j)[%length]
      %in_row = vector.create_mask %width : vector<16xi1>
      %dot = scf.for %d = %c0 to %features step %c1 iter_args(%sum = %zeros) -> vector<16xf32> {
        %query = memref.load %queries[%i, %d] : !matrix
        %splat = vector.broadcast %query : f32 to vector<16xf32>
        %key = vector.maskedload %keys[%d, %j], %in_row, %zeros
            : !matrix, vector<16xi1>, vector<16xf32> into vector<16xf32>
        %next = vector.fma %splat, %key, %sum : vector<16xf32>
        scf.yield %next : vector<16xf32>
      }
      %first = vector.broadcast %j : index to vector<16xindex>
      %position = arith.addi %first, %lanes : vector<16xindex>
      %is_past = arith.cmpi sle, %position, %newest : vector<16xindex>
      %is_recent = arith.cmpi sgt, %position, %oldest : vector<16xindex>
      %is_visible = arith.andi %is_past, %is_recent : vector<16xi1>
      %score = arith.select %is_visible, %dot, %hidden : vector<16xi1>, vector<16xf32>
      vector.maskedstore %scores[%i, %j], %in_row, %score : !matrix, vector<16xi1>, vector<16xf32>
    }
  }
  return
}

func.func private @noise(%rows: index, %columns: index) -> !matrix {
  %matrix = memref.alloc(%rows, %columns) : !matrix
  affine.parallel (%y, %x) = (0, 0) to (symbol(%rows), symbol(%columns)) {
    %level = affine.apply affine_map<(y, x) -> ((y * 89 + x * 37) mod 251)>(%y, %x)
    %integer = arith.index_cast %level : index to i32
    %value = arith.sitofp %integer : i32 to f32
    memref.store %value, %matrix[%y, %x] : !matrix
  }
  return %matrix : !matrix
}

// Scores 1,000 positions with a window of 256 twenty times, and prints a hash of the bits.
func.func @main() {
  %length = arith.constant 1000 : index
  %features = arith.constant 32 : index
  %window = arith.constant 256 : index
  %queries = func.call @noise(%length, %features) : (index, index) -> !matrix
  %keys = func.call @noise(%features, %length) : (index, index) -> !matrix
  %scores = memref.alloc(%length, %length) : !matrix
  affine.for %round = 0 to 20 {
    func.call @kernel(%queries, %keys, %scores, %window) : (!matrix, !matrix, !matrix, index) -> ()
  }
  %factor = arith.constant 1000003 : i64
  %hash = affine.for %at = 0 to 1000000 step 7 iter_args(%partial = %factor) -> i64 {
    %score = affine.load %scores[%at floordiv 1000, %at mod 1000] : !matrix
    %bits = arith.bitcast %score : f32 to i32
    %wide = arith.extui %bits : i32 to i64
    %scaled = arith.muli %partial, %factor : i64
    %next = arith.addi %scaled, %wide : i64
    affine.yield %next : i64
  }
  vector.print %hash : i64
  return
}
