//! What interval analysis says of a condition over a box.
//!
//! The reader has turned the control flow that computes the condition into selects and
//! connectives. Over a box in which a branch is decided, a merged value has the interval of the
//! arm that runs, and elsewhere the hull of both. Cutting at the branches first, in the order that
//! they run, gives the paper's interval sets.

use super::Cuboid;
use crate::condition::{Enclosure, Graph, Id, Kind};
use crate::machine::{Operator, Range};
use rustc_hash::FxHashMap;

pub struct Oracle<'a> {
    graph: &'a Graph,
    /// The index along each axis. Any other variable keeps the range that it has in the graph.
    axes: &'a [Id],
    /// The expressions that the condition is made of, in order. It is the last.
    ids: Vec<Id>,
    /// The comparisons that are bounded better by their equal forms.
    enclosures: FxHashMap<Id, Enclosure>,
}

impl<'a> Oracle<'a> {
    /// Evaluates the condition as it is written.
    pub fn new(graph: &'a Graph, condition: Id, axes: &'a [Id]) -> Self {
        let ids = graph.reachable([condition], |_| true);
        Self { graph, axes, ids, enclosures: FxHashMap::default() }
    }

    /// Also intersects the ranges of the equal forms of each comparison.
    pub fn with_equal_forms(self) -> Self {
        let comparisons = self.ids.iter().copied().filter(|&id| self.is_comparison(id));
        let enclosures = comparisons.filter_map(|id| Some((id, Enclosure::new(self.graph, id)?)));
        Self { enclosures: enclosures.collect(), ..self }
    }

    /// The value of the condition, if it is proved to be the same in all of `cuboid`.
    pub fn decide(&self, cuboid: &Cuboid) -> Option<bool> {
        self.decide_part(self.ids[self.ids.len() - 1], cuboid)
    }

    /// The same for a condition that this one is computed from.
    pub(super) fn decide_part(&self, part: Id, cuboid: &Cuboid) -> Option<bool> {
        self.ranges(part, cuboid)[self.position(part)].truth()
    }

    /// The comparisons of one index that matter in `cuboid` and are undecided there, each with
    /// its axis, in the order that the program runs them.
    pub(super) fn open_branches(&self, cuboid: &Cuboid) -> Vec<(Id, usize)> {
        let root = self.ids[self.ids.len() - 1];
        let ranges = self.ranges(root, cuboid);
        let is_settled = |id| matches!(ranges[self.position(id)], Range::Int(it) if it.lo == it.hi);
        let mut matters = vec![false; self.ids.len()];
        matters[self.position(root)] = true;
        let mut branches = Vec::new();
        for (at, &id) in self.ids.iter().enumerate().rev() {
            if !matters[at] || is_settled(id) {
                continue;
            }
            let used = match self.graph[id].parts() {
                (Some(Operator::Select), &[condition, a, b]) if is_settled(condition) => {
                    &[if ranges[self.position(condition)].truth() == Some(true) { a } else { b }]
                }
                (_, operands) => operands,
            };
            used.iter().for_each(|&operand| matters[self.position(operand)] = true);
            if self.is_comparison(id)
                && let [index] = self.graph.variables_in([id])[..]
            {
                branches.extend(self.axis(index).map(|axis| (id, axis)));
            }
        }
        branches.reverse();
        branches
    }

    /// The range of each expression up to `last`.
    fn ranges(&self, last: Id, cuboid: &Cuboid) -> Vec<Range> {
        let side = |id| self.axis(id).map(|axis| Range::Int(cuboid.0[axis]));
        let mut ranges: Vec<Range> = Vec::with_capacity(self.ids.len());
        for &id in &self.ids[..=self.position(last)] {
            let node = &self.graph[id];
            let range = match node.kind {
                Kind::Apply(_) => self.graph.range_from(node, |id| ranges[self.position(id)]),
                _ => side(id).unwrap_or(self.graph.range(id)),
            };
            let enclosure = self.enclosures.get(&id).filter(|_| range.truth().is_none());
            ranges.push(enclosure.map_or(range, |enclosure| enclosure.range(side)));
        }
        ranges
    }

    fn position(&self, id: Id) -> usize {
        self.ids.binary_search(&id).expect("the expression is part of the condition")
    }

    fn axis(&self, id: Id) -> Option<usize> {
        self.axes.iter().position(|&index| index == id)
    }

    fn is_comparison(&self, id: Id) -> bool {
        self.graph[id].op().is_some_and(Operator::is_comparison)
    }
}
