// Each kind of test gets its kind of fact, and stays where it is.
// RUN: loopsplit-opt %s --interval-partition --cse | FileCheck %s

func.func private @use(index)
func.func private @flag(i1)

// CHECK-LABEL: func @comparison
// CHECK:       affine.for %[[I:.+]] =
// CHECK-NEXT:    %[[C:.+]] = arith.cmpi slt, %[[I]]
// CHECK-NEXT:    %[[K:.+]] = interval.piecewise %[[C]] along %[[I]] [true, %{{.+}}, false] : index
// CHECK-NEXT:    call @flag(%[[K]])
func.func @comparison(%m: index) {
  affine.for %i = 0 to 100 {
    %c = arith.cmpi slt, %i, %m : index
    func.call @flag(%c) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @remainder
// CHECK:       interval.piecewise {{.+}} every %c3 from %c0 [true, %c1, false]
func.func @remainder() {
  %c0 = arith.constant 0 : index
  %c3 = arith.constant 3 : index
  affine.for %i = 0 to 100 {
    %phase = arith.remui %i, %c3 : index
    %c = arith.cmpi eq, %phase, %c0 : index
    func.call @flag(%c) : (i1) -> ()
  }
  return
}

// CHECK-LABEL: func @minimum
// CHECK:       %[[K:.+]] = interval.piecewise
// CHECK:       %[[MIN:.+]] = arith.minsi
// CHECK-NEXT:  %[[R:.+]] = interval.choice %[[MIN]] is %[[K]] ?
// CHECK-NEXT:  call @use(%[[R]])
func.func @minimum(%m: index) {
  affine.for %i = 0 to 100 {
    %least = arith.minsi %i, %m : index
    func.call @use(%least) : (index) -> ()
  }
  return
}

// CHECK-LABEL: func @affine_if
// CHECK:       %[[K:.+]] = interval.piecewise {{.+}} [false, %c10, true]
// CHECK:       affine.if
// CHECK-NEXT:    interval.assume %[[K]]
func.func @affine_if() {
  affine.for %i = 0 to 100 {
    affine.if affine_set<(i) : (i - 10 >= 0)>(%i) {
      func.call @use(%i) : (index) -> ()
    }
  }
  return
}

// CHECK-LABEL: func @float
// CHECK:       %[[CUT:.+]] = interval.search
// CHECK:         arith.sitofp
// CHECK:         arith.cmpf
// CHECK:       scf.for
// CHECK:         interval.piecewise {{.+}} if %
func.func @float(%lo: i32, %hi: i32, %limit: f32) {
  %c1 = arith.constant 1 : i32
  scf.for %i = %lo to %hi step %c1 : i32 {
    %x = arith.sitofp %i : i32 to f32
    %c = arith.cmpf olt, %x, %limit : f32
    func.call @flag(%c) : (i1) -> ()
  }
  return
}

// A test in a short window is known in the interior of the loop that slides it.
// CHECK-LABEL: func @window
// CHECK:       affine.for %[[I:.+]] = 0 to 100
// CHECK:         interval.piecewise {{.+}} along %[[I]] [true, %c98, unknown]
func.func @window() {
  %c100 = arith.constant 100 : index
  affine.for %i = 0 to 100 {
    affine.for %k = 0 to 3 {
      %at = arith.addi %i, %k : index
      %c = arith.cmpi slt, %at, %c100 : index
      func.call @flag(%c) : (i1) -> ()
    }
  }
  return
}
