// --emit=mlir writes what loopsplit-opt reads, whatever the loops' exits and bounds.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: loopsplit-cc --emit=mlir %s -o raised.mlir
// RUN: loopsplit-opt raised.mlir --loopsplit | grep scf.for
// RUN: loopsplit-cc -O2 -Rpass-missed=loopsplit -c %s -o /dev/null 2>&1 | not grep 'internal error'

// A write that fails leaves no part of a file.
// RUN: not bash -c 'trap "" XFSZ && ulimit -f 1 && exec loopsplit-cc --emit=mlir %s -o partial.mlir'
// RUN: ls -A | count 1

// A write that is killed leaves nothing.
// RUN: not bash -c 'ulimit -c 0 -f 0 && loopsplit-opt raised.mlir -o split.mlir; exit 1' 2>&1 | cat
// RUN: ls -A | count 1

int next(int);

int three_exits(const char *text, int n) {
  int low = 1, high = 2;
  for (int i = 0; i < n; i++) {
    if (text[i] == ';')
      return -1;
    if (text[i] == ',')
      goto field;
    low = next(low), high = next(high);
  }
  low = next(high), high = 3;
field:
  return low - next(high);
}

void two_widths(char *a, long room, int n) {
  for (signed char i = 0; i < room && i < n; i++)
    a[i] = i > 9 ? a[i] + 1 : 0;
}
