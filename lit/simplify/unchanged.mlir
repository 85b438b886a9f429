// What is not a cheaper index condition stays exactly as it was.
// RUN: loopsplit-opt %s > %t.before
// RUN: loopsplit-opt %s --interval-simplify | diff %t.before -

func.func private @use(i1)

func.func @outside_a_loop(%a: i32, %b: i32) -> i1 {
  %sum = arith.addi %a, %b : i32
  %k = arith.cmpi eq, %sum, %b : i32
  return %k : i1
}

func.func @skipped(%n: index) {
  affine.for %i = 0 to 100 {
    %sum = arith.addi %i, %n : index
    %k = arith.cmpi eq, %sum, %n : index
    func.call @use(%k) : (i1) -> ()
  } {interval.skip}
  return
}

func.func @floats_are_not_reassociated(%big: f32) {
  affine.for %i = 0 to 100 {
    %n = arith.index_cast %i : index to i32
    %x = arith.sitofp %n : i32 to f32
    %sum = arith.addf %x, %big : f32
    %rounded = arith.subf %sum, %big : f32
    %k = arith.cmpf oeq, %rounded, %x : f32
    func.call @use(%k) : (i1) -> ()
  }
  return
}

// The select hides a poison `%limit`, and an `andi` would not.
func.func @a_guarded_operand_stays_guarded(%use: i1, %limit: index) {
  %c0 = arith.constant 0 : i32
  affine.for %i = 0 to 100 {
    %below = arith.cmpi slt, %i, %limit : index
    %wide = arith.extui %below : i1 to i32
    %flag = arith.select %use, %wide, %c0 : i32
    %k = arith.cmpi ne, %flag, %c0 : i32
    func.call @use(%k) : (i1) -> ()
  }
  return
}

func.func @the_old_terms_are_needed_anyway(%out: memref<100xindex>, %n: index) {
  %c20 = arith.constant 20 : index
  affine.for %i = 0 to 100 {
    %ii = arith.muli %i, %i : index
    %cross = arith.muli %i, %c20 : index
    %sum = arith.subi %ii, %cross : index
    affine.store %sum, %out[%i] : memref<100xindex>
    %k = arith.cmpi slt, %sum, %n : index
    func.call @use(%k) : (i1) -> ()
  }
  return
}
