//! Clones of the original instructions.
//!
//! Where a `restrict` helper was inlined, a declaration says that some accesses do not alias within
//! one execution of it. Copies that shared its scope would claim the same between them, so each
//! copy of a declaration gets a scope of its own.

use super::{Exporter, fusing};
use crate::{
    ir::{arith::Wrap, marks, motion, ops::OpKind},
    llvm::{
        api::{self, Metadata, Opcode},
        names,
        nest::Nest,
        table,
    },
    mlir::Op,
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

pub fn declared_scopes(nest: &Nest) -> FxHashSet<Metadata> {
    let declarations = nest.instructions.iter().filter(|it| it.calls(names::SCOPE_DECLARATION));
    declarations.flat_map(|it| it.operand(0).as_metadata().operands()).collect()
}

impl Exporter<'_> {
    /// The original of `op` on its new operands, unless it has none or has been changed.
    pub(super) fn copy(&mut self, op: Op) -> Option<api::Value> {
        let original = self.origins.original(op)?;
        if op.is(OpKind::PlaceholderInput) {
            let initial = self.exported.initial.iter().find(|it| it.0 == original);
            return Some(
                initial
                    .filter(|_| op.attribute(marks::INITIAL).is_some())
                    .map_or(original, |it| it.1),
            );
        }
        let (old, new, slots) =
            (original.operands(), self.operands(op), self.origins.slots(original));
        let changes = || slots.iter().zip(&new).map(|(&at, &new)| (at, old[at], new));
        if !self.is_unchanged(op, original) || changes().any(|(_, old, new)| old.ty() != new.ty()) {
            return None;
        } else if !self.nest.root.defines(original) {
            return changes().all(|(_, old, new)| old == new).then_some(original);
        }
        let is_fused = op.is(OpKind::Fma) && op.attribute(marks::UNFUSED).is_none();
        if is_fused && fusing::may_become_constant(original, self.nest) {
            return None;
        }

        let copy = self.builder.copy(original);
        changes().for_each(|(at, _, new)| copy.set_operand(at, new));
        let wrap = Wrap::of(op);
        copy.forbid_wrapping(wrap.nsw, wrap.nuw);
        let home = original.block().and_then(|block| self.nest.analyses.loop_of(block));
        let is_hoisted =
            motion::is_hoistable(op) && home.is_some_and(|it| !self.path.loops.contains(&it));
        if op.attribute(marks::SPECULATED).is_some() || is_hoisted && original.callee().is_some() {
            copy.speculate();
        }
        self.rename_scopes(copy);
        for (_, phi, value) in
            changes().filter(|it| it.1.is(Opcode::Phi) && self.nest.root.defines(it.1))
        {
            if self.latest_copy(phi) != Some(value) {
                self.path.copies.push((phi, value));
                copy.describe(phi, value);
            }
        }
        copy.copy_debug_records_of(original, &|old| self.latest_copy(old));
        self.path.copies.push((original, copy));
        self.path.has_effects |= super::has_effect(op);

        if original.is(Opcode::Invoke) {
            let (block, next) = (self.builder.block(), self.add_block());
            [0, 1].into_iter().for_each(|at| copy.set_successor(at, next));
            copy.set_metadata(names::LOOP, None);
            self.depart(op, block, 1);
            self.builder.move_to(next);
        }
        Some(copy)
    }

    /// Whether the splitter has left the meaning of `op` alone, or has only proved more of it.
    fn is_unchanged(&self, op: Op, original: api::Value) -> bool {
        let Some(form) = table::form(original).filter(|_| table::can_build(op.kind())) else {
            return true;
        };
        let predicate = op.attribute("predicate").and_then(|it| it.as_integer());
        // The checks excuse poison only if it comes from a flag that they can see.
        !self.options.check
            && (form.kind, form.predicate.map(i128::from)) == (op.kind(), predicate)
            && form.wrap.and(Wrap::of(op)) == form.wrap
            && original.ty() == self.ty(op.result(0).ty())
    }

    fn latest_copy(&self, old: api::Value) -> Option<api::Value> {
        if !self.nest.root.defines(old) {
            return Some(old);
        }
        self.path.copies.iter().rfind(|it| it.0 == old).map(|it| it.1)
    }

    fn rename_scopes(&mut self, copy: api::Value) {
        if self.declared_scopes.is_empty() {
            return;
        }
        let module = copy.module();
        if copy.calls(names::SCOPE_DECLARATION) {
            let renew = |scope: Metadata| (scope, module.distinct_node(&scope.operands()[1..]));
            let scopes =
                copy.operand(0).as_metadata().operands().into_iter().map(renew).collect_vec();
            copy.set_operand(0, module.node(&scopes.iter().map(|it| it.1).collect_vec()).value());
            self.path.scopes.extend(scopes);
        }
        let renamed = |scope: Metadata| match self.declared_scopes.contains(&scope) {
            true => self.path.scopes.iter().rfind(|it| it.0 == scope).map(|it| it.1),
            false => Some(scope),
        };
        // An access that has moved away from a declaration claims nothing.
        for kind in ["alias.scope", "noalias"] {
            if let Some(list) = copy.metadata(kind) {
                let scopes: Option<Vec<_>> = list.operands().into_iter().map(renamed).collect();
                copy.set_metadata(kind, scopes.map(|scopes| module.node(&scopes)));
            }
        }
    }
}
