// Padded average pooling, in the loops that upstream's TOSA lowering generates.
// Trap: there is no compare at all; the divisor is a chain of min and max that is constant inside.

// RUN: mlir-opt %s --pass-pipeline='builtin.module(func.func(tosa-to-linalg-named,tosa-to-linalg,tosa-to-arith,tosa-to-tensor),canonicalize,one-shot-bufferize{bufferize-function-boundaries function-boundary-type-conversion=identity-layout-map},convert-linalg-to-loops,canonicalize,cse)' -o %t
// RUN: %compare %t --tests-left=10 --growth=25 --loopsplit
// RUN: %thorough %compare %t --tests-left=10 --growth=25 %staged
// RUN: %thorough %compare %t %other-ways
// RUN: %thorough %compare %t %through-plugin

func.func @kernel(%image: tensor<1x96x1024x1xf32>) -> tensor<1x96x1024x1xf32> {
  %zero = "tosa.const"() <{values = dense<0.0> : tensor<1xf32>}> : () -> tensor<1xf32>
  %result = tosa.avg_pool2d %image, %zero, %zero {acc_type = f32, kernel = array<i64: 3, 3>,
      pad = array<i64: 1, 1, 1, 1>, stride = array<i64: 1, 1>}
      : (tensor<1x96x1024x1xf32>, tensor<1xf32>, tensor<1xf32>) -> tensor<1x96x1024x1xf32>
  return %result : tensor<1x96x1024x1xf32>
}

func.func @main() {
  %c0 = arith.constant 0 : index
  %c251 = arith.constant 251 : index
  %c31 = arith.constant 31 : i64
  %seed = arith.constant 1 : i64
  %image = tensor.generate {
  ^bb0(%n: index, %y: index, %x: index, %c: index):
    %mixed = affine.apply affine_map<(y, x) -> (y * 89 + x * 37)>(%y, %x)
    %level = arith.remui %mixed, %c251 : index
    %integer = arith.index_cast %level : index to i32
    %pixel = arith.sitofp %integer : i32 to f32
    tensor.yield %pixel : f32
  } : tensor<1x96x1024x1xf32>
  %result = func.call @kernel(%image) : (tensor<1x96x1024x1xf32>) -> tensor<1x96x1024x1xf32>
  %hash = affine.for %at = 0 to 98304 iter_args(%h = %seed) -> i64 {
    %y = affine.apply affine_map<(at) -> (at floordiv 1024)>(%at)
    %x = affine.apply affine_map<(at) -> (at mod 1024)>(%at)
    %pixel = tensor.extract %result[%c0, %y, %x, %c0] : tensor<1x96x1024x1xf32>
    %bits = arith.bitcast %pixel : f32 to i32
    %wide = arith.extui %bits : i32 to i64
    %scaled = arith.muli %h, %c31 : i64
    %next = arith.addi %scaled, %wide : i64
    affine.yield %next : i64
  }
  vector.print %hash : i64
  return
}
