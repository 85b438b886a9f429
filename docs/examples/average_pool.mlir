// A padded 3x3 average pool. In the loops that upstream's TOSA lowering makes of it, the divisor
// is a chain of minima and maxima that is constant away from the border.

!image = tensor<1x64x256x1xf32>

func.func @kernel(%image: !image) -> !image attributes {no_inline} {
  %zero = "tosa.const"() <{values = dense<0.0> : tensor<1xf32>}> : () -> tensor<1xf32>
  %pooled = tosa.avg_pool2d %image, %zero, %zero {acc_type = f32, kernel = array<i64: 3, 3>,
      pad = array<i64: 1, 1, 1, 1>, stride = array<i64: 1, 1>}
      : (!image, tensor<1xf32>, tensor<1xf32>) -> !image
  return %pooled : !image
}

// Pools an image 1000 times, and prints a hash of its bits.
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %rounds = arith.constant 1000 : index
  %first = tensor.generate {
  ^bb0(%n: index, %y: index, %x: index, %c: index):
    %level = affine.apply affine_map<(y, x) -> ((y * 89 + x * 37) mod 251)>(%y, %x)
    %integer = arith.index_cast %level : index to i32
    %pixel = arith.sitofp %integer : i32 to f32
    tensor.yield %pixel : f32
  } : !image
  %last = scf.for %round = %c0 to %rounds step %c1 iter_args(%image = %first) -> !image {
    %pooled = func.call @kernel(%image) : (!image) -> !image
    scf.yield %pooled : !image
  }
  %factor = arith.constant 1000003 : i64
  %hash = affine.for %at = 0 to 16384 iter_args(%partial = %factor) -> i64 {
    %y = affine.apply affine_map<(at) -> (at floordiv 256)>(%at)
    %x = affine.apply affine_map<(at) -> (at mod 256)>(%at)
    %pixel = tensor.extract %last[%c0, %y, %x, %c0] : !image
    %bits = arith.bitcast %pixel : f32 to i32
    %wide = arith.extui %bits : i32 to i64
    %scaled = arith.muli %partial, %factor : i64
    %next = arith.addi %scaled, %wide : i64
    affine.yield %next : i64
  }
  vector.print %hash : i64
  return
}
