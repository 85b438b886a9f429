//! `--interval-partition`: finds the tests of each nest, and states what is known about them.

mod parallel;

use super::{
    Options, boxes,
    options::{DEFAULT_MAX_GROWTH, Strategy},
};
use crate::{
    condition::MAX_DEPTH,
    ir::{
        emit::{self, Site},
        facts::{self, Annotator},
        kinds::{self, TestOp, remainder},
        loops::{self, Loop},
        read::{MAX_HEIGHT, Reader},
    },
    machine,
    mlir::{Op, Remark, Value},
    partition::cuts::{self, Claim, Fact, Level, Literal, Style},
};
use itertools::Itertools;

/// The most comparisons in one nest that are solved.
const MAX_TESTS: usize = 1024;

pub fn run(root: Op, options: &Options) -> Result<(), String> {
    let nests = loops::nests(root);
    let mut annotated = 0;
    for &nest in &nests {
        if loops::contents(nest).into_iter().any(|op| op.dialect() == "interval") {
            nest.location().remark(
                Remark::Missed,
                "annotated",
                "the nest already has annotations, which are kept as they are",
            );
        } else if let Some(nest) =
            parallel::with_dimensions_apart(nest, |nest| annotate(nest, options))
        {
            annotated += 1;
            if options.max_growth != DEFAULT_MAX_GROWTH {
                nest.set_attribute(
                    facts::MAX_GROWTH,
                    nest.context().i64(options.max_growth as i64),
                );
            }
        }
    }
    if !nests.is_empty() {
        root.location().remark(
            Remark::Analysis,
            "nests",
            format_args!("annotated {annotated} of {} nests", nests.len()),
        );
    }
    Ok(())
}

/// Annotates one nest, and says whether there was anything to state.
fn annotate(nest: Op, options: &Options) -> bool {
    let ops = loops::contents(nest);
    let loops = ops.iter().copied().filter_map(Loop::new).collect_vec();
    // A remainder is no test, so only time can show that it is worth removing.
    let is_candidate =
        |op: Op| kinds::is_test(op) || options.target.is_some() && remainder::is_remainder(op);
    if !ops.iter().copied().any(is_candidate) {
        return false;
    } else if options.strategy == Strategy::Boxes {
        return boxes::annotate(nest, options);
    }
    let mut reader = Reader::new(options.index_bits(nest));
    let level_of =
        |op: Op| Loop::around(op).next().and_then(|it| loops.iter().position(|&other| other == it));
    let level = |it: &Loop| {
        Some(Level {
            parent: level_of(it.op),
            dimension: reader.dimension(*it)?,
            may_split: it.may_split(),
            reduces: it.op.result_count() > 0,
        })
    };
    let Some(levels) = loops.iter().map(level).collect::<Option<Vec<_>>>() else {
        let message = format_args!(
            "the nest is more than {MAX_DEPTH} loops deep, or has an index of more than 64 bits"
        );
        nest.location().remark(Remark::Missed, "limit", message);
        return false;
    };

    let candidates =
        ops.iter().filter(|&&op| is_candidate(op)).filter_map(|&op| Some((op, level_of(op)?)));
    let found =
        candidates.filter_map(|(op, level)| TestOp::read(&mut reader, op, level)).collect_vec();
    let mut tests = found.iter().flat_map(|found| &found.tests).copied().collect_vec();
    if let Some(value) = reader.too_deep {
        let message =
            format_args!("a chain of more than {MAX_HEIGHT} operations is treated as data");
        value.location().remark(Remark::Missed, "limit", message);
    }
    if tests.len() > MAX_TESTS {
        nest.location().remark(
            Remark::Missed,
            "limit",
            format_args!("the nest has more than {MAX_TESTS} tests"),
        );
        return false;
    }

    for test in tests.iter_mut().filter(|_| options.egg) {
        test.condition = reader.graph.simplify(test.condition);
    }

    let mut results =
        cuts::partition(&mut reader.graph, &levels, &tests, style(options)).into_iter();
    let mut pending = Vec::new();
    for found in found {
        let results = results.by_ref().take(found.tests.len()).collect_vec();
        for declined in results.iter().filter_map(|result| result.as_ref().err()).dedup() {
            found.op.location().remark(Remark::Missed, "kept", declined);
        }
        let facts = results.into_iter().map(Result::unwrap_or_default).collect_vec();
        if facts.iter().any(|facts| !facts.is_empty()) {
            let conditions = found.expose(&mut reader, loops[found.tests[0].level]);
            pending.extend(conditions.into_iter().zip(facts));
        }
    }
    for (level, &host) in loops.iter().enumerate() {
        let mut annotator = Annotator::new(&mut reader, host);
        for (condition, facts) in &pending {
            facts
                .iter()
                .filter(|fact| fact.level == level)
                .for_each(|fact| state(&mut annotator, host, *condition, fact));
        }
    }
    !pending.is_empty()
}

fn style(options: &Options) -> Style {
    // On a smaller machine, a square root may be a call to a library that is not linked.
    let has_sqrt = options
        .target
        .as_ref()
        .is_none_or(|target| target.index_bits == 64 && target.vector_bits > 0);
    Style {
        has_sqrt,
        cuts_outer_loops: options.target.is_some(),
        cuts_at_wraps: options.target.is_none(),
    }
}

/// Wraps `condition` in a fact, for all its users.
fn state(annotator: &mut Annotator, host: Loop, condition: Value, fact: &Fact) {
    let next = condition
        .definition()
        .and_then(Op::next)
        .expect("a comparison is followed by a terminator");
    let mut site = Site::before(next);
    site.location = condition.location();
    let uses = condition.uses();
    let wrapped = match &fact.claim {
        Claim::Pieces(pattern) => annotator.piecewise(&site, condition, pattern, fact.guard),
        Claim::Twin(formula, value) => {
            let builder = site.builder();
            let mut literal = |literal: &Literal| match literal {
                Literal::Invariant(condition) => annotator.emitter.emit(*condition, &site),
                Literal::Pattern(pattern) => {
                    let reader = &mut *annotator.emitter.reader;
                    let index = reader.dimension(host).expect("the loop has been read").index;
                    let position = pattern
                        .position(&mut reader.graph, index)
                        .expect("the solver has computed the position");
                    let holds =
                        pattern.holds(&mut reader.graph, position, |piece| piece == Some(true));
                    let holds = annotator.emitter.emit(holds, &site);
                    annotator.piecewise(&site, holds, pattern, fact.guard)
                }
            };
            let join = |op| move |a, b| emit::binary(builder, op, a, b);
            let conjunctions = formula.iter().filter_map(|literals| {
                literals.iter().map(&mut literal).reduce(join(machine::Op::And))
            });
            let twin = conjunctions
                .reduce(join(machine::Op::Or))
                .expect("a constant is stated as a pattern");
            let twin = if *value { twin } else { emit::negation(builder, twin) };
            annotator.equals(&site, condition, twin, fact.guard)
        }
    };
    uses.into_iter().for_each(|(user, at)| user.set_operand(at, wrapped));
}
