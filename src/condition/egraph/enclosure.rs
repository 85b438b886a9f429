//! The range of an expression over part of its domain.
//!
//! The e-graph is saturated once, for the whole domain. Its equalities hold on any part, so each
//! query only runs the interval analysis again, with the ranges that the variables have there.

use super::{Forms, Head, Term, is_small, is_tangled, rules};
use crate::condition::{Graph, Id};
use crate::machine::{Range, ScalarType};
use egg::Language;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

#[derive(Clone, Debug)]
pub struct Enclosure {
    /// The type of each class, and its range over the whole domain. The root is first.
    classes: Vec<(ScalarType, Range)>,
    /// Each form, after the number of its class. Operands come first unless they close a cycle.
    forms: Vec<(usize, Term)>,
}

impl Enclosure {
    /// Intersects the ranges of all equal forms of `root`, unless none could be tighter.
    pub fn new(graph: &Graph, root: Id) -> Option<Self> {
        let forms = || Forms::of(graph, root, |_| false).saturate(&*rules::ON_INTEGERS);
        (is_small(graph, root) && is_tangled(graph, root)).then(|| Self::flatten(forms()))
    }

    /// Holds every value of the expression where each variable is within its `range_of`.
    pub fn range(&self, range_of: impl Fn(Id) -> Option<Range>) -> Range {
        let mut classes = self.classes.clone();
        for &(class, term) in &self.forms {
            let range = match term.head {
                Head::Leaf(variable, _) => range_of(variable),
                _ => Some(term.bound(|operand| classes[usize::from(operand)]).1),
            };
            if let Some(range) = range {
                classes[class].1 = classes[class].1.intersect(range);
            }
        }
        classes[0].1
    }

    fn flatten(Forms { egraph, root }: Forms) -> Self {
        let mut flat = Self { classes: Vec::new(), forms: Vec::new() };
        let mut numbers = FxHashMap::default();
        let mut pending = vec![(egraph.find(root), false)];
        while let Some((id, is_ready)) = pending.pop() {
            let class = &egraph[id];
            if is_ready {
                let renumber = |term: &Term| term.map_children(|id| Id::from(numbers[&id]));
                let forms = class.nodes.iter().filter(|term| !is_mirror(class, term));
                flat.forms.extend(forms.map(|term| (numbers[&id], renumber(term))));
            } else if let Entry::Vacant(number) = numbers.entry(id) {
                number.insert(flat.classes.len());
                flat.classes.push((class.data.ty, class.data.range));
                pending.push((id, true));
                let operands = class.nodes.iter().flat_map(Term::children);
                pending.extend(operands.map(|&operand| (operand, false)));
            }
        }
        flat
    }
}

/// Whether `term` only exchanges the operands of another form, which has the same range.
fn is_mirror(class: &egg::EClass<Term, super::Facts>, term: &Term) -> bool {
    match (term.head, term.children()) {
        (Head::Apply(op), &[a, b]) if op.is_commutative() && a > b => {
            class.nodes.contains(&Term::new(term.head, &[b, a]))
        }
        _ => false,
    }
}
