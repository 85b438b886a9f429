// For cf.assert
func.func @check(%holds: i1) {
  scf.if %holds {
  } else {
    func.call @print_checksum() : () -> ()
    vector.print str "abort\n"
  }
  return
}

// For @finish
func.func @finish(%result: i64) {
  vector.print %result : i64
  vector.print str "end\n"
  return
}

// For @observe
func.func @observe(%value: i64) {
  vector.print %value : i64
  return
}

// For @reset
func.func @reset() {
  %a = memref.get_global @a : memref<32x32xi64>
  %b = memref.get_global @b : memref<32x32xi64>
  affine.for %i = 0 to 32 {
    affine.for %j = 0 to 32 {
      %noise = affine.apply affine_map<(i, j) -> ((i * 32 + j) * 7919 mod 37 - 8)>(%i, %j)
      %value = arith.index_cast %noise : index to i64
      affine.store %value, %a[%i, %j] : memref<32x32xi64>
      affine.store %value, %b[%i, %j] : memref<32x32xi64>
    }
  }
  return
}

// For @print_checksum
memref.global "private" @a : memref<32x32xi64> = dense<0>
memref.global "private" @b : memref<32x32xi64> = dense<0>
func.func @print_checksum() {
  %a = memref.get_global @a : memref<32x32xi64>
  %b = memref.get_global @b : memref<32x32xi64>
  %factor = arith.constant 1000003 : i64
  %sum = affine.for %at = 0 to 1024 iter_args(%hash = %factor) -> i64 {
    %x = affine.load %a[%at floordiv 32, %at mod 32] : memref<32x32xi64>
    %y = affine.load %b[%at floordiv 32, %at mod 32] : memref<32x32xi64>
    %0 = arith.muli %hash, %factor : i64
    %1 = arith.addi %0, %x : i64
    %2 = arith.muli %1, %factor : i64
    %3 = arith.addi %2, %y : i64
    affine.yield %3 : i64
  }
  vector.print %sum : i64
  return
}
