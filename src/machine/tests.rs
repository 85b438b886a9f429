//! Every operation on every interval of the small types, against its value at each point.
//!
//! The tests go through all of [`Operator`], and [`signatures`] does not compile without a new one.

use super::{FloatInterval, Interval, Operator, Range, Relation, Scalar, ScalarType};
use itertools::{Itertools, iproduct};
use strum::IntoEnumIterator;

/// The types of the operands and of the result that `op` has among `types`.
pub fn signatures(op: Operator, types: &[ScalarType]) -> Vec<(Vec<ScalarType>, ScalarType)> {
    use Operator::*;
    let signature = |from: ScalarType, to: ScalarType| {
        let (ints, floats) = (from.is_integer(), !from.is_integer());
        let (operands, is_valid) = match op {
            Add | Sub | Mul | Div | FloorDiv | CeilDiv | DivU | Rem | Mod | RemU | Shl | Shr
            | ShrU | And | Or | Xor | Min | Max | MinU | MaxU => {
                (vec![from; 2], ints && from == to)
            }
            Abs => (vec![from], ints && from == to),
            Eq | Lt | LtU => (vec![from; 2], ints && to == ScalarType::BOOL),
            Select => (vec![ScalarType::BOOL, from, from], from == to),
            Extend | ExtendU => (vec![from], ints && to.is_integer() && from <= to),
            Truncate => (vec![from], ints && to.is_integer() && from >= to),
            FAdd | FSub | FMul | FDiv => (vec![from; 2], floats && from == to),
            Fma => (vec![from; 3], floats && from == to),
            FNeg | FAbs | Sqrt | Floor | Ceil | FTrunc | Round | RoundEven => {
                (vec![from], floats && from == to)
            }
            FCompare(_) => (vec![from; 2], floats && to == ScalarType::BOOL),
            FConvert => (vec![from], floats && !to.is_integer()),
            ToFloat | ToFloatU => (vec![from], ints && !to.is_integer()),
            ToInt | ToIntU => (vec![from], floats && to.is_integer()),
        };
        is_valid.then_some((operands, to))
    };
    iproduct!(types, types).filter_map(|(&from, &to)| signature(from, to)).collect()
}

/// Every operation, with every predicate on floats.
pub fn operations() -> Vec<Operator> {
    let both = [false, true];
    let compares = iproduct!(both, both, both, both).map(|(less, equal, greater, unordered)| {
        Operator::FCompare(Relation { less, equal, greater, unordered })
    });
    Operator::iter().chain(compares).unique().collect()
}

pub fn contains(range: Range, value: Scalar) -> bool {
    match range {
        Range::Int(interval) => interval.contains(value.int()),
        Range::Float(interval) => interval.contains(value.float()),
    }
}

/// Every value of a small type, and the special values of any other.
pub fn values(ty: ScalarType) -> Vec<Scalar> {
    let (tiny, huge) = match ty {
        ScalarType::Int(..=4) => return (ty.least()..=ty.greatest()).map(Scalar::Int).collect(),
        ScalarType::Int(_) => {
            let (least, greatest) = (ty.least(), ty.greatest());
            return [least, least + 1, -2, -1, 0, 1, 63, greatest].map(Scalar::Int).into();
        }
        ScalarType::F32 => (f32::from_bits(1).into(), f32::MAX.into()),
        ScalarType::F64 => (f64::from_bits(1), f64::MAX),
    };
    let magnitudes = [0.0, tiny, ty.round(1.1), 7.0, huge, f64::INFINITY];
    magnitudes.into_iter().flat_map(|x| [-x, x]).chain([f64::NAN]).map(Scalar::of_float).collect()
}

/// Every range between two of the [`values`], and the positions of those that it holds.
fn ranges(ty: ScalarType) -> Vec<(Range, Vec<usize>)> {
    let values = values(ty);
    let mut ranges = Vec::new();
    for (&lo, &hi, nan) in iproduct!(&values, &values, [false, true]) {
        let range = match (lo, hi) {
            (Scalar::Int(lo), Scalar::Int(hi)) if lo <= hi => Range::Int(Interval::new(lo, hi)),
            (Scalar::Float(_), _) if lo.float() <= hi.float() => {
                Range::Float(FloatInterval { lo: lo.float(), hi: hi.float(), nan })
            }
            _ => continue,
        };
        if !ranges.contains(&range) {
            ranges.push(range);
        }
    }
    let held = |range| values.iter().positions(|&value| contains(range, value)).collect();
    ranges.into_iter().map(|range| (range, held(range))).collect()
}

fn check_ranges(op: Operator, operands: &[ScalarType], to: ScalarType) {
    // A select is checked with each of its conditions in front of the pairs.
    let conditions = if op == Operator::Select { ranges(ScalarType::BOOL) } else { Vec::new() };
    let ty = operands[operands.len() - 1];
    let (values, ranges) = (values(ty), ranges(ty));
    let at = |a: Scalar, b: Scalar| op.evaluate(ty, to, &[a, b][..operands.len()]);
    if op == Operator::Select {
        for ((c, _), (a, _), (b, _)) in iproduct!(&conditions, &ranges, &ranges) {
            let found = Range::apply(op, ScalarType::BOOL, to, &[*c, *a, *b]);
            for (arm, truth) in [(*a, true), (*b, false)] {
                assert!(c.truth() == Some(!truth) || found.hull(arm) == found, "{c:?} {a:?} {b:?}");
            }
        }
        return;
    }
    if op == Operator::Fma {
        // Triples are too many to try all.
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let picked = [(); 3].map(|()| &ranges[random.usize(..ranges.len())]);
            let point = picked.map(|(_, held)| values[held[random.usize(..held.len())]]);
            let found = Range::apply(op, ty, to, &picked.map(|it| it.0));
            assert!(contains(found, op.evaluate(ty, to, &point)), "{point:?} {found:?}");
        }
        return;
    }
    let table: Vec<Vec<_>> =
        values.iter().map(|&a| values.iter().map(|&b| at(a, b)).collect()).collect();
    let seconds = if operands.len() == 2 { &ranges[..] } else { &ranges[..1] };
    for ((a, xs), (b, ys)) in iproduct!(&ranges, seconds) {
        let found = Range::apply(op, ty, to, &[*a, *b][..operands.len()]);
        for &x in xs {
            for &y in ys {
                let is_held = contains(found, table[x][y]);
                assert!(is_held, "{op:?} {ty:?} {a:?} {b:?}: {found:?} lacks {:?}", table[x][y]);
            }
        }
        if let (ScalarType::Int(..=64), &[x], &[y]) = (ty, &xs[..], &ys[..]) {
            assert_eq!(found, Range::point(table[x][y]), "{op:?} {ty:?} is loose on {a:?} {b:?}");
        }
    }
    for (a, xs) in ranges.iter().filter(|_| operands.len() == 2) {
        let found = Range::apply_to_self(op, ty, to, *a);
        assert!(xs.iter().all(|&x| contains(found, table[x][x])), "{op:?} of {a:?} and itself");
    }
}

#[test]
fn ranges_hold_every_result_and_are_exact_on_integer_points() {
    let types = [1, 2, 3, 4, 64, 128]
        .map(ScalarType::Int)
        .into_iter()
        .chain([ScalarType::F32, ScalarType::F64]);
    let types = types.collect_vec();
    for op in operations() {
        let signatures = signatures(op, &types);
        assert!(!signatures.is_empty(), "{op:?} is not checked");
        for (operands, to) in signatures {
            check_ranges(op, &operands, to);
        }
    }
}

#[test]
fn intersections_hold_what_both_hold() {
    for ty in [ScalarType::Int(3), ScalarType::F32] {
        let (values, ranges) = (values(ty), ranges(ty));
        for ((a, xs), (b, ys)) in iproduct!(&ranges, &ranges) {
            for &both in xs.iter().filter(|x| ys.contains(x)) {
                assert!(contains(a.intersect(*b), values[both]), "{a:?} {b:?}");
            }
        }
    }
}

/// Rust's own 8-bit arithmetic is the reference, where it is defined.
#[test]
fn points_agree_with_native_arithmetic() {
    for (a, b) in iproduct!(i8::MIN..=i8::MAX, i8::MIN..=i8::MAX) {
        let (ua, ub, ratio) = (a as u8, b as u8, f64::from(a) / f64::from(b));
        let floor = a.checked_div(b).map(|_| ratio.floor() as i8);
        let expected = [
            (Operator::Add, Some(a.wrapping_add(b))),
            (Operator::Sub, Some(a.wrapping_sub(b))),
            (Operator::Mul, Some(a.wrapping_mul(b))),
            (Operator::Div, a.checked_div(b)),
            (Operator::FloorDiv, floor),
            (Operator::CeilDiv, floor.map(|_| ratio.ceil() as i8)),
            (Operator::DivU, ua.checked_div(ub).map(u8::cast_signed)),
            (Operator::Rem, a.checked_rem(b)),
            (Operator::Mod, floor.map(|floor| a.wrapping_sub(floor.wrapping_mul(b)))),
            (Operator::RemU, ua.checked_rem(ub).map(u8::cast_signed)),
            (Operator::Shl, a.checked_shl(ub.into())),
            (Operator::Shr, a.checked_shr(ub.into())),
            (Operator::ShrU, ua.checked_shr(ub.into()).map(u8::cast_signed)),
            (Operator::MinU, Some(ua.min(ub) as i8)),
            (Operator::MaxU, Some(ua.max(ub) as i8)),
            (Operator::LtU, Some((ua < ub).into())),
        ];
        for (op, expected) in expected.into_iter().filter_map(|(op, value)| Some((op, value?))) {
            let operands = [a, b].map(|value| Scalar::Int(value.into()));
            let found = op.evaluate(ScalarType::Int(8), ScalarType::Int(8), &operands);
            assert_eq!(found.int(), expected.into(), "{op:?} {a} {b}");
        }
    }
}

#[test]
fn single_precision_is_rounded_once() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let [a, b] = [(); 2].map(|()| f32::from_bits(random.u32(..)));
        for (op, native) in [
            (Operator::FAdd, a + b),
            (Operator::FSub, a - b),
            (Operator::FMul, a * b),
            (Operator::FDiv, a / b),
        ] {
            let found = op.evaluate(
                ScalarType::F32,
                ScalarType::F32,
                &[a, b].map(|x| Scalar::of_float(x.into())),
            );
            assert_eq!(found, Scalar::of_float(native.into()), "{op:?} {a} {b}");
        }
    }
}
