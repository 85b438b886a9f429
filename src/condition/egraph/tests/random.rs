//! Random 4-bit conditions, at every point. This covers the ring forms, the analysis and the flags.

use super::{NAMES, Scope};
use crate::condition::{Enclosure, Graph, Id};
use crate::machine::tests::contains;
use crate::machine::{Interval, Operator, Range, Scalar, ScalarType};
use fastrand::Rng;
use itertools::iproduct;

const WIDTH: ScalarType = ScalarType::Int(4);

fn integer(random: &mut Rng, depth: u32) -> String {
    let others = ["/", "floordiv", "u/", "%", "mod", "u%", "<<", ">>", "&", "|", "^", "min", "max"];
    let op = match random.u32(..if depth == 0 { 4 } else { 20 }) {
        0 => return random.i32(-2..5).to_string(),
        1..4 => return NAMES[random.usize(..3).min(random.usize(..3))].into(),
        4 => format!("select {}", condition(random, depth - 1, 0)),
        5..9 => others[random.usize(..others.len())].into(),
        _ => ["+", "-", "*"][random.usize(..3)].into(),
    };
    format!("({op} {} {})", integer(random, depth - 1), integer(random, depth - 1))
}

fn condition(random: &mut Rng, depth: u32, connectives: u32) -> String {
    if connectives == 0 {
        let op = ["<", "<", "=", "u<"][random.usize(..4)];
        return format!("({op} {} {})", integer(random, depth), integer(random, depth / 2));
    }
    let [a, b] = [(); 2].map(|()| condition(random, depth, connectives - 1));
    [format!("(& {a} {b})"), format!("(| {a} {b})"), format!("(& (not {a}) {b})")]
        [random.usize(..3)]
    .clone()
}

fn part_of(random: &mut Rng, whole: Interval) -> Interval {
    let [a, b] = [(); 2].map(|()| random.i128(whole.lo..=whole.hi));
    if random.bool() { whole } else { Interval::new(a.min(b), a.max(b)) }
}

/// The value, or nothing for poison. A connective ignores an operand that does not matter.
fn run(graph: &Graph, id: Id, point: &[i128; 3]) -> Option<Scalar> {
    let node = &graph[id];
    let Some(op) = node.op() else {
        return graph.as_scalar(id).or_else(|| Some(Scalar::Int(point[usize::from(id)])));
    };
    let operands: Vec<_> = node.operands().iter().map(|&id| run(graph, id, point)).collect();
    let decisive = Some(Scalar::of_bool(op == Operator::Or));
    match op {
        Operator::Select => return operands[if operands[0]?.int() != 0 { 1 } else { 2 }],
        Operator::And | Operator::Or
            if node.ty == ScalarType::BOOL && operands.contains(&decisive) =>
        {
            return decisive;
        }
        _ => {}
    }
    let operands: Vec<_> = operands.into_iter().collect::<Option<_>>()?;
    let value = op.evaluate(graph.ty(node.operands()[0]), node.ty, &operands);
    (!node.nsw || value == op.evaluate(ScalarType::I64, ScalarType::I64, &operands))
        .then_some(value)
}

#[test]
fn forms_agree_at_every_point_and_add_no_poison() {
    let mut changed = 0;
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let ranges = [(); 3].map(|()| {
            let whole = [Interval::of_type(WIDTH), Interval::new(0, 3)][random.usize(..2)];
            part_of(random, whole)
        });
        let text = match seed % 3 {
            0 => integer(random, 4),
            1 => condition(random, 3, 0),
            _ => condition(random, (seed % 2) as u32, 2),
        };
        let mut scope = Scope::new(WIDTH, ranges);
        let root = scope.read(&text, || random.bool());
        let forms = [scope.graph.simplify(root), scope.graph.cheapen(root)];
        changed += usize::from(forms[0] != root);

        let (graph, part) = (&scope.graph, ranges.map(|whole| part_of(random, whole)));
        let range = Enclosure::new(graph, root).map_or(graph.range(root), |enclosure| {
            enclosure.range(|id| Some(Range::Int(part[usize::from(id)])))
        });
        let [is, js, ns] = ranges.map(|range| range.lo..=range.hi);
        for point in iproduct!(is, js, ns).map(<[i128; 3]>::from) {
            let wrapped = |id| graph.evaluate(id, &|id| Some(Scalar::Int(point[usize::from(id)])));
            let (value, is_defined) = (wrapped(root).unwrap(), run(graph, root, &point).is_some());
            for form in forms {
                let agrees = !is_defined || run(graph, form, &point) == Some(value);
                assert!(agrees, "{} is not {} at {point:?}", scope.show(root), scope.show(form));
            }
            if (0..3).all(|at| part[at].contains(point[at])) {
                assert!(contains(range, value), "{text} leaves {range:?} at {point:?}");
            }
        }
    }
    assert!(changed > 50, "only {changed} expressions were simplified");
}
