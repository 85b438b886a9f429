// A guard that is made for the innermost loop uses a flag of the row, whose tests have facts along
// the columns by then. The flag moves out of the columns without them.
// RUN: loopsplit-cc -O1 -floopsplit-always -c %s -o /dev/null -Rpass=loopsplit -Rpass-missed=loopsplit 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='internal error'

// CHECK: removed the test
void pad(short *restrict out, const short *in, const int *width, int rows, int height, int top,
         int columns, int stride, int left, int batch, int size) {
  for (int y = 0; y < rows; y++)
    for (int x = 0; x < columns; x++)
      for (int n = 0; n < batch; n++) {
        int row = y * 3 - top, column = x * stride - left;
        out[n * size + y * 40 + x] =
            row >= 0 && row < height && column >= 0 && column < *width ? in[row * 80 + column] : 0;
      }
}
