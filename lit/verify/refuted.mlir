// Each function has a fact that is true, and one beside it that is false.
// RUN: loopsplit-opt %s --pass-pipeline='builtin.module(func.func(interval-verify))' --verify-diagnostics -o /dev/null

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @cut_is_off_by_one(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7 = arith.constant 7 : index
  %c8 = arith.constant 8 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = arith.cmpi slt, %i, %c7 : index
    %right = interval.piecewise %c along %i [true, %c7, false] : index
    // expected-error-re@below {{the fact is false at arg0 = {{[0-9]+}}, i0 = 7}}
    %wrong = interval.piecewise %c along %i [true, %c8, false] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @cut_wraps_without_its_guard(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %cut = arith.subi %m, %c1 : index
  %ok = arith.cmpi slt, %cut, %m : index
  scf.for %i = %c0 to %n step %c1 {
    %next = arith.addi %i, %c1 : index
    %c = arith.cmpi slt, %next, %m : index
    %right = interval.piecewise %c along %i [true, %cut, false] if %ok : index
    // expected-error@below {{arg1 = -9223372036854775808}}
    %wrong = interval.piecewise %c along %i [true, %cut, false] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @cut_is_poison(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %more = arith.addi %m, %c1 overflow<nsw> : index
  %same = arith.subi %more, %c1 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = arith.cmpi slt, %i, %m : index
    %right = interval.piecewise %c along %i [true, %m, false] : index
    // expected-error@below {{arg1 = 9223372036854775807}}
    %wrong = interval.piecewise %c along %i [true, %same, false] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @holds_only_in_its_branch(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = arith.cmpi sle, %i, %m : index
    %less = arith.cmpi slt, %i, %m : index
    scf.if %less {
      %right = interval.piecewise %c along %i [true] : index
    } else {
      // expected-error@below {{the fact is false}}
      %wrong = interval.piecewise %c along %i [false] : index
    }
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @period_has_another_origin(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  scf.for %i = %c0 to %n step %c1 {
    %low = arith.andi %i, %c1 : index
    %c = arith.cmpi eq, %low, %c0 : index
    %right = interval.piecewise %c along %i every %c2 from %c0 [true, %c1, false] : index
    // expected-error@below {{the fact is false}}
    %wrong = interval.piecewise %c along %i every %c2 from %c1 [true, %c1, false] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 3 facts}}
func.func @limit_is_overwritten(%n: index, %limit: memref<index>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %true = arith.constant true
  %first = memref.load %limit[] : memref<index>
  scf.for %i = %c0 to %n step %c1 {
    %old = memref.load %limit[] : memref<index>
    interval.assume %true
    %again = memref.load %limit[] : memref<index>
    memref.store %i, %limit[] : memref<index>
    %c = arith.cmpi slt, %i, %again : index
    %right = interval.piecewise %c along %i [true, %old, false] : index
    // expected-error@below {{an element of arg1 =}}
    %wrong = interval.piecewise %c along %i [true, %first, false] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @last_lane_is_off(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c7 = arith.constant 7 : index
  %full = arith.subi %n, %c7 : index
  %nearly = arith.addi %full, %c1 : index
  scf.for %i = %c0 to %n step %c1 {
    %left = arith.subi %n, %i : index
    %mask = vector.create_mask %left : vector<8xi1>
    %right = interval.piecewise %mask along %i [true, %full, unknown] : index for vector<8xi1>
    // expected-error@below {{lane = 7}}
    %wrong = interval.piecewise %mask along %i [true, %nearly, unknown] : index for vector<8xi1>
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @run_overhangs(%x: memref<?xf32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %n = memref.dim %x, %c0 : memref<?xf32>
  %last = arith.subi %n, %c4 : index
  scf.for %i = %c0 to %n step %c1 {
    %k = arith.cmpi sle, %i, %last : index
    %right = interval.fits %i + 4 <= %n if %k
    // expected-error@below {{dim.arg0.0 =}}
    %wrong = interval.fits %i + 5 <= %n if %k
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @other_operand_wins(%n: index, %m: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %least = arith.minsi %i, %m : index
    %k = arith.cmpi slt, %i, %m : index
    %right = interval.choice %least is %k ? %i : %m : index
    // expected-error@below {{the fact is false}}
    %wrong = interval.choice %least is %k ? %m : %i : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @box_is_too_long(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %c = arith.cmpi sgt, %i, %c1 : index
    %right = interval.boxes %c over (%i) [#interval.box<[0, 1], false>, #interval.box<[2, 9], true>] : index
    // expected-error@below {{i0 = 2}}
    %wrong = interval.boxes %c over (%i) [#interval.box<[0, 2], false>] : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @counter_runs_ahead(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  scf.for %i = %c0 to %n step %c1 iter_args(%counter = %c0) -> index {
    %c = arith.cmpi eq, %counter, %i : index
    %right = interval.piecewise %c along %i [true, %c1, unknown] : index
    // expected-error@below {{the fact is false}}
    %wrong = interval.piecewise %c along %i [true] : index
    %next = arith.addi %counter, %c2 : index
    scf.yield %next : index
  }
  return
}

// expected-error@below {{interval-verify: refuted 1 of 2 facts}}
func.func @float_rounds_up_early(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %limit = arith.constant 2147483648.0 : f32
  %cut = arith.constant 2147483648 : index
  scf.for %i = %c0 to %n step %c1 {
    %whole = arith.index_cast %i : index to i64
    %x = arith.sitofp %whole : i64 to f32
    %c = arith.cmpf olt, %x, %limit : f32
    %right = interval.piecewise %c along %i [unknown, %cut, false] : index
    // expected-error@below {{the fact is false}}
    %wrong = interval.piecewise %c along %i [true, %cut, false] : index
  }
  return
}
