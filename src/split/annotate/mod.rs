//! Finds the tests of a nest, and states what is known about them.

mod forward;
mod found;
mod parallel;

use super::{
    Options, boxes,
    ledger::Ledger,
    options::{DEFAULT_MAX_GROWTH, Strategy},
    report::{Note, Reason},
    strides,
};
use crate::{
    condition::{Dependence, Graph, MAX_DEPTH},
    ir::{
        emit::{self, Site},
        facts::{self, Annotator},
        kinds,
        loops::{self, Loop, forall},
        marks,
        ops::Dialect,
        read::{MAX_HEIGHT, Reader},
        shapes,
    },
    machine,
    mlir::{Op, Value},
    partition::{
        Declined,
        cuts::{self, Claim, Fact, Level, Literal, Style, Test},
        estimate,
    },
};
pub use found::Found;
use itertools::Itertools;

/// The most comparisons in one nest that are solved.
const MAX_TESTS: usize = 1024;

/// Gives the nest, which is a new operation if its parallel loops had to be taken apart.
pub fn run(nest: Op, options: &Options, ledger: &mut Ledger) -> Op {
    if loops::contents(nest).into_iter().any(|op| op.dialect() == Dialect::Interval) {
        ledger.note(nest.location(), Note::AlreadyAnnotated);
        return nest;
    }
    for op in loops::contents(nest).into_iter().filter(|&op| loops::is_on_device(op)) {
        ledger.note(op.location(), Note::OnDevice);
    }
    let annotated = parallel::with_dimensions_apart(nest, ledger, |nest, ledger| {
        annotate(nest, options, ledger)
    });
    let Some(nest) = annotated else { return nest };
    ledger.report.is_annotated = true;
    if options.max_growth != DEFAULT_MAX_GROWTH {
        nest.set_attribute(marks::MAX_GROWTH, nest.context().i64(options.max_growth as i64));
    }
    nest
}

/// Whether the loop carries more than counters.
fn reduces(reader: &mut Reader, it: Loop) -> bool {
    let carried = it.op.body().arguments().split_off(1);
    let counters = carried.into_iter().filter_map(|value| reader.read(value)).collect_vec();
    let counts = |&&id: &&_| reader.graph.dependence(id).data_depth() < it.depth();
    it.op.result_count() > counters.iter().filter(counts).count()
}

/// Annotates one nest, and says whether there was anything to state.
fn annotate(nest: Op, options: &Options, ledger: &mut Ledger) -> bool {
    let ops = loops::contents(nest);
    // A nest may lie in other loops, which are levels that stay as they are.
    let mut loops = Loop::around(nest).collect_vec();
    loops.reverse();
    loops.extend(ops.iter().copied().filter_map(Loop::new));
    let is_candidate = |op: Op| {
        kinds::of(op).is_some_and(|kind| !kind.is_hidden() || options.policy.removes_hidden_tests())
            && !loops::is_set_aside(op)
    };
    if !ops.iter().copied().any(is_candidate) {
        return false;
    } else if options.strategy == Strategy::Boxes {
        return boxes::annotate(nest, options, ledger);
    }
    let (mut reader, is_timed) = (options.reader(nest), options.policy.target().is_some());
    let level_of =
        |op: Op| Loop::around(op).next().and_then(|it| loops.iter().position(|&other| other == it));
    let level = |it: &Loop| {
        Some(Level {
            parent: level_of(it.op),
            dimension: reader.dimension(*it)?,
            may_split: nest.contains(it.op) && it.may_split(),
            reduces: reduces(&mut reader, *it),
            is_scattered: is_timed && strides::is_scattered(&mut reader, *it),
        })
    };
    let Some(mut levels) = loops.iter().map(level).collect::<Option<Vec<_>>>() else {
        ledger.note(nest.location(), Note::TooDeepOrWide { most: MAX_DEPTH });
        return false;
    };

    let candidates =
        ops.iter().filter(|&&op| is_candidate(op)).filter_map(|&op| Some((op, level_of(op)?)));
    let found = candidates
        .filter_map(|(op, level)| Found::read(&mut reader, op, level, ledger))
        .collect_vec();
    let mut tests = Vec::new();
    for found in &found {
        // The lanes of a vector are levels too, inside the loop of their test.
        let mut level = found.tests[0].level;
        for &dimension in reader.windows_around(found.op) {
            levels.push(Level { may_split: false, ..Level::new(Some(level), dimension) });
            level = levels.len() - 1;
        }
        tests.extend(found.tests.iter().map(|&test| Test { level, ..test }));
    }
    if let Some(value) = reader.too_deep {
        ledger.note(value.location(), Note::LongChain { most: MAX_HEIGHT });
    }
    if tests.len() > MAX_TESTS {
        ledger.note(nest.location(), Note::TooManyTests { most: MAX_TESTS });
        return false;
    }

    let conditions = tests.iter().map(|it| it.condition).collect_vec();
    for test in &mut tests {
        test.hint =
            estimate::past_near_edge(&reader.graph, test.condition, &conditions).or(test.hint);
    }
    let assumed = is_timed.then(|| forward::assume(&mut reader, &ops, &mut levels, &mut tests));
    for test in tests.iter_mut().filter(|_| options.egg) {
        test.condition = reader.graph.simplify(test.condition);
    }

    let is_tiled = ops.iter().any(|&op| shapes::is_tiled(op) || forall::is_separated(op));
    let style = Style { is_tiled, ..options.policy.style() };
    let mut results = cuts::partition(&mut reader.graph, &levels, &tests, style);
    if let Strategy::Own(own) = options.strategy {
        own.overrule(&mut reader.graph, &levels, &tests, &mut results);
    }
    if let Some(assumed) = assumed {
        let facts = results.iter_mut().flatten().flatten();
        facts.for_each(|fact| fact.guard = reader.graph.and(assumed, fact.guard));
    }
    let mut results = results.into_iter();
    let mut pending = Vec::new();
    for found in found {
        let usable = |facts: Result<Vec<Fact>, Declined>| {
            let facts = facts?.into_iter().map(|fact| found.useful_part(fact)).collect_vec();
            let is_slanted = |fact: &Fact| is_slanted(&reader.graph, loops[fact.level], fact);
            if facts.iter().any(is_slanted) { Err(Declined::NoRectangle) } else { Ok(facts) }
        };
        let results = results.by_ref().take(found.tests.len()).map(usable).collect_vec();
        let reason = results.iter().find_map(|result| result.as_ref().err().copied());
        let facts = results.into_iter().map(Result::unwrap_or_default).collect_vec();
        if facts.iter().any(|facts| !facts.is_empty()) {
            reason.inspect(|&it| ledger.refuse(found.op.location(), Reason::Unsolved(it)));
            let conditions = found.expose(&mut reader, loops[found.tests[0].level]);
            pending.extend(conditions.into_iter().zip(facts));
        } else if let Some(reason) = reason {
            ledger.keep_test(found.op.location(), Reason::Unsolved(reason));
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

/// Whether a fact along one dimension of an `scf.forall` depends on another. The pieces could not be
/// put together again, and the other dimension would have to run in order.
fn is_slanted(graph: &Graph, host: Loop, fact: &Fact) -> bool {
    forall::outer_dimensions(host).into_iter().any(|outer| match &fact.claim {
        Claim::Pieces(pattern) if pattern.cycle.is_none() => {
            let mut inputs = pattern.cuts.iter().chain([&fact.guard]);
            inputs.any(|&id| graph.dependence(id).overlaps(Dependence::index(outer.depth())))
        }
        _ => true,
    })
}

/// Wraps `condition` in a fact, for all its users.
fn state(annotator: &mut Annotator, host: Loop, condition: Value, fact: &Fact) {
    facts::wrap(condition, |next| {
        let mut site = Site::before(next);
        site.location = condition.location();
        match &fact.claim {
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
                    literals.iter().map(&mut literal).reduce(join(machine::Operator::And))
                });
                let twin = conjunctions
                    .reduce(join(machine::Operator::Or))
                    .expect("a constant is stated as a pattern");
                let twin = if *value { twin } else { emit::negation(builder, twin) };
                annotator.equals(&site, condition, twin, fact.guard)
            }
        }
    });
}
