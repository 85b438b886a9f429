//! Builds a split nest as new blocks of its function, and then lets them take over.
//!
//! Until [`Exported::commit`] nothing reaches the new blocks, and no old instruction has changed.

mod control;
mod fresh;
mod fusing;
mod hints;
mod originals;

use super::{
    api::{self, Builder, Loop, Metadata},
    controls,
    import::Origins,
    nest::{Exit, Nest},
};
use crate::{
    ir::{marks, ops::OpKind},
    mlir::{Block, Op, Type, Value},
    split::Options,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// New blocks that can do a nest's work.
pub struct Exported {
    entry: api::Block,
    /// What each phi of the old header starts from, in the new entry.
    initial: Vec<(api::Value, api::Value)>,
    /// The new blocks that jump to the old header, to run the nest as it was.
    fallbacks: Vec<api::Block>,
    departures: Vec<Departure>,
    escaping: Vec<api::Value>,
}

/// A copy of an exit.
struct Departure {
    exit: Exit,
    /// The new block, and the position of the edge among its successors.
    edge: (api::Block, usize),
    values: FxHashMap<api::Value, api::Value>,
}

/// `tests` are those that the split may have removed.
pub fn export(
    nest: &Nest,
    tests: &[api::Value],
    origins: &Origins,
    function: Op,
    options: &Options,
) -> Exported {
    let entry = nest.function().add_block();
    let builder = Builder::new(entry);
    let start = |phi: api::Value| {
        let entries =
            phi.incoming().into_iter().filter(|&(_, from)| !nest.root.contains(from)).collect_vec();
        let value = entries.iter().map(|entry| entry.0).all_equal_value().unwrap_or_else(|_| {
            let merged = builder.phi(phi.ty());
            entries.iter().for_each(|&(value, from)| merged.add_incoming(value, from));
            merged
        });
        (phi, value)
    };
    let initial = nest.root.header().phis().map(start).collect();
    let escaping = origins.escaping.clone();
    let mut exporter = Exporter {
        nest,
        tests,
        origins,
        options,
        builder,
        index_bits: options.index_bits(function),
        exported: Exported {
            entry,
            initial,
            fallbacks: Vec::new(),
            departures: Vec::new(),
            escaping,
        },
        values: FxHashMap::default(),
        declared_scopes: originals::declared_scopes(nest),
        path: Path::default(),
    };
    exporter.function(function);
    exporter.exported
}

/// What has been built on the way to the place that is being filled.
#[derive(Clone, Default)]
struct Path {
    /// The old loops that the loops around are copies of.
    loops: Vec<Loop>,
    /// Something may have happened that the program could notice.
    has_effects: bool,
    /// The latest copy of each old instruction, and of each alias scope that one declares.
    copies: Vec<(api::Value, api::Value)>,
    scopes: Vec<(Metadata, Metadata)>,
}

struct Exporter<'a> {
    nest: &'a Nest,
    tests: &'a [api::Value],
    origins: &'a Origins,
    options: &'a Options,
    builder: Builder,
    index_bits: u32,
    exported: Exported,
    values: FxHashMap<Value, api::Value>,
    declared_scopes: FxHashSet<Metadata>,
    path: Path,
}

/// Whether the program could notice that `op` itself has run.
fn has_effect(op: Op) -> bool {
    op.next().is_some() && !op.has_only_nested_effects() && !op.is_removable()
}

/// Control does not get past an operation, so what follows it is not built.
struct Diverges;

impl Exporter<'_> {
    fn ty(&self, ty: Type) -> api::Type {
        let module = self.nest.function().module();
        match ty.integer_bits().or(ty.is_index().then_some(self.index_bits)) {
            Some(bits) => module.integer_type(bits),
            None if ty.is_f32() => module.f32_type(),
            None if ty.is_f64() => module.f64_type(),
            None => self.origins.types[&ty],
        }
    }

    fn operands(&self, op: Op) -> Vec<api::Value> {
        op.operands().iter().map(|operand| self.values[operand]).collect()
    }

    fn bind(&mut self, old: &[Value], new: &[api::Value]) {
        self.values.extend(old.iter().copied().zip_eq(new.iter().copied()));
    }

    fn add_block(&self) -> api::Block {
        self.nest.function().add_block()
    }

    /// Gives what is built next the source position of `op`.
    fn locate(&self, op: Op) {
        let source = self.origins.at(op.location()).filter(|it| it.block().is_some());
        self.builder.set_location(source.and_then(api::Value::location));
    }

    /// Builds all of a block but its terminator.
    fn fill(&mut self, block: Block) -> Result<(), Diverges> {
        block.ops().into_iter().filter(|op| op.next().is_some()).try_for_each(|op| self.op(op))
    }

    fn op(&mut self, op: Op) -> Result<(), Diverges> {
        self.locate(op);
        if op.attribute(marks::ORIGINAL).is_some() && !self.path.has_effects {
            self.exported.fallbacks.push(self.builder.block());
            self.builder.jump(self.nest.root.header());
            return Err(Diverges);
        }
        let results = match op.kind() {
            OpKind::For => self.counted_loop(op)?,
            OpKind::While => self.open_loop(op)?,
            OpKind::If | OpKind::IndexSwitch => self.choice(op)?,
            OpKind::Assert => self.assertion(op),
            OpKind::LlvmAssume if op.operand(0).as_constant() == Some(0) => {
                self.builder.unreachable();
                return Err(Diverges);
            }
            OpKind::PlaceholderExit => {
                self.depart(op, self.builder.block(), 0);
                self.builder.jump(self.builder.block());
                return Err(Diverges);
            }
            _ => self
                .copy(op)
                .or_else(|| self.fresh(op))
                .filter(|_| op.result_count() > 0)
                .into_iter()
                .collect(),
        };
        self.bind(&op.results(), &results);
        Ok(())
    }

    /// Notes that an edge of `block` is to take the exit of `op`, whose last operands it is handed.
    fn depart(&mut self, op: Op, block: api::Block, edge: usize) {
        let number =
            op.attribute(marks::EXIT).and_then(|it| it.as_integer()).expect("an exit is numbered");
        let (exit, live) = &self.origins.exits[number as usize];
        let values = live.iter().rev().copied().zip(self.operands(op).into_iter().rev()).collect();
        self.exported.departures.push(Departure { exit: *exit, edge: (block, edge), values });
    }
}

impl Exported {
    /// Rewires the function. The old loop stays reachable only as a fallback.
    pub fn commit(self, nest: &Nest) {
        // The analyses describe the function as it was, so they are asked first.
        let old_exits =
            nest.exits().into_iter().map(|exit| (exit.source, nest.live_at(exit, &self.escaping)));
        let old_exits = old_exits.collect_vec();
        let is_kept = !self.fallbacks.is_empty();

        let header = nest.root.header();
        let is_entry =
            |block: &api::Block| !nest.root.contains(*block) && !self.fallbacks.contains(block);
        for source in header.predecessors().filter(is_entry).collect_vec() {
            let branch = source.terminator();
            let edges = branch.successors().into_iter().positions(|target| target == header);
            edges.for_each(|at| branch.set_successor(at, self.entry));
        }
        for &(phi, value) in &self.initial {
            phi.remove_entries(nest.root);
            self.fallbacks.iter().for_each(|&from| phi.add_incoming(value, from));
        }
        for it in nest.loops.iter().filter(|_| is_kept) {
            controls::add_property(&it.back_edges().collect_vec(), controls::DONE, None);
        }

        for Departure { exit, edge: (block, at), values } in &self.departures {
            block.terminator().set_successor(*at, exit.target);
            for phi in exit.target.phis() {
                let old = phi.incoming_from(exit.source);
                phi.add_incoming(values.get(&old).copied().unwrap_or(old), *block);
            }
        }
        for &value in &self.escaping {
            let poison = value.ty().poison();
            let old = old_exits.iter().map(|(source, live)| {
                (*source, if is_kept && live.contains(&value) { value } else { poison })
            });
            let new = self
                .departures
                .iter()
                .map(|it| (it.edge.0, it.values.get(&value).copied().unwrap_or(poison)));
            value.replace_outside(nest.root, &old.chain(new).collect_vec());
        }
    }
}
