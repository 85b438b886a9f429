// A user may state the facts about masks and transfers. `check=true` stops at one that is false.

// RUN: loopsplit-opt %s --interval-lower | FileCheck %s
// RUN: loopsplit-opt %s --interval-lower=check=true --loopsplit-to-llvm \
// RUN:   | mlir-runner -e main -entry-point-result=void -shared-libs=%runtime \
// RUN:   | FileCheck %s --check-prefix=TRUE
// RUN: rm -rf %t && loopsplit-opt %s --interval-plot="directory=%t values=arg1=21" > /dev/null
// RUN: FileCheck %s --check-prefix=PLOT < %t/kernel_mask.0.svg
// RUN: FileCheck %s --check-prefix=PLOT < %t/kernel_transfer.0.svg

// DEFINE: %{abort} = loopsplit-opt --interval-lower=check=true --loopsplit-to-llvm -o %t.wrong \
// DEFINE:   && not --crash stdbuf -oL mlir-runner %t.wrong -entry-point-result=void \
// DEFINE:   -shared-libs=%runtime 2>/dev/null | FileCheck %s --check-prefix=FALSE
// RUN: sed 's/(n - 3)/(n - 2)/' %s | %{abort}
// RUN: sed 's/(m - 7)/(m - 6)/' %s | %{abort}

// PLOT: condition 1
// TRUE: ( 1, 1, 1, 1, 1, 1, 1, 7 )
// FALSE: a test disagrees with its annotation

// CHECK-LABEL: func @kernel_mask
// CHECK:       scf.for
// CHECK-NEXT:    vector.store
func.func @kernel_mask(%a: memref<?xi32>, %n: index) {
  %c0 = arith.constant 0 : index
  %c4 = arith.constant 4 : index
  %ones = arith.constant dense<1> : vector<4xi32>
  %cut = affine.apply affine_map<(n) -> (n - 3)>(%n)
  scf.for %i = %c0 to %n step %c4 {
    %left = arith.subi %n, %i : index
    %mask = vector.create_mask %left : vector<4xi1>
    %known = interval.piecewise %mask along %i [true, %cut, unknown] : index for vector<4xi1>
    vector.maskedstore %a[%i], %known, %ones : memref<?xi32>, vector<4xi1>, vector<4xi32>
  }
  return
}

// CHECK-LABEL: func @kernel_transfer
// CHECK:       scf.for
// CHECK-NEXT:    vector.transfer_read {{.*}} {in_bounds = [true]}
func.func @kernel_transfer(%a: memref<?xi32>, %m: index) {
  %c0 = arith.constant 0 : index
  %c8 = arith.constant 8 : index
  %pad = arith.constant 7 : i32
  %size = memref.dim %a, %c0 : memref<?xi32>
  %cut = affine.apply affine_map<(m) -> (m - 7)>(%m)
  scf.for %i = %c0 to %m step %c8 {
    %inside = arith.cmpi slt, %i, %cut : index
    %known = interval.piecewise %inside along %i [true, %cut, false] : index
    %at = interval.fits %i + 8 <= %size if %known
    %value = vector.transfer_read %a[%at], %pad : memref<?xi32>, vector<8xi32>
    vector.print %value : vector<8xi32>
  }
  return
}

func.func @main() {
  %n = arith.constant 23 : index
  %a = memref.alloc(%n) : memref<?xi32>
  func.call @kernel_mask(%a, %n) : (memref<?xi32>, index) -> ()
  func.call @kernel_transfer(%a, %n) : (memref<?xi32>, index) -> ()
  return
}
