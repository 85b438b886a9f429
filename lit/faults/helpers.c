// Cuts need no library helper and no float unit that the source does not need.
// DEFINE: %{cc} = loopsplit-cc -O2 -floopsplit-always -ffreestanding -Rpass=loopsplit -c %s -o %t.o
// DEFINE: %{needs} = 2>&1 | grep Rpass= && llvm-nm -u %t.o

// RUN: %{cc} -DSQUARE --target=x86_64-linux-gnu -mgeneral-regs-only %{needs} | count 0
// RUN: %{cc} -DSQUARE --target=aarch64-linux-gnu -mgeneral-regs-only %{needs} | count 0
// RUN: %{cc} --target=powerpc-linux-gnu %{needs} | not grep 'ti[34]'
// RUN: %{cc} --target=armv7-none-eabi %{needs} | not grep 'ti[34]'
// RUN: %{cc} --target=x86_64-windows-msvc %{needs} | not grep 'ti[34]'

void clear(char *a, int n, int radius, long long pitch, long long end) {
  for (int i = 0; i < n; i++)
#ifdef SQUARE
    if ((i - radius) * (i - radius) > radius)
#else
    if (pitch * i >= end)
#endif
      a[i] ^= 1;
}
