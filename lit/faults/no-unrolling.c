// A pragma or a flag that forbids unrolling forbids it by a test's period too.
// DEFINE: %{copies} = loopsplit-cc -O2 -floopsplit-always -S %s -o -
// RUN: %{copies} -DHINT= | grep -c '# one copy' | not grep -x 1
// RUN: %{copies} -DHINT='_Pragma("clang loop unroll(disable)")' | grep '# one copy' | count 1
// RUN: %{copies} -DHINT= -fno-unroll-loops | grep '# one copy' | count 1

void thirds(float *a, int n) {
  HINT for (int i = 0; i < n; i++) {
    __asm__ volatile("# one copy");
    a[i] = i % 3 == 1 ? a[i] + 2 : 0;
  }
}
