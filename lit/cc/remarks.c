// Remarks come at the C line, and only for the flags that ask for them.
// DEFINE: %{cc} = loopsplit-cc -O2 -c %s -o %t.o
// RUN: %{cc} -Rpass=loopsplit 2>&1 | FileCheck %s --check-prefix=PASS --implicit-check-not=missed
// RUN: %{cc} '-Rpass=^loops.*|inline' 2>&1 | FileCheck %s --check-prefix=PASS
// RUN: %{cc} -Rpass-missed=loopsplit 2>&1 | FileCheck %s --check-prefix=MISS --implicit-check-not=Rpass=
// RUN: %{cc} -Rpass-analysis=loopsplit 2>&1 | FileCheck %s --check-prefix=DATA
// RUN: %{cc} -Rpass=inline 2>&1 | count 0
// RUN: %{cc} -Rpass=loopsplit -Rno-pass 2>&1 | count 0

void both(int *a, int n) {
  for (int i = 0; i < n; i++)
    // PASS: remarks.c:[[#@LINE+1]]:{{[0-9]+}}: remark: {{.+}} [-Rpass=loopsplit]
    if (i > 4)
      a[i] *= 3;
  for (int i = 0; i < n; i++)
    // DATA: remarks.c:[[#@LINE+1]]:{{[0-9]+}}: remark: {{.+}} [-Rpass-analysis=loopsplit]
    if (a[i] > 7)
      a[i] = 0;
  for (unsigned i = 0; i < n; i++)
    // MISS: remarks.c:[[#@LINE+1]]:{{[0-9]+}}: remark: {{.+}} [-Rpass-missed=loopsplit]
    if ((i * 2654435761u ^ i) > 99999)
      a[i] = 0;
}
