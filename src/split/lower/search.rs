//! Expands `interval.search` into a loop.
//!
//! The edge of a shape moves little from one row to the next. So a search in a loop over rows
//! starts where the last one ended, and doubles its steps until it has passed the root. That takes
//! two or three probes as a rule, and at worst twice those of a bisection.

use super::pieces::open_region;
use crate::{
    ir::{
        emit::{binary, comparison, freeze},
        loops::forall,
        motion,
        ops::OpKind,
    },
    machine::Operator::{Add, And, Eq, Lt, Max, Min, MinU, ShrU, Sub},
    mlir::{Builder, Op, Value},
};
use itertools::Itertools;

/// The guess that has narrowed the range of `search`, as a rule to nothing.
pub fn guess(search: Op) -> Option<Value> {
    let arms = |at| {
        let bound = search.operand(at);
        let bound = bound.defined_by(OpKind::Freeze).map_or(bound, |op| op.operand(0));
        Some(bound.defined_by(OpKind::Select)?.operands().split_off(1))
    };
    let (lower, upper) = (arms(0)?, arms(1)?);
    lower.into_iter().rev().find(|it| upper.contains(it))
}

/// Whether `search` can start from its result in the iteration before.
pub fn has_rows(search: Op) -> bool {
    guess(search).is_none()
        && search
            .parent()
            .is_some_and(|parent| parent.is(OpKind::For) && !forall::is_separated(parent))
}

/// Expands the searches in the body of `rows`, and gives the loop that carries their roots.
pub fn expand_along(rows: Op) -> Op {
    let searches = rows
        .body()
        .ops()
        .into_iter()
        .filter(|&op| op.is(OpKind::Search) && has_rows(op))
        .collect_vec();
    let builder = Builder::before(rows);
    let guesses = searches.iter().map(|search| builder.integer(search.result(0).ty(), 0));
    let operands = rows.operands().into_iter().chain(guesses).collect_vec();
    let types = operands[3..].iter().map(|value| value.ty()).collect_vec();
    let carrier = builder.op(OpKind::For, &operands).results(&types).regions(1).build();
    carrier.copy_attributes_of(rows);

    let finish =
        open_region(carrier, 0, &[&[operands[0].ty()], &types[..]].concat(), OpKind::Yield);
    let mut arguments = finish.block().arguments();
    let guesses = arguments.split_off(1 + rows.result_count());
    let yielded = motion::inline(rows.body(), &arguments, finish);
    finish.set_operands(
        &yielded.into_iter().chain(searches.iter().map(|it| it.result(0))).collect_vec(),
    );
    rows.replace_with(&carrier.results()[..rows.result_count()]);
    searches.into_iter().zip(guesses).for_each(|(search, guess)| narrow(search, Some(guess)));
    carrier
}

pub fn bisect(search: Op) {
    // Behind a branch, what follows need not wait for the probes that confirm a guess.
    if let Some(guess) = guess(search) {
        let builder = Builder::before(search);
        let guess = freeze(builder, guess);
        let [from, to] = [0, 1].map(|at| comparison(builder, Eq, search.operand(at), guess));
        let is_right = binary(builder, And, from, to);
        let branch = builder.op(OpKind::If, &[is_right]).results(&[guess.ty()]).regions(2).build();
        search.result(0).replace_with(branch.result(0));
        let [then, otherwise] = [0, 1].map(|at| open_region(branch, at, &[], OpKind::Yield));
        then.set_operands(&[guess]);
        search.move_before(otherwise);
        otherwise.set_operands(&search.results());
    }
    narrow(search, None);
}

/// The loop carries the range that is left. With a guess, it also carries its next probe, and how
/// far inside the range the one after that is to be.
fn narrow(search: Op, guess: Option<Value>) {
    let (builder, ty) = (Builder::before(search), search.result(0).ty());
    let (one, mut state) = (builder.integer(ty, 1), search.operands());
    if let Some(guess) = guess {
        let guess =
            binary(builder, Min, freeze(builder, guess), binary(builder, Sub, state[1], one));
        state.extend([binary(builder, Max, guess, state[0]), builder.integer(ty, 0)]);
    }
    let types = vec![ty; state.len()];
    let narrowing = builder.op(OpKind::While, &state).results(&types).regions(2).build();
    let test = open_region(narrowing, 0, &types, OpKind::Condition);
    let state = test.block().arguments();
    let is_open = comparison(Builder::before(test), Lt, state[0], state[1]);
    test.set_operands(&[&[is_open], &state[..]].concat());

    let finish = open_region(narrowing, 1, &types, OpKind::Yield);
    let (builder, state) = (Builder::before(finish), finish.block().arguments());
    let half = |lower, upper| binary(builder, ShrU, binary(builder, Sub, upper, lower), one);
    let probe = state
        .get(2)
        .copied()
        .unwrap_or_else(|| binary(builder, Add, state[0], half(state[0], state[1])));
    let holds = motion::inline(search.body(), &[probe], finish)[0];
    let select = |a, b| builder.op(OpKind::Select, &[holds, a, b]).value(ty);
    let next = binary(builder, Add, probe, one);
    let mut range = vec![select(state[0], next), select(probe, state[1])];
    if let Some(&reach) = state.get(3) {
        let reach = binary(builder, MinU, reach, half(range[0], range[1]));
        let below = binary(builder, Sub, binary(builder, Sub, probe, one), reach);
        let doubled = binary(builder, Add, binary(builder, Add, reach, reach), one);
        range.extend([select(below, binary(builder, Add, next, reach)), doubled]);
    }
    finish.set_operands(&range);
    search.replace_with(&[narrowing.result(1)]);
}
