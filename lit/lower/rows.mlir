// With a target, a copy that divides its index for an address runs one row at a time.
// RUN: loopsplit-opt %s --loopsplit='target=x86_64-linux-gnu always=true' | FileCheck %s
// RUN: %compare %s --loopsplit=target=native

// CHECK-LABEL: func @signed
// CHECK:       scf.for %[[ROW:[a-z0-9]+]] =
// CHECK-NEXT:    arith.muli %[[ROW]]
// CHECK:         scf.for
// CHECK-NOT:       arith.{{div|rem}}
// CHECK:       } else {
// CHECK:         arith.divsi
func.func @signed(%table: memref<256xi64>, %lo: i8, %hi: i8, %w: i8, %seed: i64) -> i64 {
  %one = arith.constant 1 : i8
  %edge = arith.constant 40 : i8
  %hash = scf.for %i = %lo to %hi step %one iter_args(%sum = %seed) -> i64 : i8 {
    %row = arith.divsi %i, %w : i8
    %column = arith.remsi %i, %w : i8
    %is_early = arith.cmpi slt, %i, %edge : i8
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
// CHECK:       scf.for %[[ROW:[a-z0-9]+]] =
// CHECK-NEXT:    arith.muli %[[ROW]]
func.func @unsigned(%table: memref<256xi64>, %lo: i8, %hi: i8, %w: i8, %seed: i64) -> i64 {
  %one = arith.constant 1 : i8
  %last = arith.subi %w, %one : i8
  %hash = scf.for unsigned %i = %lo to %hi step %one iter_args(%sum = %seed) -> i64 : i8 {
    %is_late = arith.cmpi ugt, %i, %last : i8
    %next = scf.if %is_late -> i64 {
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

// CHECK-LABEL: func @narrow_rows
// CHECK:       scf.for
// CHECK-NEXT:    arith.remui
// CHECK:       scf.for
// CHECK-NOT:   scf.if
// CHECK:       return
func.func @narrow_rows(%in: memref<3xf32>, %out: memref<?xf32>, %n: index, %edge: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  scf.for %i = %c0 to %n step %c1 {
    %is_early = arith.cmpi slt, %i, %edge : index
    scf.if %is_early {
      %column = arith.remui %i, %c3 : index
      %value = memref.load %in[%column] : memref<3xf32>
      memref.store %value, %out[%i] : memref<?xf32>
    } else {
      %value = memref.load %in[%c0] : memref<3xf32>
      memref.store %value, %out[%i] : memref<?xf32>
    }
  }
  return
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
