// A switch looks at all 64 bits of an index. Upstream's lowering looks at the low 32.
// RUN: loopsplit-opt %s --loopsplit-to-llvm | FileCheck %s

// CHECK:      llvm.switch %{{.+}} : i64
// CHECK-NEXT:   5000000000: ^
func.func @choose(%i: index, %a: i32, %b: i32) -> i32 {
  %chosen = scf.index_switch %i -> i32
  case 5000000000 {
    scf.yield %a : i32
  }
  default {
    scf.yield %b : i32
  }
  return %chosen : i32
}
