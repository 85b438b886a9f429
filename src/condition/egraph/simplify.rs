//! Picks the best of the equal forms of an expression.
//!
//! Each comparison is simplified by itself, and then the formula over them. That keeps the
//! e-graphs small, and keeps the `nsw` of one comparison from spreading to another.

use super::cost::{Goal, TreeCost};
use super::flags::Promises;
use super::{Forms, Head, is_bitwise, is_small, is_tangled, rules};
use crate::condition::{Graph, Id, Kind, Node};
use crate::machine::{Operator, ScalarType};
use egg::{Extractor, Language};
use itertools::Itertools;
use rustc_hash::FxHashMap;

impl Graph {
    /// The equal form that is easiest to solve for the innermost index, or `root` itself if none
    /// is strictly better. It has no more operations that may wrap than `root` has.
    pub fn simplify(&mut self, root: Id) -> Id {
        self.improve(root, Goal::Solve)
    }

    /// As [`Graph::simplify`], for the form that is cheapest to compute.
    pub fn cheapen(&mut self, root: Id) -> Id {
        self.improve(root, Goal::Run)
    }

    fn improve(&mut self, root: Id, goal: Goal) -> Id {
        if !is_small(self, root) {
            return root;
        }
        let connectives = self.reachable([root], |id| self.is_connective(id));
        let operands = connectives.iter().flat_map(|&id| self[id].operands()).chain([&root]);
        let atoms = operands.copied().filter(|&id| !self.is_connective(id)).unique().collect_vec();
        let mut images: FxHashMap<Id, Id> =
            atoms.into_iter().map(|atom| (atom, self.improve_atom(atom, goal))).collect();
        let formula = self.rewrite(root, None, &mut images);
        if !self.repeats_itself(formula) && rules::registered().is_empty() {
            return formula;
        }
        let forms = Forms::of(self, formula, |id| self.ty(id) != ScalarType::BOOL);
        self.best(formula, forms.saturate(&*rules::ON_CONDITIONS), goal)
    }

    fn improve_atom(&mut self, atom: Id, goal: Goal) -> Id {
        let may_gain = is_tangled(self, atom) || goal == Goal::Run && self.spreads_constants(atom);
        if !may_gain {
            return atom;
        }
        let promises = Promises::of(self, atom);
        let forms = Forms::trusting(
            self,
            atom,
            |id| promises.is_conditional(self, id),
            |id| promises.is_strict(self, id),
        );
        self.best(atom, forms.saturate(&*rules::ON_INTEGERS), goal)
    }

    fn best(&mut self, original: Id, forms: Forms, goal: Goal) -> Id {
        let (depth, mut promises) = (self.depth(original), Promises::of(self, original));
        let cost = TreeCost { egraph: &forms.egraph, goal, depth };
        let (_, terms) = Extractor::new(&forms.egraph, cost).find_best(forms.root);
        let mut built: Vec<Id> = Vec::new();
        for term in &terms {
            let operands = term.children().iter().map(|&at| built[usize::from(at)]).collect_vec();
            built.push(match term.head {
                Head::Constant(ty, value) => self.constant(ty, value),
                Head::Leaf(id, _) => id,
                Head::Literal(_) => unreachable!("only patterns hold literals"),
                Head::Not => self.not(operands[0]),
                Head::Cast(op, to) => self.cast(op, operands[0], to),
                Head::Apply(op @ (Operator::Add | Operator::Sub | Operator::Mul)) => {
                    let mut node = Node::new(Kind::Apply(op), self.ty(operands[0]), &operands);
                    node.nsw = promises.covers(self, &node);
                    self.add(node)
                }
                Head::Apply(op) => self.apply(op, &operands),
            });
        }
        let found = built[built.len() - 1];
        let is_better = goal.cost(self, found, depth) < goal.cost(self, original, depth)
            && self.wrap_count(found) <= self.wrap_count(original);
        if is_better { found } else { original }
    }

    fn is_connective(&self, id: Id) -> bool {
        self.ty(id) == ScalarType::BOOL
            && matches!(
                self[id].op(),
                Some(Operator::And | Operator::Or | Operator::Xor | Operator::Select)
            )
    }

    /// Whether a formula uses a condition twice, or compares the same integers twice in a way
    /// that is not a plain `lower <= i < upper`.
    fn repeats_itself(&self, formula: Id) -> bool {
        let connectives = self.reachable([formula], |id| self.is_connective(id));
        let is_variable = |id: &Id| self.as_scalar(*id).is_none();
        let used = connectives.iter().flat_map(|&id| self[id].operands()).copied();
        let used = used.filter(is_variable).collect_vec();
        let compared =
            |id: Id| self[id].operands().iter().copied().filter(is_variable).sorted().collect_vec();
        let is_window = |a: Id, b: Id| match (self[a].parts(), self[b].parts()) {
            ((Some(Operator::Lt), &[x, lower]), (Some(Operator::Lt), &[y, upper])) if x == y => {
                let is_negated = |id| connectives.iter().any(|&c| self.as_negation(c) == Some(id));
                let is_outside = self[formula].op() == Some(Operator::Or);
                self.as_int(lower) < self.as_int(upper)
                    && [is_negated(a), is_negated(b)] == [!is_outside, is_outside]
            }
            _ => false,
        };
        let comparisons =
            used.iter().filter(|&&id| self[id].op().is_some_and(Operator::is_comparison));
        !used.iter().all_unique()
            || comparisons
                .tuple_combinations()
                .any(|(&a, &b)| compared(a) == compared(b) && !is_window(a, b) && !is_window(b, a))
    }

    /// Whether an operation with a constant operand feeds another, as in `i + 3 < 10`.
    fn spreads_constants(&self, atom: Id) -> bool {
        let has_constant = |id: Id| self[id].operands().iter().any(|&id| self.as_int(id).is_some());
        self.reachable([atom], |_| true)
            .into_iter()
            .any(|id| has_constant(id) && self[id].operands().iter().any(|&id| has_constant(id)))
    }

    /// The operations on indices that the solver would have to guard against wrapping.
    fn wrap_count(&self, root: Id) -> usize {
        let may_wrap = |&id: &Id| {
            is_bitwise(self, id)
                || !self[id].nsw
                    && match self[id].parts() {
                        (Some(Operator::Add | Operator::Sub | Operator::Mul), _) => true,
                        (Some(Operator::Truncate), &[wide]) => {
                            !self.interval(wide).fits(self.ty(id))
                        }
                        _ => false,
                    }
        };
        let on_indices = self.reachable([root], |id| self.dependence(id).has_index());
        on_indices.into_iter().filter(may_wrap).count()
    }
}
