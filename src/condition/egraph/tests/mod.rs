mod examples;
mod random;
mod rules;

use super::{Head, Term, rule};
use crate::condition::{Dependence, Graph, Id, Kind, Node, Variable};
use crate::machine::{Interval, Range, ScalarType};
use egg::{ENodeOrVar, Language};
use itertools::Itertools;

/// Expressions of one integer type as text. `?i` is the inner index and `?j` the outer one.
struct Scope {
    graph: Graph,
    ty: ScalarType,
    variables: [Id; 3],
}

const NAMES: [&str; 3] = ["?i", "?j", "?n"];

impl Scope {
    fn new(ty: ScalarType, ranges: [Interval; 3]) -> Self {
        let mut graph = Graph::default();
        let dependences = [Dependence::index(2), Dependence::index(1), Dependence::data(0)];
        let variables = [0, 1, 2].map(|at| {
            let range = Range::Int(ranges[at]);
            graph.variable(Variable { range, ..Variable::new(ty, dependences[at]) })
        });
        Self { graph, ty, variables }
    }

    /// `nsw` says, for each sum, difference and product in turn, whether it has that flag.
    fn read(&mut self, text: &str, mut nsw: impl FnMut() -> bool) -> Id {
        use crate::machine::Operator::{Add, Mul, Sub};
        let mut ids: Vec<Id> = Vec::new();
        for node in &rule::parse(text) {
            let operands = node.children().iter().map(|&at| ids[usize::from(at)]).collect_vec();
            ids.push(match node {
                ENodeOrVar::Var(name) => {
                    self.variables[NAMES.iter().position(|&n| n == name.to_string()).unwrap()]
                }
                ENodeOrVar::ENode(term) => match term.head {
                    Head::Literal(value) => self.graph.int(self.ty, value),
                    Head::Not => self.graph.not(operands[0]),
                    Head::Apply(op @ (Add | Sub | Mul)) => {
                        let mut node = Node::new(Kind::Apply(op), self.ty, &operands);
                        node.nsw = nsw();
                        self.graph.add(node)
                    }
                    Head::Apply(op) => self.graph.apply(op, &operands),
                    other => panic!("{other:?} is not supported"),
                },
            });
        }
        ids[ids.len() - 1]
    }

    /// A flag that ranges do not prove shows as `nsw`.
    fn show(&self, id: Id) -> String {
        let node = &self.graph[id];
        match node.kind {
            Kind::Constant(value) if node.ty == ScalarType::BOOL => (value.int() != 0).to_string(),
            Kind::Constant(value) => value.int().to_string(),
            Kind::Variable(number) => NAMES[number as usize].into(),
            _ => {
                let term = Term::of(&self.graph, id);
                let flag = if node.nsw && !self.graph.surely_exact(node) { "nsw" } else { "" };
                let operands = term.children().iter().map(|&id| self.show(id)).join(" ");
                format!("({term}{flag} {operands})")
            }
        }
    }
}
