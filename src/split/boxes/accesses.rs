//! Reads what a nest does to memory, and under which conditions.
//!
//! Only loads and stores of one buffer have a dependence vector. Buffers that may alias conflict
//! at any distance, and any other effect conflicts with everything, even a division that may trap.

use crate::{
    condition::Id,
    ir::{
        loops::{self, Loop},
        motion,
        ops::OpKind,
        read::Reader,
    },
    mlir::{Op, Value},
    partition::boxes::{Conflict, Subscript},
};
use itertools::Itertools;

/// Past this many loads and stores, all of them are taken to conflict.
const MAX_ACCESSES: usize = 128;

struct Reference {
    op: Op,
    buffer: Value,
    writes: bool,
    guard: Id,
    subscripts: Vec<Option<Subscript>>,
}

/// Whether the loops, outermost first, can be copied whole for each box: they carry no values,
/// and all that is outside the innermost can be repeated.
pub fn is_perfect(band: &[Loop]) -> bool {
    let is_repeatable =
        |op: Op| op.walk().into_iter().all(|op| op.is_memory_effect_free() && !has_effect(op));
    band.iter().all(|it| it.op.result_count() == 0)
        && band.iter().tuple_windows().all(|(outer, inner)| {
            let ops = outer.op.children();
            ops.contains(&inner.op) && ops.into_iter().all(|op| op == inner.op || is_repeatable(op))
        })
}

/// The conflicts in the innermost loop of `band`, whose indices are `axes`.
pub fn conflicts(reader: &mut Reader, band: &[Loop], axes: &[Id]) -> Vec<Conflict> {
    let (always, anywhere) = (reader.graph.bool(true), vec![None; axes.len()]);
    let (mut conflicts, mut accesses) = (Vec::new(), Vec::new());
    for op in band[band.len() - 1].op.walk() {
        if let Some(access) = Reference::read(reader, op, band[0], axes) {
            accesses.push(access);
        } else if has_effect(op) || !(op.has_only_nested_effects() || op.is_memory_effect_free()) {
            let guards = [guard(reader, op, band[0].op), always];
            conflicts.push(Conflict { guards, vector: anywhere.clone() });
        }
    }
    if accesses.len() > MAX_ACCESSES {
        return vec![Conflict { guards: [always; 2], vector: anywhere }];
    }
    let pairs = accesses.iter().filter(|access| access.writes).cartesian_product(&accesses);
    conflicts.extend(pairs.filter_map(|(store, other)| {
        let guards = [store.guard, other.guard];
        if store.buffer == other.buffer {
            Conflict::between(guards, [&store.subscripts, &other.subscripts], axes.len())
        } else {
            store.op.may_write(other.buffer).then(|| Conflict { guards, vector: anywhere.clone() })
        }
    }));
    conflicts.into_iter().unique().collect()
}

fn has_effect(op: Op) -> bool {
    op.next().is_some() && motion::has_effect(op)
}

/// A condition that holds whenever `op` runs, as far as the branches inside `root` say.
pub fn guard(reader: &mut Reader, op: Op, root: Op) -> Id {
    let inside = loops::surroundings(op).take_while(|&outer| outer != root);
    let arm = |(inner, branch): (Op, Op)| {
        let region = branch.regions().position(|region| region.entry() == Some(inner.block()))?;
        Some(reader.arms(branch)?[region])
    };
    let arms = [op].into_iter().chain(inside).tuple_windows().filter_map(arm).collect_vec();
    reader.graph.all(arms)
}

impl Reference {
    fn read(reader: &mut Reader, op: Op, outermost: Loop, axes: &[Id]) -> Option<Self> {
        let writes = match op.kind() {
            OpKind::Load | OpKind::AffineLoad => false,
            OpKind::Store | OpKind::AffineStore => true,
            _ => return None,
        };
        // An isolated region names its own buffers, and has loops of its own.
        loops::surroundings(op).contains(&outermost.op).then_some(())?;
        let operands = op.operands().split_off(writes.into());
        let (&buffer, indices) = operands.split_first()?;
        let ids = match op.attribute("map").and_then(|map| map.as_affine_map()) {
            _ if buffer.is_inside(outermost.op) || !buffer.ty().has_identity_layout() => None,
            Some(map) => reader.affine_results(map, indices),
            None => indices.iter().map(|&index| reader.read(index)).collect(),
        };
        let subscript = |id| Subscript::read(&reader.graph, id, axes);
        let subscripts = ids.into_iter().flatten().map(subscript).collect();
        Some(Self { op, buffer, writes, subscripts, guard: guard(reader, op, outermost.op) })
    }
}
