//! Every expression of two operations over a few leaves, folded, against its unfolded value.

use crate::condition::{Dependence, Graph, Id, Kind, Node, Variable};
use crate::machine::tests::{contains, operations, signatures};
use crate::machine::{Interval, Operator, Range, Scalar, ScalarType};
use itertools::{Itertools, iproduct};

const SMALL: ScalarType = ScalarType::Int(3);
const TYPES: [ScalarType; 4] = [ScalarType::BOOL, ScalarType::Int(2), SMALL, ScalarType::Int(4)];
const VARIABLES: [(ScalarType, i128, i128); 3] =
    [(SMALL, -4, 3), (SMALL, 1, 2), (ScalarType::BOOL, -1, 0)];

/// A graph, and the value of each of its expressions at each point.
struct Tables {
    graph: Graph,
    points: Vec<Vec<i128>>,
    values: Vec<Vec<Scalar>>,
}

impl Tables {
    fn unfolded(&self, node: &Node) -> Vec<Scalar> {
        let at = |(row, point): (usize, &Vec<i128>)| match node.kind {
            Kind::Constant(value) => value,
            Kind::Variable(number) => Scalar::Int(point[number as usize]),
            _ => {
                let ids = node.operands();
                let operands =
                    [0, 1, 2].map(|at| self.values[usize::from(ids[at % ids.len()])][row]);
                node.op().unwrap().evaluate(self.graph.ty(ids[0]), node.ty, &operands[..ids.len()])
            }
        };
        self.points.iter().enumerate().map(at).collect()
    }

    fn tabulate(&mut self, id: Id) {
        for next in self.values.len()..=usize::from(id) {
            self.values.push(self.unfolded(&self.graph[Id::from(next)]));
        }
    }

    /// Checks each operation that has one operand from `inner` and the others from `leaves`.
    fn check_all(&mut self, inner: &[Id], leaves: &[Id]) -> Vec<Id> {
        let mut results = Vec::new();
        for op in operations() {
            for (types, to) in signatures(op, &TYPES) {
                for deep in 0..types.len() {
                    let choices = types.iter().enumerate().map(|(at, &ty)| {
                        let pool = if at == deep { inner } else { leaves };
                        pool.iter().copied().filter(|&id| self.graph.ty(id) == ty).collect_vec()
                    });
                    for operands in choices.collect_vec().into_iter().multi_cartesian_product() {
                        results.push(self.check(Node::new(Kind::Apply(op), to, &operands)));
                    }
                }
            }
        }
        results.into_iter().unique().collect()
    }

    fn check(&mut self, node: Node) -> Id {
        let (expected, id) = (self.unfolded(&node), self.graph.add(node));
        self.tabulate(id);
        assert_eq!(self.graph.ty(id), node.ty);
        assert_eq!(self.values[usize::from(id)], expected, "{node:?} gave {:?}", self.graph[id]);
        assert!(expected.iter().all(|&value| contains(self.graph.range(id), value)), "{node:?}");
        id
    }
}

#[test]
fn folds_keep_every_value() {
    let mut graph = Graph::default();
    let mut leaves = VARIABLES
        .map(|(ty, lo, hi)| {
            let range = Range::Int(Interval::new(lo, hi));
            graph.variable(Variable { range, ..Variable::new(ty, Dependence::default()) })
        })
        .to_vec();
    leaves.extend(
        iproduct!([ScalarType::BOOL, SMALL], [-1, 0, 1]).map(|(ty, value)| graph.int(ty, value)),
    );
    leaves = leaves.into_iter().unique().collect();
    let points = VARIABLES.iter().map(|&(_, lo, hi)| lo..=hi).multi_cartesian_product().collect();
    let mut tables = Tables { graph, points, values: Vec::new() };
    tables.tabulate(leaves[leaves.len() - 1]);

    let once = tables.check_all(&leaves, &leaves);
    let twice = tables.check_all(&once, &leaves);
    // A flag is compared after it is cast, which takes three operations.
    let is_cast = |&id: &Id| tables.graph[id].op().is_some_and(Operator::is_cast);
    let casts = twice.iter().copied().filter(is_cast).collect_vec();
    for (cast, op, limit) in
        iproduct!(casts, [Operator::Eq, Operator::Lt, Operator::LtU], [-1, 0, 1])
    {
        let limit = tables.graph.int(tables.graph.ty(cast), limit);
        tables.tabulate(limit);
        tables.check(Node::new(Kind::Apply(op), ScalarType::BOOL, &[cast, limit]));
    }
}
