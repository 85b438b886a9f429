//! Checks a plan by running it on chosen inputs. Knows nothing of how plans are made.
//!
//! For each input it gives every variable a value, and follows the plan as the emitted code would.
//! Two things must hold:
//!
//! - The copies run each iteration of the loop once, in order, and no other.
//! - What a copy takes a statement to be is what the facts make it at that iteration.
//!
//! A copy's range is checked by its ends, so a loop of `2^63` iterations costs no more than a short
//! one. Outcomes are checked at the ends of each copy and on both sides of each cut, since only
//! there can a fact change. Of many periods, only the first and the last few are run.
//!
//! It is a test and no proof: it tries every input only if there are few. The facts are taken to be
//! true, and the random tester judges those.

mod input;

use super::{Body, Choice, Known, Outcome, Piece, Plan, Version};
use crate::condition::{Graph, Id};
use input::Input;
use std::{env, sync::LazyLock};

/// The inputs that each plan is checked on in a debug build.
const DEBUG_INPUTS: u64 = 4;
/// How many periods are run at each end of a loop over periods.
const END_PERIODS: i128 = 2;
/// A loop over segments that takes more turns than this does not end.
const MAX_SEGMENTS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No copy runs this iteration in its turn.
    Gap { iteration: i128 },
    /// A copy runs this iteration when its turn has passed.
    Overlap { iteration: i128 },
    /// A copy runs this index, which the loop does not.
    Stray { index: i128 },
    /// A copy is wrong about the statement with this number.
    Outcome { iteration: i128, statement: usize },
    /// A loop over segments or periods does not get past this index.
    Stuck { index: i128 },
}

/// A flaw, and the input that shows it.
#[derive(Clone, Debug)]
pub struct Witness {
    pub flaw: Flaw,
    /// The parameters and the outer indices.
    pub values: Vec<(Id, i128)>,
}

/// Panics if `plan` has a flaw. `LOOPSPLIT_CHECK_PLANS` is the number of inputs to try, which is
/// otherwise none in a release build.
pub fn if_asked(graph: &Graph, body: &Body, choice: &Choice) {
    static INPUTS: LazyLock<u64> = LazyLock::new(|| {
        let asked = env::var("LOOPSPLIT_CHECK_PLANS").ok().and_then(|count| count.parse().ok());
        asked.unwrap_or(if cfg!(debug_assertions) { DEBUG_INPUTS } else { 0 })
    });
    if let Err(Witness { flaw, values }) = check(graph, body, &choice.plan, *INPUTS) {
        panic!("the plan has a flaw, {flaw:?}:\n{}", choice.print_at(graph, body, &values));
    }
}

/// Tries up to `inputs` inputs. Gives the number on which the loop is defined and has iterations.
pub fn check(graph: &Graph, body: &Body, plan: &Plan, inputs: u64) -> Result<u64, Witness> {
    let mut checked = 0;
    for input in Input::choose(graph, body, inputs) {
        let Some(mut run) = Trace::new(body, input) else { continue };
        match run.whole(plan) {
            Ok(()) => checked += u64::from(run.lower < run.upper),
            Err(Stop::Undefined) => {}
            Err(Stop::Flaw(flaw)) => return Err(Witness { flaw, values: run.input.values() }),
        }
    }
    Ok(checked)
}

enum Stop {
    Flaw(Flaw),
    /// The program overflows on this input, or never gets to the loop.
    Undefined,
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        Self::Flaw(flaw)
    }
}

/// A fact on one input.
struct FactAtInput<'a> {
    known: &'a Known,
    cuts: Vec<i128>,
    /// The period and the origin.
    cycle: Option<(i128, i128)>,
}

impl FactAtInput<'_> {
    fn at(&self, index: i128) -> Option<bool> {
        let position = self.cycle.map_or(index, |(period, origin)| phase(index, origin, period));
        self.known.pattern.pieces[self.cuts.iter().take_while(|&&cut| cut <= position).count()]
    }

    /// Where the fact may change: all such places, or the first from `start` on if it is periodic.
    fn changes(&self, start: i128) -> Vec<i128> {
        let Some((period, origin)) = self.cycle else { return self.cuts.clone() };
        let here = phase(start, origin, period);
        let next = |&cut: &i128| start.saturating_add(phase(cut, here, period));
        self.cuts.iter().chain(&[0]).map(next).collect()
    }
}

/// `(index - origin) mod period`, for any three.
fn phase(index: i128, origin: i128, period: i128) -> i128 {
    (index.rem_euclid(period) - origin.rem_euclid(period)).rem_euclid(period)
}

/// One run of a plan.
struct Trace<'a> {
    body: &'a Body,
    input: Input<'a>,
    facts: Vec<FactAtInput<'a>>,
    lower: i128,
    upper: i128,
    step: i128,
    /// The iteration whose turn it is.
    next: i128,
}

impl<'a> Trace<'a> {
    fn new(body: &'a Body, mut input: Input<'a>) -> Option<Self> {
        let it = body.dimension;
        let (lower, upper, step) =
            (input.int(it.lower)?, input.int(it.upper)?, input.int(it.step)?);
        let fact = |known: &'a Known| {
            let cuts =
                known.pattern.cuts.iter().map(|&cut| input.int(cut)).collect::<Option<_>>()?;
            let cycle = match known.pattern.cycle {
                Some(it) => Some((input.int(it.period).filter(|&p| p > 0)?, input.int(it.origin)?)),
                None => None,
            };
            Some(FactAtInput { known, cuts, cycle })
        };
        let facts = body.facts.iter().map(fact).collect::<Option<_>>()?;
        Some(Self { body, input, facts, lower, upper, step, next: lower })
    }

    fn whole(&mut self, plan: &Plan) -> Result<(), Stop> {
        self.plan(plan, self.lower, self.upper)?;
        if self.next < self.upper { Err(Flaw::Gap { iteration: self.next }.into()) } else { Ok(()) }
    }

    fn int(&mut self, id: Id) -> Result<i128, Stop> {
        self.input.int(id).ok_or(Stop::Undefined)
    }

    fn piece(&mut self, piece: &Piece) -> Result<(), Stop> {
        let (start, end) = (self.int(piece.start)?, self.int(piece.end)?);
        self.plan(&piece.plan, start, end)
    }

    fn plan(&mut self, plan: &Plan, start: i128, end: i128) -> Result<(), Stop> {
        match plan {
            Plan::Run(version) => self.copies(std::slice::from_ref(version), start, end),
            Plan::Unrolled(versions) => self.copies(versions, start, end),
            Plan::Sequence(pieces) => pieces.iter().try_for_each(|piece| self.piece(piece)),
            Plan::Branch { condition, then, otherwise } => {
                let side = if self.int(*condition)? != 0 { then } else { otherwise };
                self.plan(side, start, end)
            }
            Plan::Periods { cursor, period, body, .. } => {
                let period = self.int(*period)?;
                (period > 0).then_some(()).ok_or(Flaw::Stuck { index: start })?;
                let (count, mut turn) = (steps(start, end, period), 0);
                while turn < count {
                    if turn == END_PERIODS && count > 2 * END_PERIODS {
                        turn = count - END_PERIODS;
                        self.next = self.iteration_from(start + turn * period);
                    }
                    self.input.set(*cursor, start + turn * period);
                    self.piece(body)?;
                    turn += 1;
                }
                Ok(())
            }
            Plan::Segments { cursor, segment, next, .. } => {
                let mut index = start;
                for _ in 0..MAX_SEGMENTS {
                    if index >= end {
                        return Ok(());
                    }
                    self.input.set(*cursor, index);
                    self.piece(segment)?;
                    index = self.int(*next)?;
                }
                Err(Flaw::Stuck { index }.into())
            }
        }
    }

    /// The first iteration at or after `index`, if the loop had no ends.
    fn iteration_from(&self, index: i128) -> i128 {
        index.saturating_add(phase(self.lower, index, self.step))
    }

    /// A loop from `start` up to `end`, each turn of which runs all of `slots`.
    fn copies(&mut self, slots: &[Version], start: i128, end: i128) -> Result<(), Stop> {
        let (step, width) = (self.step, slots.len() as i128);
        let count = steps(start, end, step * width) * width;
        let last = start + (count - 1) * step;
        let flaw = match () {
            () if count == 0 => return Ok(()),
            () if start < self.lower || self.iteration_from(start) != start => {
                Some(Flaw::Stray { index: start })
            }
            () if start > self.next => Some(Flaw::Gap { iteration: self.next }),
            () if start < self.next => Some(Flaw::Overlap { iteration: start }),
            () => (last >= self.upper).then_some(Flaw::Stray { index: last }),
        };
        flaw.map_or(Ok(()), Err)?;
        self.next = last + step;

        let changes = self.facts.iter().flat_map(|fact| fact.changes(start));
        let sides = changes.map(|cut| self.iteration_from(cut));
        let sides = sides.flat_map(|after| [after.saturating_sub(step), after]);
        let first_turn = (0..width).map(|slot| start + slot * step);
        let mut probes: Vec<_> = first_turn.chain([last]).chain(sides).collect();
        probes.retain(|probe| (start..=last).contains(probe));
        probes.sort_unstable();
        probes.dedup();
        probes.into_iter().try_for_each(|iteration| {
            Ok(self.outcomes(&slots[((iteration - start) / step % width) as usize], iteration)?)
        })
    }

    fn outcomes(&mut self, version: &Version, iteration: i128) -> Result<(), Flaw> {
        self.input.set(self.body.dimension.index, iteration);
        for fact in &self.facts {
            let value = fact.at(iteration);
            self.input.set(fact.known.is_known, -i128::from(value.is_some()));
            self.input.set(fact.known.value, -i128::from(value == Some(true)));
        }
        for (at, statement) in self.body.statements.iter().enumerate() {
            let (actual, claimed) = match version.outcomes[at] {
                Outcome::Keep => continue,
                Outcome::Arm(arm) => (statement.arms.get(arm).copied(), Some(-1)),
                Outcome::Value(value) => (statement.value, self.input.int(value)),
            };
            // Where either side is poison, the copy may do anything.
            let differs = |id| self.input.int(id).zip(claimed).is_some_and(|(a, b)| a != b);
            if actual.is_none_or(differs) {
                return Err(Flaw::Outcome { iteration, statement: at });
            }
        }
        Ok(())
    }
}

/// The iterations of a loop from `start` up to `end`.
fn steps(start: i128, end: i128, step: i128) -> i128 {
    if start < end { (end - start - 1) / step + 1 } else { 0 }
}
