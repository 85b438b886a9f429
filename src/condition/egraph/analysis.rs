//! The e-class analysis: the range of a class is the intersection of the ranges of its forms.

use super::{EGraph, Head, Term};
use crate::condition::Id;
use crate::machine::{Range, ScalarType};
use egg::{Analysis, DidMerge, Language, merge_min};

#[derive(Clone, Debug, Default)]
pub struct Intervals {
    /// Sums, differences and products that do not wrap unless the whole expression is poison.
    pub promised: Vec<Term>,
}

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub ty: ScalarType,
    pub range: Range,
    /// The depth of the innermost loop in which the value changes.
    pub depth: u32,
    /// The oldest form, and when it was added. Its operands are older still, so following these
    /// never leads in a circle.
    pub oldest: (Id, Term),
}

impl Facts {
    pub fn as_int(&self) -> Option<i128> {
        self.ty.is_integer().then(|| self.range.int().as_point())?
    }
}

impl Analysis<Term> for Intervals {
    type Data = Facts;

    fn make(egraph: &mut EGraph, term: &Term, id: Id) -> Facts {
        let term = term.map_children(|operand| egraph.find(operand));
        let facts = |operand: Id| &egraph[operand].data;
        let (ty, range) = term.bound(|operand| (facts(operand).ty, facts(operand).range));
        let depth = term.fold(0, |depth, operand| depth.max(facts(operand).depth));
        Facts { ty, range, depth, oldest: (id, term) }
    }

    fn remake(egraph: &mut EGraph, term: &Term, id: Id) -> Facts {
        Facts { oldest: egraph[id].data.oldest, ..Self::make(egraph, term, id) }
    }

    fn merge(&mut self, ours: &mut Facts, theirs: Facts) -> DidMerge {
        // Two forms can have no value in common only if a promise is broken at every point. The
        // expression is then poison, and any form will do.
        let is_broken = !self.promised.is_empty()
            && ours.ty.is_integer()
            && ours.range.int().intersect(theirs.range.int()).is_none();
        let range = if is_broken { ours.range } else { ours.range.intersect(theirs.range) };
        let narrowed = DidMerge(range != ours.range, range != theirs.range);
        ours.range = range;
        // No other class depends on which form is oldest.
        ours.oldest = ours.oldest.min(theirs.oldest);
        narrowed | merge_min(&mut ours.depth, theirs.depth)
    }

    /// A class with one value is that constant, and needs no other form.
    fn modify(egraph: &mut EGraph, id: Id) {
        let facts = egraph[id].data;
        if let Some(value) = facts.as_int() {
            let constant = egraph.add(Term::int(facts.ty, value));
            egraph.union(id, constant);
            egraph[id].nodes.retain(|term| matches!(term.head, Head::Constant(..)));
        }
    }
}
