// RUN: loopsplit-opt %s --split-input-file --verify-diagnostics

func.func @empty_side(%c: i1, %x: i8) {
  // expected-error @below {{the side [3, 2] is empty}}
  %k = interval.boxes %c over (%x) [#interval.box<[3, 2], true>] : i8
  return
}

// -----

func.func @no_truth(%c: i1, %x: i8) {
  // expected-error @below {{expected 'true', 'false' or 'unknown'}}
  %k = interval.boxes %c over (%x) [#interval.box<[0, 2], maybe>] : i8
  return
}

// -----

func.func @missing_side(%c: i1, %x: i8) {
  // expected-error @below {{needs one side for each index in #interval.box<[0, 2], true>}}
  %k = interval.boxes %c over (%x, %x) [#interval.box<[0, 2], true>] : i8, i8
  return
}

// -----

func.func @side_too_wide(%c: i1, %x: i8) {
  // expected-error @below {{has a side that does not fit 'i8' in #interval.box<[0, 128], true>}}
  %k = interval.boxes %c over (%x) [#interval.box<[0, 128], true>] : i8
  return
}

// -----

func.func @overlap(%c: i1, %x: i8) {
  // expected-error @below {{has boxes that overlap: #interval.box<[0, 2], true> and #interval.box<[2, 4], false>}}
  %k = interval.boxes %c over (%x) [#interval.box<[0, 2], true>, #interval.box<[2, 4], false>] : i8
  return
}

// -----

func.func @not_a_box(%c: i1, %x: i8) {
  // expected-error @below {{failed to satisfy constraint: array of boxes}}
  %k = interval.boxes %c over (%x) [7] : i8
  return
}

// -----

func.func @no_index(%c: i1) {
  // expected-error @below {{needs an index}}
  %k = "interval.boxes"(%c) <{boxes = []}> : (i1) -> i1
  return
}

// -----

func.func @empty_estimate(%n: index) {
  // expected-error @below {{'interval.estimate' must be array<i64: LOWER, UPPER> with LOWER < UPPER}}
  affine.for %i = 0 to %n {
  } {interval.estimate = array<i64: 8, 8>}
  return
}

// -----

func.func @independent_with_a_value(%n: index) {
  // expected-error @below {{'interval.independent' takes no value}}
  affine.for %i = 0 to %n {
  } {interval.independent = false}
  return
}
