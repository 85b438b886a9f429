// A row that carries only counters is no window, so the loop around it is not cut for an interior.
// RUN: loopsplit-cc --target=x86_64-linux-gnu -O2 -c %s -o /dev/null -floopsplit-print-plan 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not='i1 in'

// CHECK: i2 in 0..p0
void shear(char *restrict out, const char *top, const char *left, int h, int w, int slope, int is_fine) {
  int step = is_fine ? 2 : 1;
  for (int y = 0, start = 0; y < h; y++, start -= slope)
    for (int x = 0, at = start >> 6; x < w; x++, at += step)
      if (at >= 0)
        out[y * w + x] = top[at] + top[at + 1];
      else
        out[y * w + x] = left[y];
}
