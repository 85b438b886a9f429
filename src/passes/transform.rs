//! The transform operations: handles and attributes in, handles and a reason for refusal out.

use crate::{
    ir::ops::OpKind,
    mlir::{Attribute, Op, Remark, Transformed},
    split::{self, Options, Report},
};
use itertools::Itertools;

pub fn run(transform: Op, nests: &[Op], tests: &[Op]) -> Result<Transformed, String> {
    let options = options(transform)?;
    let is_partition = transform.is(OpKind::TransformPartition);
    let stage = match transform.kind() {
        OpKind::TransformPartition => split::annotate,
        OpKind::TransformLower => split::lower,
        _ => split::split,
    };
    if let Some((op, failure)) = misuse(nests, tests) {
        let notes = vec![(op.location(), "this is the payload".into())];
        return Ok(Transformed { failure: failure.into(), notes, ..Transformed::default() });
    }

    let mut outcome = Transformed::default();
    for &nest in nests {
        let location = nest.location();
        let report = match transform.operand_count() {
            1 => stage(nest, &options),
            _ => split::only_on(nest, tests, || stage(nest, &options)),
        };
        super::announce(std::slice::from_ref(&report));
        if !(if is_partition { report.is_annotated } else { report.is_split }) {
            let missed = report.messages().filter(|message| message.kind == Remark::Missed);
            let mut reasons = missed.map(|it| (it.location, it.text)).collect_vec();
            if reasons.is_empty() {
                let what = if transform.is(OpKind::TransformLower) { "fact" } else { "test" };
                reasons.push((location, format!("it has no {what} to split on")));
            }
            if outcome.failure.is_empty() {
                outcome.failure = format!("the nest is not split: {}", reasons[0].1);
            }
            outcome.notes.extend(reasons);
        }
        let Report { loops, interior, others, .. } = report;
        let results = if is_partition { [loops, Vec::new()] } else { [interior, others] };
        outcome.results.iter_mut().zip(results).for_each(|(all, more)| all.extend(more));
    }
    Ok(outcome)
}

/// Every attribute that belongs to no dialect is an option, so that a misspelt one is an error.
fn options(transform: Op) -> Result<Options, String> {
    let text = |value: Attribute| match (value.as_str(), value.to_string()) {
        (Some(text), _) => text.to_owned(),
        (None, printed) => printed.split(" : ").take(1).collect(),
    };
    let attributes = transform.attributes().into_iter().filter(|(name, _)| !name.contains('.'));
    let pairs = attributes.map(|(name, value)| (name.replace('_', "-"), text(value))).collect_vec();
    Options::parse(&pairs.iter().map(|(name, value)| (&name[..], &value[..])).collect_vec())
}

fn misuse(nests: &[Op], tests: &[Op]) -> Option<(Op, &'static str)> {
    let holders = |op: Op| nests.iter().filter(|nest| nest.contains(op)).count();
    let find =
        |ops: &[Op], is_wrong: &dyn Fn(Op) -> bool| ops.iter().copied().find(|&op| is_wrong(op));
    [
        (find(nests, &|op| !split::is_loop(op)), "expected a loop of scf or affine"),
        (
            find(nests, &|op| holders(op) > 1),
            "the handle holds a loop twice, or one inside another",
        ),
        (find(tests, &|op| holders(op) == 0), "a test to split on is not inside the loops"),
    ]
    .into_iter()
    .find_map(|(op, failure)| Some((op?, failure)))
}
