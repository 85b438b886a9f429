// A test on vectors stays, while the scalar test beside it goes.
// RUN: %compare %s --loopsplit
// RUN: %compare %s --loopsplit=strategy=boxes
// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --implicit-check-not=scf.if

// CHECK-COUNT-2: arith.cmpi slt, {{.+}} : vector<4xi32>
func.func @main() {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %c20 = arith.constant 20 : i32
  %c40 = arith.constant 40 : i32
  %limits = arith.constant dense<[3, 17, 25, 50]> : vector<4xi32>
  scf.for %i = %c0 to %c40 step %c1 : i32 {
    %lanes = vector.broadcast %i : i32 to vector<4xi32>
    %mask = arith.cmpi slt, %lanes, %limits : vector<4xi32>
    %least = arith.minsi %lanes, %limits : vector<4xi32>
    %picked = arith.select %mask, %least, %lanes : vector<4xi1>, vector<4xi32>
    vector.print %picked : vector<4xi32>
    %c = arith.cmpi slt, %i, %c20 : i32
    scf.if %c { vector.print %least : vector<4xi32> }
  }
  return
}
