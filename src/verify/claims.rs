//! What each operation of the interval dialect claims, as `docs/dialect.md` defines it.

use super::{
    read::{Translated, Translator, WIDE},
    term::Term,
};
use crate::{
    ir::{arith::Sign, facts::PIECES, ops::OpKind},
    machine::{Operator, ScalarType},
    mlir::{self, Value},
};
use itertools::Itertools;

/// Wherever control gets to a fact and its premises hold, so must its conclusion.
pub struct Obligation {
    pub premises: Vec<Term>,
    pub conclusion: Term,
    /// The value that the fact is about.
    pub subject: Term,
}

impl Translator {
    /// Gives nothing for a fact that cannot be translated.
    pub fn claim(&mut self, fact: mlir::Op) -> Option<Obligation> {
        let (at, is_lane) = self.any_lane(fact.operand(0))?;
        let subject = self.read_lane(fact.operand(0), &at)?;
        let holds = match fact.kind() {
            OpKind::Assume => {
                let conclusion = self.surely(subject);
                return Some(Obligation {
                    premises: Vec::new(),
                    conclusion,
                    subject: subject.value,
                });
            }
            OpKind::Piecewise => self.piecewise(fact, subject)?,
            OpKind::Boxes => self.boxes(fact, subject)?,
            OpKind::Equals => {
                let twin = self.read(fact.operand(1))?;
                let agrees = self.apply(Operator::Eq, subject, twin);
                self.guarded(&fact.operands()[3..], agrees)?
            }
            OpKind::Choice => {
                let [condition, a, b] = self.read_lanes(&fact.operands()[1..], &at)?[..] else {
                    return None;
                };
                let chosen = self.select(condition, a, b);

                self.apply(Operator::Eq, subject, chosen)
            }
            OpKind::Fits => {
                let (start, size) = (
                    self.widened(fact.operand(0), Sign::Signed)?,
                    self.widened(fact.operand(1), Sign::Signed)?,
                );
                let count = self.int(WIDE, fact.attribute("count")?.as_integer()?);
                let end = self.apply(Operator::Add, start, count);
                let overhangs = self.apply(Operator::Lt, size, end);
                let fits = self.not(overhangs);
                self.guarded(&fact.operands()[2..], fits)?
            }
            _ => return None,
        };
        // Any fact holds of poison.
        let premises = vec![is_lane, self.terms.not(subject.poison)];
        Some(Obligation { premises, conclusion: self.surely(holds), subject: subject.value })
    }

    fn piecewise(&mut self, fact: mlir::Op, condition: Translated) -> Option<Translated> {
        let [_, index, cuts, period, origin, guard] = &fact.operand_groups()[..] else {
            return None;
        };
        let is_unsigned =
            |value: Value| fact.attribute("unsignedIndex").is_some() && value.ty() == index[0].ty();
        let mut widen = |&value: &Value| {
            self.widened(value, if is_unsigned(value) { Sign::Unsigned } else { Sign::Signed })
        };
        let cuts: Vec<_> = cuts.iter().map(&mut widen).collect::<Option<_>>()?;
        let cycle: Vec<_> = period.iter().chain(origin).map(&mut widen).collect::<Option<_>>()?;
        let (mut position, mut required) = (widen(&index[0])?, Vec::new());
        if let [period, origin] = cycle[..] {
            let (zero, distance) = (self.int(WIDE, 0), self.apply(Operator::Sub, position, origin));
            position = self.apply(Operator::Mod, distance, period);
            required.push(self.apply(Operator::Lt, zero, period));
        }

        let pieces = fact.attribute("pieces")?.as_integers()?;
        let mut pieces =
            pieces.into_iter().map(|piece| self.is(condition, piece as usize)).collect_vec();
        let last = pieces.pop()?;
        let agrees = cuts.iter().zip(pieces).rfold(last, |later, (&cut, piece)| {
            let is_before = self.apply(Operator::Lt, position, cut);
            self.select(is_before, piece, later)
        });
        // Lowering computes every cut, also those past the piece that applies.
        let poison = self.terms.any(cuts.iter().map(|cut| cut.poison).chain([agrees.poison]));
        required.push(Translated { poison, ..agrees });
        let holds = self.all(required);
        self.guarded(guard, holds)
    }

    fn boxes(&mut self, fact: mlir::Op, condition: Translated) -> Option<Translated> {
        let indices =
            fact.operands().into_iter().skip(1).map(|index| self.widened(index, Sign::Signed));
        let indices: Vec<_> = indices.collect::<Option<_>>()?;
        let mut claims = Vec::new();
        for attribute in fact.attribute("boxes")?.as_array()? {
            let (ends, truth) = attribute.as_box()?;
            let mut holds = self.is(condition, truth as usize);
            for (&index, side) in indices.iter().zip(ends.chunks(2)) {
                let [first, last] = [0, 1].map(|at| self.int(WIDE, side[at].into()));
                let outside =
                    [self.apply(Operator::Lt, index, first), self.apply(Operator::Lt, last, index)];
                holds = outside.into_iter().fold(holds, |a, b| self.apply(Operator::Or, a, b));
            }
            claims.push(holds);
        }
        Some(self.all(claims))
    }

    /// Whether a condition has the value of a piece.
    fn is(&mut self, condition: Translated, piece: usize) -> Translated {
        match PIECES[piece] {
            Some(true) => condition,
            Some(false) => self.not(condition),
            None => self.int(ScalarType::BOOL, 1),
        }
    }

    fn guarded(&mut self, guard: &[Value], holds: Translated) -> Option<Translated> {
        let (guard, void) = (self.read_all(guard)?, self.int(ScalarType::BOOL, 1));
        let guard = self.all(guard);
        Some(self.select(guard, holds, void))
    }

    fn widened(&mut self, value: Value, sign: Sign) -> Option<Translated> {
        let scalar = self.read(value)?;
        (sign == Sign::Signed || self.terms[scalar.value].ty != WIDE).then_some(())?;
        Some(Translated { value: self.terms.resize(scalar.value, sign, WIDE), ..scalar })
    }
}
