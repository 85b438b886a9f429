//! Prints nests as a runnable module: a `@kernel_N` for each, and a `@main` that makes their calls.

mod expression;
mod statement;

use crate::program::{Nest, RESULT, SIDE, Variable};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The functions that a module may need, each before those that it calls.
const SUPPORT: &str = include_str!("support.mlir");

/// The module, or nothing if a nest is not well formed, as one may be after shrinking.
pub fn module(nests: &[Nest]) -> Option<String> {
    let (mut text, mut main) = (String::new(), String::new());
    for (number, nest) in nests.iter().enumerate() {
        let mut printer = Printer::new(nest);
        text += &printer.function(number)?;
        main += &printer.calls(number);
    }
    text += &format!("func.func @main() {{\n{main}  return\n}}\n");
    for part in SUPPORT.split("\n\n") {
        let (trigger, definition) = part.strip_prefix("// For ")?.split_once('\n')?;
        if text.contains(trigger) {
            text += &format!("\n{}\n", definition.trim_end());
        }
    }
    Some(text)
}

fn buffer_type() -> String {
    format!("memref<{SIDE}x{SIDE}xi64>")
}

/// What is visible at a point of the function.
#[derive(Clone, Default)]
struct Scope {
    variables: BTreeMap<Variable, String>,
    /// The result of each pure operation, by its text.
    results: HashMap<String, String>,
    depth: usize,
}

struct Printer<'a> {
    nest: &'a Nest,
    scope: Scope,
    /// Definitions for the top of the function, by name.
    entry: BTreeMap<String, String>,
    arguments: BTreeSet<usize>,
    uses_memory: bool,
    text: String,
    names: usize,
}

impl<'a> Printer<'a> {
    fn new(nest: &'a Nest) -> Self {
        Self {
            nest,
            scope: Scope::default(),
            entry: BTreeMap::new(),
            arguments: BTreeSet::new(),
            uses_memory: false,
            text: String::new(),
            names: 0,
        }
    }

    fn function(&mut self, number: usize) -> Option<String> {
        let one = self.constant(RESULT.ty, 1);
        self.scope.variables.insert(RESULT, one);
        self.body(&self.nest.body)?;
        let signature = self.signature().map(|(name, ty)| format!("%{name}: {ty}")).join(", ");
        let entry = self.entry.iter().map(|(name, op)| format!("  {name} = {op}\n")).join("");
        let (text, result) = (&self.text, &self.scope.variables[&RESULT]);
        Some(format!(
            "func.func @kernel_{number}({signature}) -> i64 {{\n{entry}{text}  return {result} : i64\n}}\n\n"
        ))
    }

    fn signature(&self) -> impl Iterator<Item = (String, String)> {
        let buffers = ["a", "b"].map(|name| (name.to_string(), buffer_type()));
        let scalar = |&at: &usize| (format!("p{at}"), self.nest.parameters[at].ty.to_string());
        self.arguments.iter().map(scalar).chain(buffers.into_iter().filter(|_| self.uses_memory))
    }

    fn calls(&self, kernel: usize) -> String {
        let mut lines = Vec::new();
        for (number, call) in self.nest.calls.iter().enumerate() {
            let id = format!("%k{kernel}_{number}");
            for &at in &self.arguments {
                let value = expression::constant(self.nest.parameters[at].ty, call.arguments[at]);
                lines.push(format!("{id}_p{at} = {value}"));
            }
            if self.uses_memory {
                let ty = buffer_type();
                let second = if call.aliased { "a" } else { "b" };
                lines.push("call @reset() : () -> ()".into());
                lines.push(format!("{id}_a = memref.get_global @a : {ty}"));
                lines.push(format!("{id}_b = memref.get_global @{second} : {ty}"));
            }
            let values = self.signature().map(|(name, _)| format!("{id}_{name}")).join(", ");
            let types = self.signature().map(|(_, ty)| ty).join(", ");
            lines.push(format!("{id} = call @kernel_{kernel}({values}) : ({types}) -> i64"));
            if self.uses_memory {
                lines.push("call @print_checksum() : () -> ()".into());
            }
            lines.push(format!("call @finish({id}) : (i64) -> ()"));
        }
        lines.iter().map(|line| format!("  {line}\n")).join("")
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("%v{}", self.names)
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "  ".repeat(self.scope.depth + 1), line.as_ref());
    }

    /// Runs `print` one level deeper, and then forgets what it defined.
    fn nested(&mut self, print: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let outer = self.scope.clone();
        self.scope.depth += 1;
        print(self)?;
        self.scope = outer;
        Some(())
    }
}
