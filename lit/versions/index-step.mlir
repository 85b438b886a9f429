// The guard probes the last row, for which it freezes a run-time step of type `index`.
// RUN: %compare %s --loopsplit | FileCheck %s

// CHECK: 9
func.func @kernel(%a: memref<32x32xi64>, %n: index, %step: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %nine = arith.constant 9 : i64
  scf.for %y = %c0 to %n step %step {
    scf.for %x = %y to %n step %c1 {
      %loaded = memref.load %a[%c0, %c0] : memref<32x32xi64>
      %limit = arith.index_cast %loaded : i64 to index
      %is_past = arith.cmpi sgt, %x, %limit : index
      scf.if %is_past {
        memref.store %nine, %a[%c1, %x] : memref<32x32xi64>
      }
    }
  }
  return
}

memref.global "private" @a : memref<32x32xi64> = dense<5>

func.func @main() {
  %a = memref.get_global @a : memref<32x32xi64>
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %c6 = arith.constant 6 : index
  %c32 = arith.constant 32 : index
  call @kernel(%a, %c32, %c4) : (memref<32x32xi64>, index, index) -> ()
  %value = memref.load %a[%c1, %c6] : memref<32x32xi64>
  vector.print %value : i64
  return
}
