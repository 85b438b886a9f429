// A 5x5 convolution with zero padding, over an image whose size is known only at run time.

func.func @kernel(%image: memref<?x?xf32>, %weights: memref<5x5xf32>, %out: memref<?x?xf32>)
    attributes {no_inline} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c5 = arith.constant 5 : index
  %zero = arith.constant 0.0 : f32
  %rows = memref.dim %image, %c0 : memref<?x?xf32>
  %columns = memref.dim %image, %c1 : memref<?x?xf32>
  scf.for %y = %c0 to %rows step %c1 {
    scf.for %x = %c0 to %columns step %c1 {
      %total = scf.for %ky = %c0 to %c5 step %c1 iter_args(%above = %zero) -> f32 {
        %row_total = scf.for %kx = %c0 to %c5 step %c1 iter_args(%sum = %above) -> f32 {
          %y_ky = arith.addi %y, %ky : index
          %x_kx = arith.addi %x, %kx : index
          %sy = arith.subi %y_ky, %c2 : index
          %sx = arith.subi %x_kx, %c2 : index
          %below_top = arith.cmpi sge, %sy, %c0 : index
          %above_bottom = arith.cmpi slt, %sy, %rows : index
          %past_left = arith.cmpi sge, %sx, %c0 : index
          %before_right = arith.cmpi slt, %sx, %columns : index
          %in_rows = arith.andi %below_top, %above_bottom : i1
          %in_columns = arith.andi %past_left, %before_right : i1
          %inside = arith.andi %in_rows, %in_columns : i1
          %next = scf.if %inside -> f32 {
            %pixel = memref.load %image[%sy, %sx] : memref<?x?xf32>
            %weight = memref.load %weights[%ky, %kx] : memref<5x5xf32>
            %product = arith.mulf %pixel, %weight : f32
            %more = arith.addf %sum, %product : f32
            scf.yield %more : f32
          } else {
            scf.yield %sum : f32
          }
          scf.yield %next : f32
        }
        scf.yield %row_total : f32
      }
      memref.store %total, %out[%y, %x] : memref<?x?xf32>
    }
  }
  return
}

memref.global "private" constant @weights : memref<5x5xf32> =
  dense<[[0.01, 0.02, 0.03, 0.02, 0.01],
         [0.02, 0.06, 0.08, 0.06, 0.02],
         [0.03, 0.08, 0.12, 0.08, 0.03],
         [0.02, 0.06, 0.08, 0.06, 0.02],
         [0.01, 0.02, 0.03, 0.02, 0.01]]>

// Blurs an image 100 times, and prints a hash of its bits.
func.func @main() {
  %rows = arith.constant 128 : index
  %columns = arith.constant 512 : index
  %weights = memref.get_global @weights : memref<5x5xf32>
  %image = memref.alloc(%rows, %columns) : memref<?x?xf32>
  %scratch = memref.alloc(%rows, %columns) : memref<?x?xf32>
  affine.parallel (%y, %x) = (0, 0) to (128, 512) {
    %level = affine.apply affine_map<(y, x) -> ((y * 89 + x * 37) mod 251)>(%y, %x)
    %integer = arith.index_cast %level : index to i32
    %pixel = arith.sitofp %integer : i32 to f32
    affine.store %pixel, %image[%y, %x] : memref<?x?xf32>
  }
  affine.for %round = 0 to 50 {
    func.call @kernel(%image, %weights, %scratch)
      : (memref<?x?xf32>, memref<5x5xf32>, memref<?x?xf32>) -> ()
    func.call @kernel(%scratch, %weights, %image)
      : (memref<?x?xf32>, memref<5x5xf32>, memref<?x?xf32>) -> ()
  }
  %factor = arith.constant 1000003 : i64
  %hash = affine.for %at = 0 to 65536 iter_args(%partial = %factor) -> i64 {
    %pixel = affine.load %image[%at floordiv 512, %at mod 512] : memref<?x?xf32>
    %bits = arith.bitcast %pixel : f32 to i32
    %wide = arith.extui %bits : i32 to i64
    %scaled = arith.muli %partial, %factor : i64
    %next = arith.addi %scaled, %wide : i64
    affine.yield %next : i64
  }
  vector.print %hash : i64
  memref.dealloc %image : memref<?x?xf32>
  memref.dealloc %scratch : memref<?x?xf32>
  return
}
