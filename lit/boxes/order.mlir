// Boxes get a nest each where their dependences allow, and else keep the original order.
// RUN: loopsplit-opt %s --loopsplit=strategy=boxes | sed '/@fill/,$d' \
// RUN:   | FileCheck %s --implicit-check-not=scf.if --implicit-check-not=affine.for
// RUN: %compare %s --loopsplit=strategy=boxes --tests-left=0
// RUN: %compare %s '--loopsplit=strategy=boxes check=true'

// The vector (0, 1) crosses the edge from left to right.
// CHECK-LABEL: func @kernel_left_first(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_left_first(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

// The vector (1, -1) crosses it from right to left, so the right box must run first.
// CHECK-LABEL: func @kernel_right_first(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 6 to 11
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
func.func @kernel_right_first(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

// Together they make a cycle between the boxes, which then run in the original order.
// CHECK-LABEL: func @kernel_cycle(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_cycle(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %a[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %a[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

// The same two vectors, but each is in the arm from which it does not cross the edge.
// CHECK-LABEL: func @kernel_no_cycle_where_it_runs(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_no_cycle_where_it_runs(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

// The arguments may be one buffer, and are.
// CHECK-LABEL: func @kernel_may_alias(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_may_alias(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %b[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %b[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

// The user vouches that rows are independent.
// CHECK-LABEL: func @kernel_independent(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_independent(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %b[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      } else {
        %x = affine.load %a[%i, %j - 1] : memref<12x12xi64>
        %y = affine.load %b[%i - 1, %j + 1] : memref<12x12xi64>
        %r = arith.subi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  } {interval.independent}
  return
}

// Any other effect orders everything.
// CHECK-LABEL: func @kernel_prints(
// CHECK:       affine.for %{{.+}} = 1 to 11
// CHECK:         affine.for %{{.+}} = 1 to 6
// CHECK:         affine.for %{{.+}} = 6 to 11
func.func @kernel_prints(%a: memref<12x12xi64>, %b: memref<12x12xi64>) {
  %c6 = arith.constant 6 : index
  affine.for %i = 1 to 11 {
    affine.for %j = 1 to 11 {
      %is_left = arith.cmpi slt, %j, %c6 : index
      scf.if %is_left {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i, %j] : memref<12x12xi64>
        %r = arith.addi %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
        vector.print %r : i64
      } else {
        %x = affine.load %a[%i, %j] : memref<12x12xi64>
        %y = affine.load %a[%i, %j] : memref<12x12xi64>
        %r = arith.muli %x, %y : i64
        affine.store %r, %a[%i, %j] : memref<12x12xi64>
      }
    }
  }
  return
}

func.func @fill(%a: memref<12x12xi64>) {
  affine.for %i = 0 to 12 {
    affine.for %j = 0 to 12 {
      %n = affine.apply affine_map<(i, j) -> ((i * 37 + j * 11) mod 23)>(%i, %j)
      %value = arith.index_cast %n : index to i64
      affine.store %value, %a[%i, %j] : memref<12x12xi64>
    }
  }
  return
}

func.func @show(%a: memref<12x12xi64>) {
  affine.for %i = 0 to 12 {
    %row = affine.vector_load %a[%i, 0] : memref<12x12xi64>, vector<12xi64>
    vector.print %row : vector<12xi64>
  }
  func.call @fill(%a) : (memref<12x12xi64>) -> ()
  return
}

func.func @main() {
  %a = memref.alloca() : memref<12x12xi64>
  %b = memref.alloca() : memref<12x12xi64>
  func.call @fill(%a) : (memref<12x12xi64>) -> ()
  func.call @fill(%b) : (memref<12x12xi64>) -> ()
  func.call @kernel_left_first(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_right_first(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_cycle(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_no_cycle_where_it_runs(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_may_alias(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_independent(%a, %b) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  func.call @kernel_prints(%a, %a) : (memref<12x12xi64>, memref<12x12xi64>) -> ()
  func.call @show(%a) : (memref<12x12xi64>) -> ()
  return
}
