// A loop that may spin for ever survives the stock canonicaliser, unless it must progress.
// RUN: loopsplit-opt %s --loopsplit-raise --canonicalize | FileCheck %s

// CHECK-LABEL: func @may_spin
// CHECK:         scf.while
llvm.func @may_spin(%again: i1) {
  llvm.br ^loop
^loop:
  llvm.cond_br %again, ^loop, ^exit
^exit:
  llvm.return
}

// CHECK-LABEL: func @must_progress
// CHECK-NEXT:    llvm.return
llvm.func @must_progress(%again: i1) {
  llvm.br ^loop
^loop:
  llvm.cond_br %again, ^loop, ^exit {loop_annotation = #llvm.loop_annotation<mustProgress = true>}
^exit:
  llvm.return
}
