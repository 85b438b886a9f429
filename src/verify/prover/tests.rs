//! Each encoding of each operation, against the machine's value at the edges of a small type.

use super::{Answer, Theory, ask};
use crate::{
    ir::arith::Sign,
    machine::{Operator, Relation, Scalar, ScalarType},
    verify::term::{Symbol, Term, Terms},
};
use itertools::Itertools;

/// Pins free operands to each point, and asks whether the results can be the right ones, and
/// whether they can be any others.
fn can_be_right_and_wrong(
    head: Symbol,
    to: ScalarType,
    from: ScalarType,
    points: &[Vec<Scalar>],
    theory: Theory,
) -> [bool; 2] {
    let mut terms = Terms::default();
    let (mut pinned, mut right) = (Vec::new(), Vec::new());
    for point in points {
        let constants = point.iter().map(|&value| terms.constant(from, value)).collect_vec();
        let operands = point.iter().map(|_| terms.free(from)).collect_vec();
        pinned.extend(operands.iter().zip(&constants).map(|(&a, &b)| same(&mut terms, a, b)));
        // A constant operand may have an encoding of its own.
        let mixed = [&operands[..1], &constants[1..]].concat();
        let [expected, results @ ..] =
            [constants, operands, mixed].map(|it| terms.add(head, to, &it));
        right.extend(results.map(|result| same(&mut terms, result, expected)));
    }
    let (pinned, right) = (terms.all(pinned), terms.all(right));
    [right, terms.not(right)].map(|outcome| {
        let flaw = terms.all([pinned, outcome]);
        ask(&mut terms, flaw, theory, u32::MAX).unwrap() != Answer::Never
    })
}

fn same(terms: &mut Terms, a: Term, constant: Term) -> Term {
    match terms.as_scalar(constant).unwrap() {
        Scalar::Int(_) => terms.apply(Operator::Eq, [a, constant]),
        value => {
            let unordered = value.float().is_nan();
            terms.apply(
                Operator::FCompare(Relation {
                    equal: !unordered,
                    unordered,
                    ..Relation::default()
                }),
                [a, constant],
            )
        }
    }
}

fn points(values: &[Scalar], arity: usize) -> Vec<Vec<Scalar>> {
    (0..arity).map(|_| values.iter().copied()).multi_cartesian_product().collect()
}

#[test]
fn integer_operations_are_encoded_exactly() {
    use Operator::*;
    let (ty, values) = (ScalarType::Int(3), [-4, -3, -1, 0, 2, 3].map(Scalar::Int));
    let binary = [
        Add, Sub, Mul, Div, FloorDiv, CeilDiv, DivU, Rem, Mod, RemU, Shl, Shr, ShrU, And, Or, Xor,
        Min, Max, MinU, MaxU,
    ];
    let unary = [(Abs, 3), (Extend, 5), (ExtendU, 5), (Truncate, 2), (Truncate, 1)];
    let fits = [Add, Sub, Mul].into_iter().cartesian_product([Sign::Signed, Sign::Unsigned]);
    let cases = (binary.map(|op| (Symbol::Apply(op), ty, 2)).into_iter())
        .chain([Eq, Lt, LtU].map(|op| (Symbol::Apply(op), ScalarType::BOOL, 2)))
        .chain(unary.map(|(op, bits)| (Symbol::Apply(op), ScalarType::Int(bits), 1)))
        .chain(fits.map(|(op, sign)| (Symbol::Fits(op, sign), ScalarType::BOOL, 2)));
    for ((head, to, arity), theory) in
        cases.cartesian_product([Theory::IntegerTheory, Theory::Bits])
    {
        let is_only_bounded =
            theory == Theory::IntegerTheory && matches!(head, Symbol::Apply(And | Or | Xor));
        let found = can_be_right_and_wrong(head, to, ty, &points(&values, arity), theory);
        assert_eq!(found, [true, is_only_bounded], "{head:?} as {theory:?}");
    }
}

#[test]
fn what_is_assumed_of_floats_is_true_of_them() {
    use Operator::*;
    let (ty, tiny) = (ScalarType::F32, f32::from_bits(1));
    let floats = [f32::NEG_INFINITY, -1.5, 0.0, tiny, f32::MAX, f32::INFINITY, f32::NAN];
    let floats = floats.map(|value| Scalar::of_float(value.into()));
    let integers =
        [i32::MIN, -1, 0, (1 << 24) + 1, i32::MAX].map(|value| Scalar::Int(value.into()));
    let cases = ([FAdd, FSub, FMul, FDiv].map(|op| (op, ty, ty, 2)).into_iter())
        .chain([FNeg, FAbs, Sqrt, Floor, Ceil, FTrunc, Round, RoundEven].map(|op| (op, ty, ty, 1)))
        .chain([
            (FConvert, ty, ScalarType::F64, 1),
            (ToInt, ty, ScalarType::Int(32), 1),
            (Fma, ty, ty, 3),
        ])
        .chain([ToFloat, ToFloatU].map(|op| (op, ScalarType::Int(32), ty, 1)));
    for (op, from, to, arity) in cases {
        let points = points(if from.is_integer() { &integers } else { &floats }, arity);
        let points = points.into_iter().step_by(if arity == 3 { 5 } else { 1 }).collect_vec();
        for points in points.chunks(7) {
            let [can_be_right, _] =
                can_be_right_and_wrong(Symbol::Apply(op), to, from, points, Theory::IntegerTheory);
            assert!(can_be_right, "{op:?} at {points:?}");
        }
    }
}
