// A freestanding object for a Cortex-M is split, and needs nothing from a C library.
// RUN: loopsplit-cc --target=thumbv7em-none-eabi -mcpu=cortex-m4 -ffreestanding -O2 \
// RUN:   -Rpass=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=REMARK
// RUN: llvm-objdump -t %t.o | FileCheck %s --implicit-check-not='*UND*'

// CHECK: file format elf32-littlearm
// CHECK: smooth
void smooth(short *out, const short *in, int n) {
  for (int i = 0; i < n; i++)
    // REMARK: cortex-m.c:[[#@LINE+1]]:{{.*}}[-Rpass=loopsplit]
    if (i == 0 || i == n - 1)
      out[i] = in[i];
    else
      out[i] = (in[i - 1] + in[i + 1]) / 2;
}
