// A switch on both parities gets a pattern for each kind of row.
// RUN: %compare %s --tests-left=10 --loopsplit
// RUN: %compare %s --loopsplit=check=true

func.func @kernel(%rows: index, %columns: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  scf.for %y = %c0 to %rows step %c1 {
    scf.for %x = %c0 to %columns step %c1 {
      %row = arith.andi %y, %c1 : index
      %column = arith.andi %x, %c1 : index
      %base = arith.muli %row, %c2 : index
      %colour = arith.addi %base, %column : index
      scf.index_switch %colour
      case 0 { vector.print %x : index scf.yield }
      case 3 { vector.print %y : index scf.yield }
      default { vector.print %colour : index }
    }
  }
  return
}

func.func @main() {
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %c301 = arith.constant 301 : index
  func.call @kernel(%c4, %c301) : (index, index) -> ()
  func.call @kernel(%c3, %c1) : (index, index) -> ()
  return
}
