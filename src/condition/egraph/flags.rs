//! Carries `nsw` from an expression to an equal form.
//!
//! A flag promises that some polynomial fits its type, or else the expression is poison. A node
//! of the new form that computes a promised polynomial gets the flag, and no other does. So the
//! new form is poison only where the old one was.

use crate::condition::{Graph, Id, Node, Polynomial};
use crate::machine::{Operator, ScalarType};
use rustc_hash::{FxHashMap, FxHashSet};

/// Higher powers are taken as they are, which stops repeated squaring from growing without bound.
const MAX_DEGREE: usize = 8;

pub struct Promises {
    /// The expressions that make the root poison if they are.
    strict: FxHashSet<Id>,
    fitting: FxHashSet<(ScalarType, Polynomial)>,
    values: FxHashMap<Id, Polynomial>,
}

impl Promises {
    pub fn of(graph: &Graph, root: Id) -> Self {
        let mut strict = FxHashSet::from_iter([root]);
        let all = graph.reachable([root], |_| true);
        for &id in all.iter().rev() {
            let passed_on = match graph[id].parts() {
                _ if !strict.contains(&id) => &[],
                // These may have been written as selects, which ignore the arm that they skip.
                (Some(Operator::And | Operator::Or), _) if graph.ty(id) == ScalarType::BOOL => &[],
                (Some(Operator::Select), operands) => &operands[..1],
                (Some(_), operands) => operands,
                (None, _) => &[],
            };
            strict.extend(passed_on);
        }
        let mut promises = Self { strict, fitting: <_>::default(), values: <_>::default() };
        for id in all {
            if graph[id].nsw && promises.strict.contains(&id) {
                let value = promises.value(graph, id);
                promises.fitting.insert((graph.ty(id), value));
            }
        }
        promises
    }

    /// Whether the root is poison if `id` wraps.
    pub fn is_strict(&self, graph: &Graph, id: Id) -> bool {
        graph[id].nsw && self.strict.contains(&id)
    }

    /// Whether the flag of `id` holds only where it stands, so that `id` must be kept whole.
    pub fn is_conditional(&self, graph: &Graph, id: Id) -> bool {
        graph[id].nsw && !self.strict.contains(&id) && !graph.surely_exact(&graph[id])
    }

    /// Whether `node` is promised not to wrap. What fits when it is squared also fits as it is.
    pub fn covers(&mut self, graph: &Graph, node: &Node) -> bool {
        self.unwrapped(graph, node).is_some_and(|value| {
            let square = value.times(&value).ok();
            [value].into_iter().chain(square).any(|value| self.fitting.contains(&(node.ty, value)))
        })
    }

    /// The value of `id`, if it is not poison.
    fn value(&mut self, graph: &Graph, id: Id) -> Polynomial {
        if let Some(value) = self.values.get(&id) {
            return value.clone();
        }
        let value = graph[id].nsw.then(|| self.unwrapped(graph, &graph[id])).flatten();
        let value = value.unwrap_or_else(|| Polynomial::factor(graph, id));
        self.values.insert(id, value.clone());
        value
    }

    fn unwrapped(&mut self, graph: &Graph, node: &Node) -> Option<Polynomial> {
        let combine = match node.op()? {
            Operator::Add => Polynomial::plus,
            Operator::Sub => Polynomial::minus,
            Operator::Mul => Polynomial::times,
            _ => return None,
        };
        let [a, b] = [0, 1].map(|at| self.value(graph, node.operands()[at]));
        let value = combine(&a, &b).ok()?;
        let is_small = value.terms().all(|(factors, _)| factors.len() <= MAX_DEGREE);
        is_small.then_some(value)
    }
}
