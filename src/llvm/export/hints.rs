//! The metadata of the new loops: what the original had, and then the splitter's hints.

use super::Exporter;
use crate::{
    ir::ops::OpKind,
    llvm::{
        api::{self, Loop},
        controls::{self, Controls, Property},
        names,
    },
    mlir::Op,
};

/// An ordered float sum stays a scalar loop, which a split moves but hardly speeds up. On x86 it
/// would lose by landing across two lines of the instruction cache.
const TIGHT_LOOP_BYTES: i128 = 32;

/// A pragma on one of these overrules the splitter's hints on all of the same line.
const FAMILIES: [&[&str]; 2] = [&[names::VECTORIZING, names::INTERLEAVING], &[names::UNROLLING]];

impl Exporter<'_> {
    /// The loop that `op` is a copy of. One that only steers copies has the same location, but says
    /// nothing of progress.
    pub(super) fn original_loop(&self, op: Op) -> Option<Loop> {
        op.loop_hints().iter().find(|(name, _)| name == "mustprogress")?;
        self.origins.loops.get(&self.origins.at(op.location())?).copied()
    }

    /// Gives the branch that stays in a loop or leaves it the weights of the original's.
    pub(super) fn weigh(&self, op: Op, branch: api::Value) {
        let weights =
            self.original_loop(op).and_then(|it| controls::weights(it, self.nest.main_exit(it)?));
        if let Some(weights) = weights.filter(|_| !is_cold(op)) {
            let module = branch.module();
            let [stays, leaves] =
                weights.map(|it| module.integer_type(32).integer(it.into()).as_metadata());
            branch.set_metadata(
                "prof",
                Some(module.node(&[module.string("branch_weights"), stays, leaves])),
            );
        }
    }

    pub(super) fn hint(&self, op: Op, back_edge: api::Value) {
        let module = back_edge.module();
        let number = |bits, value| Some(module.integer_type(bits).integer(value));
        let mut all =
            self.original_loop(op).map(|it| Controls::of(it).properties).unwrap_or_default();
        // A short piece cannot do what a pragma demands, and LLVM would warn of that.
        all.retain(|it| !(is_cold(op) && it.name().starts_with(names::VECTORIZING)));
        let pragmas: Vec<_> = all.iter().map(|it| it.name()).collect();
        let is_overruled = |hint: &str| {
            let is_in = |name: &str, family: &[&str]| family.iter().any(|it| name.starts_with(it));
            FAMILIES.iter().any(|it| is_in(hint, it) && pragmas.iter().any(|name| is_in(name, it)))
        };
        for (name, value) in op.loop_hints() {
            let (name, value) = match (&*name, value) {
                ("mustprogress", 0) => {
                    all.retain(|it| it.name() != names::MUST_PROGRESS);
                    continue;
                }
                ("vectorize.disable", 1) => ("vectorize.enable", number(1, 0)),
                (name @ ("vectorize.width" | "interleave.count" | "unroll.count"), _) => {
                    (name, number(32, value.into()))
                }
                ("mustprogress", _) | (_, 0) => continue,
                (flag, _) => (flag, None),
            };
            let name = format!("{}.{name}", names::LOOP);
            all.extend((!is_overruled(&name)).then(|| Property::new(module, &name, value)));
        }
        if is_tight_float_loop(op)
            && module.triple().starts_with("x86_64")
            && !pragmas.iter().any(|it| it == names::ALIGN)
        {
            all.push(Property::new(module, names::ALIGN, number(32, TIGHT_LOOP_BYTES)));
        }
        all.push(Property::new(module, controls::DONE, None));
        controls::set_properties(&[back_edge], &all);
    }
}

fn has_hint(op: Op, wanted: &str) -> bool {
    op.loop_hints().iter().any(|(name, value)| name == wanted && *value != 0)
}

fn is_cold(op: Op) -> bool {
    has_hint(op, "vectorize.disable")
}

fn is_tight_float_loop(op: Op) -> bool {
    op.results().iter().any(|result| result.ty().is_f32() || result.ty().is_f64())
        && !has_hint(op, "unroll.runtime.disable")
        && !op.walk()[1..].iter().any(|inner| matches!(inner.kind(), OpKind::For | OpKind::While))
}
