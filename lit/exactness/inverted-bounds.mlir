// A loop whose lower bound is above its upper one runs no piece of any period.
// RUN: %compare %s --loopsplit

func.func @kernel_0(%p3: index, %p8: index, %a: memref<32x32xi64>, %b: memref<32x32xi64>) -> i64 {
  %c0_i64 = arith.constant 0 : i64
  %c0_index = arith.constant 0 : index
  %c1_i64 = arith.constant 1 : i64
  %c7_index = arith.constant 7 : index
  scf.for %v1 = %p3 to %c0_index step %c7_index {
    %v2 = arith.remui %v1, %p8 : index
    %v3 = arith.cmpi ne, %v2, %c0_index : index
    scf.if %v3 {
      memref.store %c0_i64, %a[%c0_index, %c0_index] : memref<32x32xi64>
    }
  }
  return %c1_i64 : i64
}

func.func @main() {
  %k0_0_p3 = arith.constant 7 : index
  %k0_0_p8 = arith.constant 2097151 : index
  call @reset() : () -> ()
  %k0_0_a = memref.get_global @a : memref<32x32xi64>
  %k0_0_b = memref.get_global @a : memref<32x32xi64>
  %k0_0 = call @kernel_0(%k0_0_p3, %k0_0_p8, %k0_0_a, %k0_0_b) : (index, index, memref<32x32xi64>, memref<32x32xi64>) -> i64
  call @print_checksum() : () -> ()
  call @finish(%k0_0) : (i64) -> ()
  return
}

func.func @finish(%result: i64) {
  vector.print %result : i64
  vector.print str "end\n"
  return
}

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
