//! `--loopsplit-to-llvm`: everything down to the LLVM dialect, for a target.
//!
//! Upstream's conversions do the work, with three corrections:
//!
//! - A pass that runs the greedy driver also deletes endless loops and folds `index` at 64 bits,
//!   so each runs only if the module has an operation that needs it.
//! - The step of `scf.for` does not wrap, which LLVM must be told.
//! - Upstream switches on the low 32 bits of an index, and cannot print one of 32 bits.

use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        ops::{Dialect, OpKind},
    },
    mlir::{Builder, Op, Value},
    split::{Options, Target},
};
use itertools::Itertools;

pub fn run(module: Op, options: &Options) -> Result<(), String> {
    let contains = |wanted: fn(Op) -> bool| module.walk().into_iter().any(wanted);
    if contains(|op| op.dialect() == Dialect::Interval) {
        return Err("the module has interval annotations: run --interval-lower first".into());
    }
    if let Some(target) = options.policy.target() {
        module.set_attribute("llvm.target_triple", module.context().string(&target.triple));
        module.set_attribute("llvm.data_layout", module.context().string(&target.data_layout));
        module
            .set_attribute("dlti.dl_spec", module.context().data_layout_spec(&target.data_layout));
    }

    if contains(|op| op.dialect() == Dialect::Linalg) {
        module.run_passes("convert-linalg-to-loops")?;
    }
    if contains(is_view) {
        module.run_passes("expand-realloc,memref-expand,expand-strided-metadata")?;
    }
    if contains(|op| op.dialect() == Dialect::Affine) {
        module.run_passes("func.func(affine-expand-index-ops),lower-affine")?;
    }
    if contains(works_on_vectors) {
        // The loops that stand for a transfer cast its buffer, which assumes an index of 64 bits.
        let unrolls = module.index_bits() < 64;
        module.run_passes(&format!(
            "func.func(lower-vector-mask,lower-vector-multi-reduction),\
             convert-vector-to-scf{{full-unroll={unrolls}}},lower-affine"
        ))?;
        module.unroll_vectors();
    }
    for op in module.walk() {
        match op.kind() {
            OpKind::For => lower_for(op),
            OpKind::IndexSwitch => lower_switch(op),
            OpKind::Print => widen_printed_index(op),
            _ => {}
        }
    }
    module.run_passes("convert-scf-to-cf,convert-to-llvm{dynamic}")?;
    if contains(|op| op.dialect() == Dialect::Math) {
        module.run_passes(
            "convert-math-to-funcs,convert-math-to-libm,convert-scf-to-cf,convert-to-llvm{dynamic}",
        )?;
    }
    module.run_passes("reconcile-unrealized-casts")?;

    if let Some(target) = options.policy.target() {
        // `llvm.data_layout` now says the same, and `mlir-runner` cannot read this.
        module.remove_attribute("dlti.dl_spec");
        module.children().into_iter().for_each(|op| set_processor(op, target));
    }
    let is_left =
        |op: &Op| !matches!(op.dialect(), Dialect::Llvm | Dialect::Builtin | Dialect::OpenMp);
    match module.walk().into_iter().find(is_left) {
        Some(op) => Err(format!("cannot lower '{}'; tensors must be bufferized first", op.name())),
        None => Ok(()),
    }
}

fn is_view(op: Op) -> bool {
    use OpKind::*;
    matches!(op.kind(), SubView | ExpandShape | CollapseShape | Reshape | Realloc)
}

fn works_on_vectors(op: Op) -> bool {
    let is_vector = |value: Value| value.ty().is_vector();
    op.dialect() == Dialect::Vector && op.operands().into_iter().chain(op.results()).any(is_vector)
}

/// Rewrites `scf.for` as an `scf.while` whose increment has a no-wrap flag.
fn lower_for(op: Op) {
    let (builder, body) = (Builder::before(op), op.body());
    let sign = Sign::of_loop(op);
    let (end, step) = (op.operand(1), op.operand(2));
    let initial = [&[op.operand(0)], &op.operands()[3..]].concat();
    let types = initial.iter().map(|value| value.ty()).collect_vec();
    let lowered = builder.op(OpKind::While, &initial).results(&types).regions(2).build();
    if let Some(annotation) = op.attribute("loop_annotation") {
        lowered.set_attribute("loop_annotation", annotation);
    }

    let header = lowered.region(0).add_block(&types, op.location());
    let test = Predicate::below(sign).build(builder.at_end(header), header.argument(0), end);
    builder
        .at_end(header)
        .op(OpKind::Condition, &[vec![test], header.arguments()].concat())
        .build();

    lowered.region(1).adopt(body);
    let latch = body.terminator();
    let next = Wrap::never_as(sign).build(
        Builder::before(latch),
        OpKind::AddI,
        &[body.argument(0), step],
        types[0],
    );
    latch.set_operands(&[vec![next], latch.operands()].concat());
    op.replace_with(&lowered.results()[1..]);
}

/// Rewrites `scf.index_switch` as a `cf.switch` on all 64 bits.
fn lower_switch(op: Op) {
    let (builder, context) = (Builder::before(op), op.context());
    let cases = op.attribute("cases").and_then(|cases| cases.as_integers()).unwrap_or_default();
    let types = op.results().into_iter().map(Value::ty).collect_vec();
    let lowered = builder.op(OpKind::ExecuteRegion, &[]).results(&types).regions(1).build();
    let entry = builder.at_end(lowered.region(0).add_block(&[], op.location()));
    let arms = op.regions().filter_map(|region| region.entry()).collect_vec();
    arms.iter().for_each(|&arm| lowered.region(0).adopt(arm));

    if cases.is_empty() {
        entry.op(OpKind::Br, &[]).successors(&arms).build();
    } else {
        let flag = entry.op(OpKind::IndexCast, &[op.operand(0)]).value(context.integer_type(64));
        let values = format!("dense<{cases:?}> : vector<{}xi64>", cases.len());
        entry
            .op(OpKind::Switch, &[])
            .operand_groups(&[&[flag], &[], &[]])
            .attribute("case_values", context.parse_attribute(&values))
            .attribute("case_operand_segments", context.i32_array(&vec![0; cases.len()]))
            .successors(&arms)
            .build();
    }
    op.replace_with(&lowered.results());
}

fn widen_printed_index(op: Op) {
    if let [index] = op.operands()[..]
        && index.ty().is_index()
        && op.index_bits() < 64
    {
        let wide = op.context().integer_type(64);
        op.set_operand(0, Builder::before(op).op(OpKind::IndexCastUI, &[index]).value(wide));
    }
}

/// Gives a function the target's processor, unless it has its own.
fn set_processor(op: Op, target: &Target) {
    if !op.is(OpKind::LlvmFunc) || op.attribute("target_cpu").is_some() {
        return;
    }
    if !target.cpu.is_empty() {
        op.set_attribute("target_cpu", op.context().string(&target.cpu));
    }
    if !target.features.is_empty() && op.attribute("target_features").is_none() {
        let features = target.features.split_terminator(',').collect_vec();
        let features = format!("#llvm.target_features<{features:?}>");
        op.set_attribute("target_features", op.context().parse_attribute(&features));
    }
}
