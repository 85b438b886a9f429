//! What is settled in one piece of a loop.

use super::Known;
use crate::{
    condition::{Graph, Id},
    machine::Operator,
    partition::Pattern,
};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// The variables of facts, with their values. These are invariant in the piece.
    variables: Vec<(Id, Id)>,
    /// Conditions, with the constant that each equals.
    truths: FxHashMap<Id, Id>,
}

/// Puts assumptions into expressions, and remembers what it has worked out.
pub struct Folder(FxHashMap<Id, Id>);

impl Assumptions {
    pub fn has_settled(&self, fact: &Known) -> bool {
        self.variables.iter().any(|&(variable, _)| variable == fact.is_known)
    }

    /// The loop is in a piece of the fact that has this value.
    pub fn settle(&mut self, graph: &mut Graph, fact: &Known, value: Option<bool>) {
        self.variables.extend([
            (fact.is_known, graph.bool(value.is_some())),
            (fact.value, graph.bool(value == Some(true))),
        ]);
    }

    /// The loop is in the piece of the fact that holds `position`.
    pub fn settle_at(&mut self, graph: &mut Graph, fact: &Known, pattern: &Pattern, position: Id) {
        let is_known = pattern.holds(graph, position, |piece| piece.is_some());
        let value = pattern.holds(graph, position, |piece| piece == Some(true));
        self.variables.extend([(fact.is_known, is_known), (fact.value, value)]);
    }

    pub fn assume(&mut self, graph: &mut Graph, condition: Id, value: bool) {
        if let Some(opposite) = graph.as_negation(condition) {
            return self.assume(graph, opposite, !value);
        }
        let node = graph[condition];
        if graph.as_bool(condition).is_none()
            && self.truths.insert(condition, graph.bool(value)).is_none()
            && node.op() == Some(if value { Operator::And } else { Operator::Or })
        {
            node.operands().iter().for_each(|&part| self.assume(graph, part, value));
        }
    }

    pub fn folder(&self, graph: &mut Graph) -> Folder {
        let mut folder = Folder(self.truths.clone());
        for &(variable, value) in &self.variables {
            let value = folder.fold(graph, value);
            folder.0.insert(variable, value);
        }
        folder
    }
}

impl Folder {
    pub fn fold(&mut self, graph: &mut Graph, id: Id) -> Id {
        graph.rewrite(id, None, &mut self.0)
    }
}
