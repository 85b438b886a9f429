//! LLVM's remarks about a nest. They are held back until it is known what became of it.

use super::{
    api::{Metadata, Value},
    controls::{self, Controls},
    import::Origins,
    nest::Nest,
    screen::Screen,
};
use crate::{
    mlir::{Message, Remark},
    partition::Declined,
    split::Reason,
};
use itertools::Itertools;

pub struct Remarks<'a> {
    nest: &'a Nest,
    screen: &'a Screen<'a>,
    held: Vec<(Value, Remark, &'static str, String)>,
}

impl<'a> Remarks<'a> {
    pub fn new(nest: &'a Nest, screen: &'a Screen) -> Self {
        Self { nest, screen, held: Vec::new() }
    }

    /// Says that the nest is left as it is, because of `culprit`.
    pub fn unchanged(&mut self, culprit: Option<Value>, reason: &str) {
        let at = culprit.or(self.nest.root.back_edges().next());
        let text = format!("the loop is compiled unchanged: {reason}");
        self.held.extend(at.map(|at| (at, Remark::Missed, "unchanged", text)));
    }

    /// Explains the tests of a nest that has none on an index.
    pub fn nothing_to_gain(&mut self) {
        for &test in &self.screen.other_tests {
            let reason = match self.screen.of_test(test).depth() {
                0 => Declined::NoIndex,
                _ => Declined::DependsOnData,
            };
            self.held.push((test, Remark::Analysis, "data", reason.to_string()));
        }
    }

    /// Takes a message of the splitter. A test that stays is a miss only if it is on an index.
    pub fn add(&mut self, origins: &Origins, Message { location, kind, name, text }: Message) {
        let Some(at) = origins.at(location).filter(|&at| self.nest.root.defines(at)) else {
            return;
        };
        let (kind, name, text) = match name {
            "tests" => return,
            // Half of a test that was taken apart.
            "kept"
                if text == Declined::NoIndex.to_string()
                    && self.screen.of_test(at).follows_index() =>
            {
                return;
            }
            "kept" if text == Reason::Skipped.to_string() => return,
            "kept" if !self.screen.of_test(at).follows_index() && at.successors().is_empty() => {
                (Remark::Analysis, "data", text)
            }
            _ => (kind, name, text),
        };
        self.held.push((at, kind, name, text));
    }

    pub fn forget(&mut self) {
        self.held.clear();
    }

    pub fn forget_inner_loops(&mut self) {
        self.held.retain(|it| self.screen.depth(it.0) == 1);
    }

    /// Copies of inlined or unrolled code speak once.
    pub fn emit(self) {
        if !self.nest.function().wants_remarks() {
            return;
        }
        let located = self
            .held
            .iter()
            .map(|(at, kind, name, text)| (self.place(*at), *at, *kind, name, text));
        for (place, at, kind, name, text) in located.unique_by(|it| (it.0, it.4)) {
            at.block().inspect(|block| block.remark(place, kind, name, text));
        }
    }

    /// LLVM drops the line of an instruction that it merged from several. Its loop still has one.
    fn place(&self, instruction: Value) -> Option<Metadata> {
        let start = |properties: Vec<controls::Property>| {
            properties.iter().map(|it| it.0).find(|it| it.is_location())
        };
        let around = || {
            self.nest
                .loops_around(instruction.block()?)
                .find_map(|it| start(Controls::of(it).properties))
        };
        let own = [instruction].into_iter().chain(instruction.users().take(4));
        start(controls::properties(instruction))
            .or_else(|| own.filter_map(Value::location).find(|it| it.line() > 0))
            .or_else(around)
    }
}
