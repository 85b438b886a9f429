//! Shrinks a failing nest, one small edit at a time, for as long as it fails in the same way.

use crate::{
    interpret::Machine,
    judge::{self, Fault, Judge, Verdict},
    print,
    program::{Action, Expr, Loop, Nest, Node, Statement},
    scalar::Spelling,
};
use std::{fmt, slice};

/// Candidates to a module.
const BATCH: usize = 12;
/// What one failure may cost, in the unit of [`judge::work`]. A batch takes five processes, and
/// more if it must be halved.
const BUDGET: usize = 800;
/// The work between two reports of progress.
const REPORT_EVERY: usize = 50;

pub struct Progress {
    lines: usize,
    work: usize,
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "shrinking: {} lines, after {} of {BUDGET} runs", self.lines, self.work)
    }
}

/// The smallest nest that it finds within the budget, and its fault.
pub fn shrink(
    judge: &Judge,
    mut nest: Nest,
    mut fault: Fault,
    show: impl Fn(Progress),
) -> (Nest, Fault) {
    let (mut candidates, mut next, mut misses) = (smaller_nests(&nest), 0, 0);
    let (start, mut next_report) = (judge::work(), 0);
    let spent = || judge::work() - start;
    while misses < candidates.len() && spent() < BUDGET {
        if spent() >= next_report {
            let module = print::module(slice::from_ref(&nest)).unwrap_or_default();
            show(Progress { lines: module.lines().count(), work: spent() });
            next_report = spent() + REPORT_EVERY;
        }
        next = if next < candidates.len() { next } else { 0 };
        let batch = &candidates[next..candidates.len().min(next + BATCH)];
        let verdicts = judge.verdicts(batch).take_while(|_| spent() < BUDGET);
        let found = verdicts.enumerate().find_map(|(at, verdict)| match verdict {
            Verdict::Failed(new) if new.kind == fault.kind => Some((at, new)),
            _ => None,
        });
        if let Some((at, new)) = found {
            (nest, fault) = (batch[at].clone(), new);
            (candidates, next, misses) = (smaller_nests(&nest), next + at, 0);
        } else {
            (next, misses) = (next + batch.len(), misses + batch.len());
        }
    }
    (nest, fault)
}

/// The defined nests that are one edit simpler, the boldest edits first.
fn smaller_nests(nest: &Nest) -> Vec<Nest> {
    let mut nests = Vec::new();
    if nest.calls.len() > 1 {
        nests.extend(
            nest.calls.iter().map(|call| Nest { calls: vec![call.clone()], ..nest.clone() }),
        );
    }
    let bodies = [
        smaller_bodies(&nest.body, &smaller_structure),
        smaller_bodies(&nest.body, &smaller_operands),
    ];
    nests.extend(bodies.concat().into_iter().map(|body| Nest { body, ..nest.clone() }));
    let text = |nest: &Nest| print::module(slice::from_ref(nest));
    let (original, defined) = (text(nest), |nest: &Nest| {
        nest.calls.iter().all(|call| Machine::new(call).run(nest).is_ok())
    });
    nests.retain(|nest| text(nest).is_some_and(|text| Some(text) != original) && defined(nest));
    nests
}

/// Every way to replace one statement, at any depth, with what `edit` offers for it.
fn smaller_bodies(
    body: &[Statement],
    edit: &dyn Fn(&Statement) -> Vec<Vec<Statement>>,
) -> Vec<Vec<Statement>> {
    let mut bodies = Vec::new();
    for (at, statement) in body.iter().enumerate() {
        let mut replacements = edit(statement);
        let inner = with_one_replaced(&statement.bodies, |inner| smaller_bodies(inner, edit));
        replacements.extend(inner.map(|bodies| vec![Statement { bodies, ..statement.clone() }]));
        bodies.extend(replacements.iter().map(|new| [&body[..at], new, &body[at + 1..]].concat()));
    }
    bodies
}

/// Nothing in place of the statement, or one of its bodies, or a plainer loop.
fn smaller_structure(statement: &Statement) -> Vec<Vec<Statement>> {
    let mut options = vec![Vec::new()];
    let Action::Loop(kind, indices) = &statement.action else {
        options.extend(statement.bodies.iter().filter(|body| !body.is_empty()).cloned());
        return options;
    };
    let starts = indices.iter().zip(statement.operands.iter().step_by(3));
    let first_iteration = starts.map(|(&index, lower)| Statement::assign(index, lower.clone()));
    options.push(first_iteration.chain(statement.bodies[0].clone()).collect());
    if *kind != Loop::For && !kind.is_affine() && indices.len() == 1 {
        options.push(vec![Statement {
            action: Action::Loop(Loop::For, indices.clone()),
            ..statement.clone()
        }]);
    }
    options
}

fn smaller_operands(statement: &Statement) -> Vec<Vec<Statement>> {
    let operands = with_one_replaced(&statement.operands, smaller_exprs);
    operands.map(|operands| vec![Statement { operands, ..statement.clone() }]).collect()
}

fn smaller_exprs(expr: &Expr) -> Vec<Expr> {
    let mut options = Vec::new();
    if !matches!(expr.node, Node::Constant(_)) {
        options.extend([0, 1].map(|value| Expr::constant(expr.ty, value)));
    }
    options.extend(expr.operands.iter().filter(|operand| operand.ty == expr.ty).cloned());
    if let Node::Int(op, Spelling::Nsw | Spelling::Nuw | Spelling::Index) = expr.node {
        options.push(Expr { node: Node::Int(op, Spelling::Arith), ..expr.clone() });
    }
    let operands = with_one_replaced(&expr.operands, smaller_exprs);
    options.extend(operands.map(|operands| Expr { operands, ..expr.clone() }));
    options
}

/// Every copy of `items` in which one is replaced by one of its `options`.
fn with_one_replaced<T: Clone>(
    items: &[T],
    options: impl Fn(&T) -> Vec<T>,
) -> impl Iterator<Item = Vec<T>> {
    items.iter().enumerate().flat_map(move |(at, item)| {
        options(item).into_iter().map(move |new| [&items[..at], &[new], &items[at + 1..]].concat())
    })
}
