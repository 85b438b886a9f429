//! A plan as text.
//!
//! ```text
//! i1 in 0..p0: gain 1024.0, size 4 to 5
//!   0..min(p0, max(p1, 0)): copy [true], size 2, 50.0% of iterations
//!   min(p0, max(p1, 0))..p0: copy [false], size 1, 50.0% of iterations
//! ```
//!
//! Gain and shares are estimates, and sizes count operations. Brackets hold what a copy knows of
//! each test that has a fact: a value, `?` if the test stays, or `-` if nothing uses it there.

use super::{Body, Choice, Outcome, Piece, Plan, Role, Usage, Version};
use crate::{
    condition::{Graph, Id, Printer},
    machine::ScalarType,
};
use itertools::Itertools;

impl Choice {
    pub fn print(&self, graph: &Graph, body: &Body) -> String {
        self.print_at(graph, body, &[])
    }

    /// The same, with the values that some variables have.
    pub(super) fn print_at(&self, graph: &Graph, body: &Body, values: &[(Id, i128)]) -> String {
        let mut lines = Lines { graph, body, printer: Printer::new(graph), lines: Vec::new() };
        let it = body.dimension;
        let (index, range) = (lines.printer.text(it.index), lines.range(it.lower, it.upper));
        let step = match graph.as_int(it.step) {
            Some(1) => String::new(),
            _ => format!(" step {}", lines.printer.text(it.step)),
        };
        let (gain, sizes) = (self.gain, [body.original(Usage::NEVER).size, self.size]);
        let heading =
            format!("{index} in {range}{step}: gain {gain:.1}, size {} to {}", sizes[0], sizes[1]);
        let least = self.least_trips.map(|trips| format!(", from {trips} iterations"));
        lines.add(0, heading + &least.unwrap_or_default());
        lines.plan(1, "", &self.plan);
        let given = |&(id, value): &(Id, i128)| format!("{} = {value}", lines.printer.text(id));
        let given = values.iter().map(given).collect_vec();
        let definitions =
            lines.printer.definitions.iter().chain(&given).map(|line| format!("  where {line}"));
        lines.lines.into_iter().chain(definitions).join("\n")
    }
}

struct Lines<'a> {
    graph: &'a Graph,
    body: &'a Body,
    printer: Printer<'a>,
    lines: Vec<String>,
}

impl Lines<'_> {
    fn add(&mut self, depth: usize, text: String) {
        self.lines.push("  ".repeat(depth) + text.trim_end());
    }

    fn range(&mut self, start: Id, end: Id) -> String {
        format!("{}..{}", self.printer.text(start), self.printer.text(end))
    }

    fn piece(&mut self, depth: usize, piece: &Piece) {
        let label = self.range(piece.start, piece.end) + ": ";
        self.plan(depth, &label, &piece.plan);
    }

    /// Prints `label`, and `plan` on the same line or below it.
    fn plan(&mut self, depth: usize, label: &str, plan: &Plan) {
        let below = depth + usize::from(!label.is_empty());
        match plan {
            Plan::Run(version) => {
                let copy = self.version(version);
                self.add(depth, format!("{label}copy {copy}"));
            }
            Plan::Unrolled(versions) => {
                self.add(depth, format!("{label}unrolled"));
                for (slot, version) in versions.iter().enumerate() {
                    let copy = self.version(version);
                    self.add(depth + 1, format!("slot {slot}: {copy}"));
                }
            }
            Plan::Sequence(pieces) => {
                self.heading(depth, label);
                pieces.iter().for_each(|piece| self.piece(below, piece));
            }
            Plan::Branch { condition, then, otherwise } => {
                self.heading(depth, label);
                let test = format!("if {}: ", self.printer.text(*condition));
                self.plan(below, &test, then);
                self.plan(below, "else: ", otherwise);
            }
            Plan::Periods { cursor, period, body, .. } => {
                let [cursor, period] = [cursor, period].map(|&id| self.printer.text(id));
                self.add(depth, format!("{label}each period of {period}, from {cursor}"));
                self.piece(depth + 1, body);
            }
            Plan::Segments { cursor, segment, .. } => {
                let cursor = self.printer.text(*cursor);
                self.add(depth, format!("{label}each segment, from {cursor}"));
                self.piece(depth + 1, segment);
            }
        }
    }

    fn heading(&mut self, depth: usize, label: &str) {
        if !label.is_empty() {
            self.add(depth, label.into());
        }
    }

    fn version(&mut self, version: &Version) -> String {
        let facts = self.body.statements.iter().positions(|statement| {
            statement.role == Role::Fact
                && statement.value.is_some_and(|value| self.graph.ty(value) == ScalarType::BOOL)
        });
        let mut outcomes = facts.map(|at| match version.outcomes[at] {
            Outcome::Value(value) => self.printer.text(value),
            _ if version.is_live[at] => "?".into(),
            _ => "-".into(),
        });
        let (size, share) = (version.size, 100.0 * version.usage.weight);
        let cold = if version.usage.is_cold { ", cold" } else { "" };
        format!("[{}], size {size}, {share:.1}% of iterations{cold}", outcomes.join(", "))
    }
}
