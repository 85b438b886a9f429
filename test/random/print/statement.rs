//! Prints statements. A variable that a region assigns becomes a result of its operation.

use super::Printer;
use crate::{
    program::{Action, Expr, Loop, Node, RESULT, Statement, Variable},
    scalar::Type,
};
use itertools::Itertools;
use std::slice;

impl Printer<'_> {
    pub(super) fn body(&mut self, body: &[Statement]) -> Option<()> {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Option<()> {
        let operands = &statement.operands[..];
        let line = match statement.action {
            Action::Assign(variable) => {
                let value = self.value(&operands[0])?;
                self.scope.variables.insert(variable, value);
                return Some(());
            }
            Action::Store(access) => {
                let stored = self.value(&operands[2])? + ", ";
                self.access("store", access, &stored, &operands[..2])?
            }
            Action::Observe => {
                format!("func.call @observe({}) : (i64) -> ()", self.values(operands)?)
            }
            Action::Assert => format!("cf.assert {}, \"generated\"", self.values(operands)?),
            _ => return self.compound(statement),
        };
        self.line(line);
        Some(())
    }

    fn compound(&mut self, statement: &Statement) -> Option<()> {
        let visible = self.scope.variables.keys().copied();
        let carried: Vec<_> = visible.filter(|&variable| statement.assigns(variable)).collect();
        let names: Vec<_> = carried.iter().map(|_| self.fresh()).collect();
        let results = if names.is_empty() { String::new() } else { names.join(", ") + " = " };
        let op = Compound { statement, carried: &carried, results };
        match statement.action {
            Action::Loop(kind, ref indices) if kind.is_parallel() => {
                self.parallel(&op, kind, indices)?
            }
            Action::Loop(kind, ref indices) => self.sequential(&op, kind, indices[0])?,
            Action::While => self.uncounted(&op)?,
            _ => self.branches(&op)?,
        }
        self.scope.variables.extend(carried.into_iter().zip(names));
        Some(())
    }

    fn branches(&mut self, op: &Compound) -> Option<()> {
        let Statement { action, operands, bodies } = op.statement;
        let mut labels = vec![String::new(), "else ".into()];
        let (dialect, head) = match *action {
            Action::AffineIf { equality } => {
                let relation = if equality { " == 0" } else { " >= 0" };
                let set = self.applied("affine_set", ":", operands, relation)?;
                ("affine", format!("if {set}{}", op.arrow()))
            }
            Action::Switch { first } => {
                labels = (first..).take(bodies.len() - 1).map(|n| format!("case {n} ")).collect();
                labels.push("default ".into());
                let types = op.arrow().replace(['(', ')'], "");
                ("scf", format!("index_switch {}{types}", self.values(operands)?))
            }
            _ => ("scf", format!("if {}{}", self.values(operands)?, op.arrow())),
        };
        let mut opening = format!("{}{dialect}.{head}", op.results);
        for (label, body) in labels.iter().zip(bodies) {
            if label == "else " && body.is_empty() && op.carried.is_empty() {
                break;
            }
            self.line(format!("{opening} {label}{{"));
            self.nested(|printer| printer.yielding(dialect, body, op))?;
            opening = "}".into();
        }
        self.line("}");
        Some(())
    }

    fn sequential(&mut self, op: &Compound, kind: Loop, index: Variable) -> Option<()> {
        let [lower, upper, step] = &op.statement.operands[..] else { return None };
        let name = self.fresh();
        let (dialect, range) = if kind == Loop::AffineFor {
            let (lower, upper) = (self.map(terms(lower, false)?)?, self.map(terms(upper, true)?)?);
            ("affine", format!("{name} = max {lower} to min {upper} step {}", self.literal(step)?))
        } else {
            let unsigned = if kind == Loop::UnsignedFor { "unsigned " } else { "" };
            let (lower, upper, step) = (self.value(lower)?, self.value(upper)?, self.value(step)?);
            ("scf", format!("{unsigned}{name} = {lower} to {upper} step {step}"))
        };
        let inner: Vec<_> = op.carried.iter().map(|&variable| (variable, self.fresh())).collect();
        let mut head = format!("{}{dialect}.for {range}", op.results);
        if !inner.is_empty() {
            let initial =
                |(variable, name): &_| format!("{name} = {}", self.scope.variables[variable]);
            head += &format!(" iter_args({}){}", inner.iter().map(initial).join(", "), op.arrow());
        }
        if index.ty != Type::Index {
            head += &format!(" : {}", index.ty);
        }
        self.line(head + " {");
        self.nested(|printer| {
            printer.scope.variables.extend(inner.into_iter().chain([(index, name)]));
            printer.yielding(dialect, &op.statement.bodies[0], op)
        })?;
        self.line("}");
        Some(())
    }

    fn uncounted(&mut self, op: &Compound) -> Option<()> {
        let Statement { operands, bodies, .. } = op.statement;
        let [before, after] =
            [(); 2].map(|()| op.carried.iter().map(|&it| (it, self.fresh())).collect_vec());
        let initial = |(variable, name): &_| format!("{name} = {}", self.scope.variables[variable]);
        let (initial, types) = (before.iter().map(initial).join(", "), op.types());
        (!initial.is_empty()).then_some(())?;
        self.line(format!("{}scf.while ({initial}) : ({types}) -> ({types}) {{", op.results));
        self.nested(|printer| {
            printer.scope.variables.extend(before);
            printer.body(&bodies[0])?;
            let condition = printer.values(operands)?;
            let values = op.carried.iter().map(|it| &printer.scope.variables[it]).join(", ");
            printer.line(format!("scf.condition({condition}) {values} : {types}"));
            Some(())
        })?;
        self.line("} do {");
        self.line(format!(
            "^bb0({}):",
            after.iter().map(|(it, name)| format!("{name}: {}", it.ty)).join(", ")
        ));
        self.nested(|printer| {
            printer.scope.variables.extend(after);
            printer.yielding("scf", &bodies[1], op)
        })?;
        self.line("}");
        Some(())
    }

    fn parallel(&mut self, op: &Compound, kind: Loop, indices: &[Variable]) -> Option<()> {
        let reduces = match op.carried {
            [] => false,
            [RESULT] if kind != Loop::Forall => true,
            _ => return None,
        };
        let column = |first| op.statement.operands.iter().skip(first).step_by(3);
        let [lower, upper, step] = [0, 1, 2].map(|at| match kind {
            Loop::AffineParallel => self.inline(column(at)),
            _ => self.values(column(at)),
        });
        let names: Vec<_> = indices.iter().map(|_| self.fresh()).collect();
        let range =
            format!("({}) = ({}) to ({}) step ({})", names.join(", "), lower?, upper?, step?);
        let initial = self.scope.variables[&RESULT].clone();
        // affine.parallel takes no initial value, so that is added afterwards.
        let sum = (kind == Loop::AffineParallel && reduces).then(|| self.fresh());
        self.line(match (kind, &sum) {
            (Loop::Forall, _) => format!("scf.forall {range} {{"),
            (Loop::Parallel, _) if reduces => {
                format!("{}scf.parallel {range} init ({initial}) -> i64 {{", op.results)
            }
            (Loop::Parallel, _) => format!("scf.parallel {range} {{"),
            (_, Some(sum)) => {
                format!("{sum} = affine.parallel {range} reduce (\"addi\") -> i64 {{")
            }
            (_, None) => format!("affine.parallel {range} {{"),
        });
        self.nested(|printer| {
            let zero = printer.constant(RESULT.ty, 0);
            printer
                .scope
                .variables
                .extend(indices.iter().copied().zip(names).chain([(RESULT, zero)]));
            if kind == Loop::AffineParallel {
                return printer.yielding("affine", &op.statement.bodies[0], op);
            }
            printer.body(&op.statement.bodies[0])?;
            if reduces {
                printer.reduce();
            }
            Some(())
        })?;
        self.line("}");
        if let Some(sum) = sum {
            self.line(format!("{}arith.addi {initial}, {sum} : i64", op.results));
        }
        Some(())
    }

    fn reduce(&mut self) {
        self.line(format!("scf.reduce({} : i64) {{", self.scope.variables[&RESULT]));
        self.line("^bb0(%left: i64, %right: i64):");
        self.line("  %both = arith.addi %left, %right : i64");
        self.line("  scf.reduce.return %both : i64");
        self.line("}");
    }

    fn yielding(&mut self, dialect: &str, body: &[Statement], op: &Compound) -> Option<()> {
        self.body(body)?;
        if !op.carried.is_empty() {
            let values =
                op.carried.iter().map(|variable| &self.scope.variables[variable]).join(", ");
            self.line(format!("{dialect}.yield {values} : {}", op.types()));
        } else if matches!(op.statement.action, Action::Switch { .. }) {
            self.line("scf.yield");
        }
        Some(())
    }
}

/// An operation with regions.
struct Compound<'a> {
    statement: &'a Statement,
    carried: &'a [Variable],
    /// The names of the results, and an equals sign.
    results: String,
}

impl Compound<'_> {
    fn types(&self) -> String {
        self.carried.iter().map(|variable| variable.ty).join(", ")
    }

    fn arrow(&self) -> String {
        if self.carried.is_empty() { String::new() } else { format!(" -> ({})", self.types()) }
    }
}

/// The terms of an affine loop's bound, which is their minimum or their maximum.
fn terms(bound: &Expr, minimum: bool) -> Option<&[Expr]> {
    match bound.node {
        Node::Affine { least } => (least == minimum).then_some(&bound.operands),
        _ => Some(slice::from_ref(bound)),
    }
}
