// The pieces of an scf.forall keep its dimensions, and hand its shared outputs on.

// RUN: loopsplit-opt %s --loopsplit | FileCheck %s --implicit-check-not=interval.
// RUN: %compare %s --loopsplit --or %staged
// RUN: %thorough %compare %s %other-ways

// CHECK-LABEL: func @kernel_borders
// CHECK-NOT:   scf.for {{%}}
// CHECK:       scf.forall ({{[^,]*, [^,]*, [^,)]*}}) = (0, 1, 0) to
// CHECK-NOT:   arith.select
// CHECK:       scf.forall.in_parallel
// CHECK-NOT:   scf.for {{%}}
func.func @kernel_borders(%a: tensor<3x40x50xindex>, %b: tensor<3x40x50xindex>, %width: index) -> (tensor<3x40x50xindex>, tensor<3x40x50xindex>) {
  %c0 = arith.constant 0 : index
  %result:2 = scf.forall (%c, %y, %x) in (3, 40, 50) shared_outs(%first = %a, %second = %b) -> (tensor<3x40x50xindex>, tensor<3x40x50xindex>) {
    %below = arith.cmpi sgt, %y, %c0 : index
    %within = arith.cmpi slt, %x, %width : index
    %inside = arith.andi %below, %within : i1
    %value = arith.select %inside, %x, %c : index
    %element = tensor.from_elements %value : tensor<1xindex>
    %row = tensor.from_elements %y : tensor<1xindex>
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %element into %first[%c, %y, %x] [1, 1, 1] [1, 1, 1] : tensor<1xindex> into tensor<3x40x50xindex>
      tensor.parallel_insert_slice %row into %second[%c, %y, %x] [1, 1, 1] [1, 1, 1] : tensor<1xindex> into tensor<3x40x50xindex>
    }
  }
  return %result#0, %result#1 : tensor<3x40x50xindex>, tensor<3x40x50xindex>
}

// The pieces of a triangle are no rectangles, and running the rows in order could be slower.
// CHECK-LABEL: func @kernel_triangle
// CHECK-NEXT:  scf.forall ({{.*}}) in (40, 50)
// CHECK-NEXT:    arith.cmpi
func.func @kernel_triangle(%a: tensor<3x40x50xindex>) -> tensor<3x40x50xindex> {
  %result = scf.forall (%y, %x) in (40, 50) shared_outs(%out = %a) -> tensor<3x40x50xindex> {
    %lower = arith.cmpi sle, %x, %y : index
    %value = arith.select %lower, %x, %y : index
    %element = tensor.from_elements %value : tensor<1xindex>
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %element into %out[1, %y, %x] [1, 1, 1] [1, 1, 1] : tensor<1xindex> into tensor<3x40x50xindex>
    }
  }
  return %result : tensor<3x40x50xindex>
}



func.func @hash(%a: tensor<3x40x50xindex>) {
  %one = arith.constant 1 : index
  %hash = affine.for %at = 0 to 6000 iter_args(%partial = %one) -> index {
    %c, %y, %x = affine.delinearize_index %at into (3, 40, 50) : index, index, index
    %value = tensor.extract %a[%c, %y, %x] : tensor<3x40x50xindex>
    %next = affine.apply affine_map<(hash, value) -> ((hash * 31 + value) mod 1000003)>(%partial, %value)
    affine.yield %next : index
  }
  vector.print %hash : index
  return
}

func.func @main() {
  %zeros = arith.constant dense<0> : tensor<3x40x50xindex>
  affine.for %width = -1 to 60 step 17 {
    %a, %b = func.call @kernel_borders(%zeros, %zeros, %width) : (tensor<3x40x50xindex>, tensor<3x40x50xindex>, index) -> (tensor<3x40x50xindex>, tensor<3x40x50xindex>)
    func.call @hash(%a) : (tensor<3x40x50xindex>) -> ()
    %c = func.call @kernel_triangle(%b) : (tensor<3x40x50xindex>) -> tensor<3x40x50xindex>
    func.call @hash(%c) : (tensor<3x40x50xindex>) -> ()
  }
  return
}
