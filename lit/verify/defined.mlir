// A fact says nothing of iterations in which its condition is poison, or the program undefined.
// RUN: loopsplit-opt %s --pass-pipeline='builtin.module(func.func(interval-partition,interval-verify))' \
// RUN:   --remarks-filter=loopsplit -o /dev/null 2>&1 | FileCheck %s

// A counter is poison from the iteration in which its sum wraps.
// CHECK: of 1 facts on integers
func.func @counter(%n: i32, %step: i32, %limit: i32) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  scf.for %i = %c0 to %n step %c1 iter_args(%position = %c0) -> i32 : i32 {
    %is_past = arith.cmpi sge, %position, %limit : i32
    vector.print %is_past : i1
    %next = arith.addi %position, %step overflow<nsw> : i32
    scf.yield %next : i32
  }
  return
}

// A switch on poison is undefined, whatever the tests of its labels say.
// CHECK: {{[1-9]}} on floats
func.func @switch(%n: index, %origin: f32) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %whole = arith.index_cast %i : index to i64
    %x = arith.sitofp %whole : i64 to f32
    %distance = arith.subf %origin, %x : f32
    %scale = arith.constant -100.0 : f32
    %scaled = arith.divf %distance, %scale : f32
    %rounded = arith.fptosi %scaled : f32 to i64
    %count = arith.index_cast %rounded : i64 to index
    %label = arith.subi %count, %c0 overflow<nsw> : index
    scf.for %j = %c0 to %n step %c1 {
      %is_left = arith.cmpi slt, %j, %i : index
      vector.print %is_left : i1
      scf.index_switch %label
      case 0 {
        vector.print %j : index
        scf.yield
      }
      default {
      }
    }
  }
  return
}
