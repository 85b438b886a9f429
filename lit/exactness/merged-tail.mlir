// The empty tail of an unrolled piece is merged with the next piece, which stays on the grid.
// RUN: %compare %s --loopsplit

func.func @kernel_0(%p1: index, %p4: index, %p7: index) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c1000003_i64 = arith.constant 1000003 : i64
  %c1113_index = arith.constant 1113 : index
  %c1_i64 = arith.constant 1 : i64
  %v1 = affine.for %v2 = max affine_map<()[] -> (0)>()[] to min affine_map<()[p1] -> (p1)>()[%p1] step 7 iter_args(%v3 = %c1_i64) -> (i64) {
    %v5 = arith.addi %c1113_index, %p4 : index
    %v6 = arith.cmpi sgt, %v2, %v5 : index
    %v7 = arith.cmpi eq, %p7, %v2 : index
    %v8 = arith.andi %v6, %v7 : i1
    %v4 = scf.if %v8 -> (i64) {
      scf.yield %c0_i64 : i64
    } else {
      scf.yield %v3 : i64
    }
    %v9 = affine.if affine_set<(v2)[] : ((v2 mod 4) == 0)>(%v2)[] -> (i64) {
      %v10 = arith.muli %v4, %c1000003_i64 : i64
      affine.yield %v10 : i64
    } else {
      affine.yield %v4 : i64
    }
    affine.yield %v9 : i64
  }
  return %v1 : i64
}

func.func @main() {
  %k0_0_p1 = arith.constant 1982 : index
  %k0_0_p4 = arith.constant 2 : index
  %k0_0_p7 = arith.constant 6691 : index
  %k0_0 = call @kernel_0(%k0_0_p1, %k0_0_p4, %k0_0_p7) : (index, index, index) -> i64
  call @finish(%k0_0) : (i64) -> ()
  return
}

func.func @finish(%result: i64) {
  vector.print %result : i64
  vector.print str "end\n"
  return
}
