// RUN: loopsplit-opt %s --split-input-file --verify-diagnostics

func.func @not_a_truth(%c: i1, %i: index) {
  // expected-error @below {{expected 'true', 'false' or 'unknown'}}
  %0 = interval.piecewise %c along %i [true, %i, maybe] : index
  return
}

// -----

func.func @too_few_pieces(%c: i1, %i: index) {
  // expected-error @below {{needs one more piece than cuts, but has 1 and 1}}
  %0 = "interval.piecewise"(%c, %i, %i) <{pieces = array<i8: 1>,
    operandSegmentSizes = array<i32: 1, 1, 1, 0, 0, 0>}> : (i1, index, index) -> i1
  return
}

// -----

func.func @piece_out_of_range(%c: i1, %i: index) {
  // expected-error @below {{has a piece that is not true, false or unknown}}
  %0 = "interval.piecewise"(%c, %i) <{pieces = array<i8: 3>,
    operandSegmentSizes = array<i32: 1, 1, 0, 0, 0, 0>}> : (i1, index) -> i1
  return
}

// -----

func.func @period_without_origin(%c: i1, %i: index) {
  // expected-error @below {{needs a period and an origin, or neither}}
  %0 = "interval.piecewise"(%c, %i, %i) <{pieces = array<i8: 1>,
    operandSegmentSizes = array<i32: 1, 1, 0, 1, 0, 0>}> : (i1, index, index) -> i1
  return
}

// -----

func.func @mixed_cuts(%c: i1, %i: index, %m: i32) {
  // expected-error @below {{needs one type for its cuts, period and origin}}
  %0 = "interval.piecewise"(%c, %i, %i, %m) <{pieces = array<i8: 1, 0, 1>,
    operandSegmentSizes = array<i32: 1, 1, 2, 0, 0, 0>}> : (i1, index, index, i32) -> i1
  return
}

// -----

func.func @zero_period(%c: i1, %i: index) {
  %zero = arith.constant 0 : index
  // expected-error @below {{needs a positive period}}
  %0 = interval.piecewise %c along %i every %zero from %zero [true] : index
  return
}

// -----

func.func @predicate_of_another_type(%n: i64, %c: i1) {
  // expected-error @below {{needs a predicate with one argument of type 'i64'}}
  %0 = interval.search %n to %n : i64 {
  ^bb0(%x: i32):
    interval.yield %c
  }
  return
}

// -----

func.func @predicate_without_yield(%n: i64) {
  // expected-error @below {{needs a predicate that ends in 'interval.yield'}}
  %0 = interval.search %n to %n : i64 {
  ^bb0(%x: i64):
    llvm.unreachable
  }
  return
}

// -----

func.func @misspelt_attribute() {
  // expected-error @below {{unknown attribute 'interval.skipp'}}
  affine.for %i = 0 to 8 {
  } {interval.skipp}
  return
}

// -----

func.func @skip_with_a_value() {
  // expected-error @below {{'interval.skip' takes no value}}
  affine.for %i = 0 to 8 {
  } {interval.skip = false}
  return
}

// -----

func.func @no_growth() {
  // expected-error @below {{'interval.max_growth' must be a positive integer}}
  affine.for %i = 0 to 8 {
  } {interval.max_growth = 0}
  return
}

// -----

func.func @no_lanes(%i: index, %c: i1) {
  // expected-error @below {{whose value is positive}}
  %0 = interval.fits %i + 0 <= %i if %c
  return
}

// -----

func.func @not_a_mask(%lanes: vector<4xi8>, %i: index) {
  // expected-error @below {{must be i1 or mask}}
  %0 = interval.piecewise %lanes along %i [true] : index for vector<4xi8>
  return
}
