// A sequence number of 16 bits wraps inside the loop.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%from: index, %to: index, %base: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %zero = arith.constant 0 : i16
  %narrow_base = arith.index_cast %base : index to i16
  scf.for %i = %from to %to step %c1 {
    %number = arith.index_cast %i : index to i16
    %gap = arith.subi %number, %narrow_base : i16
    %is_behind = arith.cmpi slt, %gap, %zero : i16
    scf.if %is_behind { vector.print %i : index }
  }
  return
}

func.func @main() {
  %cm300 = arith.constant -300 : index
  %c0 = arith.constant 0 : index
  %c5 = arith.constant 5 : index
  %c300 = arith.constant 300 : index
  %c32000 = arith.constant 32000 : index
  %c32700 = arith.constant 32700 : index
  %c34000 = arith.constant 34000 : index
  func.call @kernel(%c32000, %c34000, %c5) : (index, index, index) -> ()
  func.call @kernel(%cm300, %c300, %c32700) : (index, index, index) -> ()
  func.call @kernel(%c0, %c0, %c0) : (index, index, index) -> ()
  return
}
