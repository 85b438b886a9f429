//! Walks over expressions: listing, evaluating and substituting.

use super::{Dependence, Graph, Id, Kind};
use crate::machine::Scalar;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

impl Graph {
    /// The expressions that `roots` reach through those that `keep` accepts, operands first.
    pub fn reachable(
        &self,
        roots: impl IntoIterator<Item = Id>,
        keep: impl Fn(Id) -> bool,
    ) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if keep(id) && seen.insert(id) {
                pending.extend(self[id].operands());
            }
        }
        seen.into_iter().sorted().collect()
    }

    pub fn variables_in(&self, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let mut all = self.reachable(roots, |_| true);
        all.retain(|&id| self.as_variable(id).is_some());
        all
    }

    /// The number of operations that computing all of `roots` takes.
    pub fn size(&self, roots: impl IntoIterator<Item = Id>) -> usize {
        self.reachable(roots, |id| !self[id].operands().is_empty()).len()
    }

    /// The value of `root`, if `value_of` knows its variables and it holds no search.
    pub fn evaluate(&self, root: Id, value_of: &dyn Fn(Id) -> Option<Scalar>) -> Option<Scalar> {
        let mut values = FxHashMap::default();
        for id in self.reachable([root], |_| true) {
            let node = &self[id];
            let value = match node.kind {
                Kind::Constant(value) => value,
                Kind::Variable(_) => value_of(id)?,
                Kind::Apply(op) => {
                    let operands: Vec<_> =
                        node.operands().iter().map(|operand| values[operand]).collect();
                    op.evaluate(self.ty(node.operands()[0]), node.ty, &operands)
                }
                Kind::Search { .. } => return None,
            };
            values.insert(id, value);
        }
        Some(values[&root])
    }

    /// `root` with `value` for `variable`.
    pub fn substitute(&mut self, root: Id, variable: Id, value: Id) -> Id {
        let within = self.dependence(variable);
        self.rewrite(root, Some(within), &mut [(variable, value)].into_iter().collect())
    }

    /// `root` with the expressions in `images` replaced, and folded again. Only expressions that
    /// overlap `within`, if it is given, are looked into. Their results are added to `images`.
    pub fn rewrite(
        &mut self,
        root: Id,
        within: Option<Dependence>,
        images: &mut FxHashMap<Id, Id>,
    ) -> Id {
        if let Some(&image) = images.get(&root) {
            return image;
        }
        let mut node = self[root];
        if within.is_some_and(|within| !within.overlaps(self.dependence(root))) {
            return root;
        }
        for operand in node.operands_mut() {
            *operand = self.rewrite(*operand, within, images);
        }
        let rebuilt = if node == self[root] { root } else { self.add(node) };
        let image = images
            .get(&rebuilt)
            .copied()
            .filter(|&id| self.as_scalar(id).is_some())
            .unwrap_or(rebuilt);
        images.insert(root, image);
        image
    }
}
