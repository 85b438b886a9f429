// The target gives the triple, the data layout, the processor and the width of index.
// RUN: loopsplit-opt %s --loopsplit-to-llvm=target=armv7-linux-gnueabihf:cortex-a9:+neon \
// RUN:   | FileCheck %s --check-prefix=ARM
// RUN: loopsplit-opt %s --loopsplit-to-llvm=target=sparc64-linux-gnu | FileCheck %s --check-prefix=SPARC
// RUN: loopsplit-opt %s --loopsplit-to-llvm | FileCheck %s --check-prefix=NONE

// ARM:      llvm.data_layout = "e-m:e-p:32:32{{.*}}llvm.target_triple = "armv7-unknown-linux-gnueabihf"
// ARM-NEXT: llvm.func @same(%{{.+}}: i32) -> i32 {{.*}}"cortex-a9"{{.*}}"+neon"
// SPARC:      llvm.data_layout = "E-
// SPARC-NEXT: llvm.func @same(%{{.+}}: i64) -> i64 {
// NONE:      module {
// NONE-NEXT: llvm.func @same(%{{.+}}: i64) -> i64 {
func.func @same(%i: index) -> index {
  return %i : index
}
