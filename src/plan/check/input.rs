//! One input of a loop: a value for every variable, and from those for every expression.

use crate::{
    condition::{Dependence, Graph, Id, Kind, Node},
    machine::{Interval, Operator, Range, Scalar},
    plan::Body,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// Most values are at most this far from zero or from an end of their range, so that cuts collide.
const NEAR: u64 = 24;

pub struct Input<'a> {
    graph: &'a Graph,
    /// The index of the loop.
    index: Id,
    seed: u64,
    /// The variables that were set, or are enumerated. The others are drawn from the seed.
    given: FxHashMap<Id, i128>,
    /// What has been computed: first what no iteration changes, then the rest.
    known: [FxHashMap<Id, Option<Scalar>>; 2],
}

impl<'a> Input<'a> {
    /// Every input of the loop's bounds and facts if there are at most `most`, and else that many.
    pub fn choose(graph: &'a Graph, body: &Body, most: u64) -> impl Iterator<Item = Self> {
        let it = body.dimension;
        let facts = body.facts.iter().filter(|_| most > 0).flat_map(|fact| {
            let cycle = fact.pattern.cycle.iter().flat_map(|it| [it.period, it.origin]);
            fact.pattern.cuts.iter().copied().chain(cycle).chain([fact.guard])
        });
        let parameters = graph.variables_in(facts.chain([it.lower, it.upper, it.step]));
        let values = |&id: &Id| match graph.range(id) {
            Range::Int(it) => {
                Some((id, it.lo, u64::try_from(it.hi.checked_sub(it.lo)?).ok()?.checked_add(1)?))
            }
            Range::Float(_) => None,
        };
        let digits: Option<Vec<_>> = parameters.iter().map(values).collect();
        let count = |digits: &Vec<(Id, i128, u64)>| {
            digits.iter().try_fold(1u64, |all, digit| all.checked_mul(digit.2))
        };
        let (digits, count) = digits
            .and_then(|digits| count(&digits).filter(|&all| all <= most).map(|all| (digits, all)))
            .unwrap_or((Vec::new(), most));
        (0..count).map(move |seed| {
            let mut rest = seed;
            let digit = |&(id, least, count): &(Id, i128, u64)| {
                let value = least + i128::from(rest % count);
                rest /= count;
                (id, value)
            };
            let given = digits.iter().map(digit).collect();
            Self { graph, index: it.index, seed, given, known: Default::default() }
        })
    }

    /// Sets the index, a cursor, or a variable of a fact.
    pub fn set(&mut self, variable: Id, value: i128) {
        self.given.insert(variable, value);
        self.known[1].clear();
    }

    /// The integer variables that the run has read and that no iteration changes.
    pub fn values(&self) -> Vec<(Id, i128)> {
        let integer = |(&id, &value)| match value {
            Some(Scalar::Int(value)) => self.graph.as_variable(id).map(|_| (id, value)),
            _ => None,
        };
        self.known[0].iter().filter_map(integer).sorted().collect()
    }

    /// The value of an integer, unless it is poison or uses the index of an empty loop.
    pub fn int(&mut self, id: Id) -> Option<i128> {
        self.value(id).map(Scalar::int)
    }

    fn varies(&self, id: Id) -> bool {
        self.graph.depth(id) >= self.graph.depth(self.index)
    }

    fn value(&mut self, id: Id) -> Option<Scalar> {
        let (node, table) = (self.graph[id], usize::from(self.varies(id)));
        if let Kind::Constant(value) = node.kind {
            return Some(value);
        } else if let Some(&value) = self.known[table].get(&id) {
            return value;
        }
        let value = match node.parts() {
            (Some(Operator::Select), &[condition, a, b]) => {
                self.int(condition).and_then(|it| self.value(if it != 0 { a } else { b }))
            }
            (Some(op), _) => self.apply(op, &node),
            (None, []) => self.variable(id),
            (None, _) => None,
        };
        self.known[table].insert(id, value);
        value
    }

    fn apply(&mut self, op: Operator, node: &Node) -> Option<Scalar> {
        let operands = node.operands();
        let mut value = |at: usize| self.value(operands[at.min(operands.len() - 1)]);
        let values = [value(0)?, value(1)?, value(2)?];
        let result = op.evaluate(self.graph.ty(operands[0]), node.ty, &values[..operands.len()]);
        let exact = match (op, values) {
            _ if !node.nsw => return Some(result),
            (Operator::Add, [a, b, _]) => a.int().checked_add(b.int()),
            (Operator::Sub, [a, b, _]) => a.int().checked_sub(b.int()),
            (Operator::Mul, [a, b, _]) => a.int().checked_mul(b.int()),
            (_, [a, ..]) => Some(a.int()),
        };
        (exact == Some(result.int())).then_some(result)
    }

    fn variable(&mut self, id: Id) -> Option<Scalar> {
        let (variable, given) = (self.graph.as_variable(id)?, self.given.get(&id).copied());
        let iteration = self.given.get(&self.index).filter(|_| self.varies(id));
        let random =
            BuildHasherDefault::<DefaultHasher>::new().hash_one((self.seed, id, iteration));
        let mut values = match variable.range {
            Range::Int(values) => values,
            Range::Float(values) => {
                let value = variable.ty.round((random % (8 * NEAR)) as f64 / 4.0 - 2.0);
                return values.contains(value).then_some(Scalar::of_float(value));
            }
        };
        // The index and the cursors are wherever the plan has put them.
        if id == self.index || variable.dependence == Dependence::CURSOR {
            return given.map(Scalar::Int);
        } else if let Some((lower, upper)) = variable.bounds {
            let (lo, end) = (self.int(lower)?, self.int(upper)?);
            values = values.intersect((lo < end).then(|| Interval::new(lo, end - 1))?)?;
        }
        let value = given.unwrap_or_else(|| self.draw(values, random));
        values.contains(value).then_some(Scalar::Int(value))
    }

    /// Half the inputs have only small sizes, which pass a program's guards. A quarter have negative
    /// values too, and a quarter have values at the ends of their types.
    fn draw(&self, Interval { lo, hi }: Interval, random: u64) -> i128 {
        let (near, choice) = (i128::from(random % NEAR), random / NEAR % 4);
        let wanted = match (self.seed % 4, choice) {
            (2, 0) => -near,
            (3, 0) => lo.saturating_add(near / 8),
            (3, 1) => hi.saturating_sub(near / 8),
            _ => near + 1,
        };
        match hi.checked_sub(lo) {
            _ if (lo..=hi).contains(&wanted) => wanted,
            Some(width) => lo + near % width.saturating_add(1),
            None => lo,
        }
    }
}
