// With a target, a loop that divides its index by a run-time width runs one row at a time.
// RUN: loopsplit-opt %s --loopsplit=target=x86_64-linux-gnu | FileCheck %s
// RUN: %compare %s --loopsplit=target=native --or "--loopsplit=target=native check=true"

// CHECK-LABEL: func @signed
// CHECK:       scf.while
// CHECK:         scf.for
// CHECK-NOT:       arith.{{div|rem}}
// CHECK:           memref.load
func.func @signed(%table: memref<256xi64>, %lo: i8, %hi: i8, %w: i8, %seed: i64) -> i64 {
  %one = arith.constant 1 : i8
  %edge = arith.constant 9 : i8
  %hash = scf.for %i = %lo to %hi step %one iter_args(%sum = %seed) -> i64 : i8 {
    %row = arith.divsi %i, %w : i8
    %column = arith.remsi %i, %w : i8
    %is_early = arith.cmpi slt, %column, %edge : i8
    %next = scf.if %is_early -> i64 {
      %at = arith.index_castui %column : i8 to index
      %value = memref.load %table[%at] : memref<256xi64>
      %mixed = arith.muli %sum, %value : i64
      scf.yield %mixed : i64
    } else {
      %both = arith.xori %row, %column : i8
      %at = arith.index_castui %both : i8 to index
      %value = memref.load %table[%at] : memref<256xi64>
      %mixed = arith.addi %sum, %value : i64
      scf.yield %mixed : i64
    }
    scf.yield %next : i64
  }
  return %hash : i64
}

// The division may be by zero where it does not run.
// CHECK-LABEL: func @unsigned
// CHECK:       scf.while
// CHECK:         scf.for
// CHECK-NOT:       arith.{{div|rem}}
// CHECK:           memref.load
func.func @unsigned(%table: memref<256xi64>, %lo: i8, %hi: i8, %w: i8, %seed: i64) -> i64 {
  %one = arith.constant 1 : i8
  %zero = arith.constant 0 : i8
  %hash = scf.for unsigned %i = %lo to %hi step %one iter_args(%sum = %seed) -> i64 : i8 {
    %has_rows = arith.cmpi ne, %w, %zero : i8
    %next = scf.if %has_rows -> i64 {
      %column = arith.remui %i, %w : i8
      %at = arith.index_castui %column : i8 to index
      %value = memref.load %table[%at] : memref<256xi64>
      %mixed = arith.addi %sum, %value : i64
      scf.yield %mixed : i64
    } else {
      scf.yield %sum : i64
    }
    scf.yield %next : i64
  }
  return %hash : i64
}

// Every width, with bounds from the least value of the type to the greatest.
func.func @main() {
  %table = memref.alloca() : memref<256xi64>
  %c1 = arith.constant 1 : i64
  %spread = arith.constant 0x1234567890ABCDE : i64
  affine.for %i = 0 to 256 {
    %wide = arith.index_cast %i : index to i64
    %square = arith.muli %wide, %wide : i64
    %even = arith.muli %square, %spread : i64
    %odd = arith.addi %even, %c1 : i64
    affine.store %odd, %table[%i] : memref<256xi64>
  }
  %one = arith.constant 1 : i8
  affine.for %width = -128 to 128 {
    %w = arith.index_cast %width : index to i8
    // A signed division by 0 or -1 may trap.
    %after = arith.addi %w, %one : i8
    %traps = arith.cmpi ule, %after, %one : i8
    %safe = arith.select %traps, %one, %w : i8
    %hash = affine.for %lower = -128 to 128 step 5 iter_args(%outer = %c1) -> i64 {
      %lo = arith.index_cast %lower : index to i8
      %inner = affine.for %upper = -128 to 128 step 3 iter_args(%sum = %outer) -> i64 {
        %hi = arith.index_cast %upper : index to i8
        %a = func.call @signed(%table, %lo, %hi, %safe, %sum) : (memref<256xi64>, i8, i8, i8, i64) -> i64
        %b = func.call @unsigned(%table, %lo, %hi, %w, %a) : (memref<256xi64>, i8, i8, i8, i64) -> i64
        affine.yield %b : i64
      }
      affine.yield %inner : i64
    }
    vector.print %hash : i64
  }
  return
}
