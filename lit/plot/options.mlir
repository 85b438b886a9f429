// Options choose the plane. Names from the input stay text, in the picture and in its file's name.
// RUN: rm -rf %t
// RUN: loopsplit-opt %s '--interval-plot=directory=%t x=i0 y=i2 values=i1=2,arg0=6' -o /dev/null
// RUN: FileCheck %s < %t/%%2E%%2E%%2F%%3Cb%%3E%%26.0.svg
// CHECK:      <title>@../&lt;b&gt;&amp;, nest 0</title>
// CHECK:      >&lt;script&gt;, i1 = 2, arg0 = 6</text>
// CHECK:      <rect class="true" x="0" y="0" width="48" height="24"
// CHECK-NEXT: <rect class="false" x="0" y="24" width="48" height="360"
// CHECK:      >i0</text>
// CHECK:      >i2</text>

// RUN: loopsplit-opt %s --interval-plot=directory=%t -o /dev/null 2>&1 | FileCheck %s --check-prefix=VALUE
// VALUE: warning: {{.*}}cannot draw this condition: give arg0 a value of its type with values=arg0=...

// RUN: loopsplit-opt %s '--interval-plot=directory=%t x=k' -o /dev/null 2>&1 | FileCheck %s --check-prefix=AXIS
// AXIS: warning: {{.*}}it has no index k, only i0, i1, i2

// RUN: not loopsplit-opt %s --interval-plot=values=arg0 2>&1 | FileCheck %s --check-prefix=SYNTAX
// SYNTAX: error: interval-plot: values must look like i0=2,arg1=0.5, not 'arg0'

// RUN: not loopsplit-opt %s '--interval-plot=directory=%s values=arg0=6' 2>&1 | FileCheck %s --check-prefix=PATH
// PATH: error: interval-plot: cannot write {{.*}}.0.svg

func.func @"../<b>&"(%n: index) {
  affine.for %i = 0 to 8 {
    affine.for %j = 0 to 8 {
      affine.for %k = 0 to 64 {
        %sum = affine.apply affine_map<(i, j, k) -> (i + j + k)>(%i, %j, %k)
        %is_near = arith.cmpi slt, %sum, %n : index loc("<script>")
        scf.if %is_near {
          vector.print %sum : index
        }
      }
    }
  }
  return
}
