// A split function keeps its lines and variables, in the one compile unit.
// RUN: loopsplit-cc -O2 -g -Rpass=loopsplit -c %s -o %t.o 2>&1 | grep Rpass=loopsplit
// RUN: llvm-dwarfdump --verify %t.o
// RUN: llvm-dwarfdump %t.o | FileCheck %s --implicit-check-not=DW_TAG_compile_unit
// RUN: llvm-dwarfdump --debug-line %t.o | FileCheck %s --check-prefix=LINES

struct node {
  struct node *next;
  int weight;
};

// CHECK: DW_TAG_compile_unit
// CHECK: DW_AT_name ("weigh")
// CHECK: DW_AT_name ("nodes")
// CHECK: DW_AT_name ("position")
void weigh(struct node *nodes, int n) {
  for (int position = 0; position < n; position++)
    if (position > 0)
      // LINES: 0x{{[0-9a-f]+}} [[#@LINE+1]] {{[0-9]+}}
      nodes[position].weight += nodes[position - 1].weight;
}
