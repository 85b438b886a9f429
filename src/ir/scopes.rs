//! What copying an operation must respect.
//!
//! `llvm.intr.experimental.noalias.scope.decl` marks where a `restrict` helper was inlined: its
//! scopes say that accesses do not alias *within one execution* of the declaration. Two copies of
//! a body that shared a scope would claim the same between the copies, which is false.

use super::{
    loops, marks,
    ops::{Dialect, OpKind},
    row::{Cost, Role},
};
use crate::mlir::{Attribute, Op};
use rustc_hash::FxHashMap;

/// Gives `copy` scopes of its own for all that are declared inside it.
///
/// A declaration and the accesses that it covers must be inside one call's operation, so pass the
/// copied loop, not each operation of its body.
pub fn refresh_noalias_scopes(copy: Op) {
    let ops = copy.walk();
    let mut fresh = FxHashMap::default();
    for op in &ops {
        if op.is(OpKind::LlvmScopeDecl)
            && let Some(scope) = op.attribute("scope")
        {
            op.set_attribute("scope", *fresh.entry(scope).or_insert_with(|| scope.fresh_scope()));
        }
    }
    if fresh.is_empty() {
        return;
    }
    for op in ops {
        for name in ["alias_scopes", "noalias_scopes"] {
            if let Some(scopes) = op.attribute(name).and_then(Attribute::as_array) {
                let scopes: Vec<_> =
                    scopes.iter().map(|scope| *fresh.get(scope).unwrap_or(scope)).collect();
                op.set_attribute(name, op.context().array(&scopes));
            }
        }
    }
}

/// Whether the program could tell two copies of `op` from one. Looks at `op` alone.
pub fn forbids_copying(op: Op) -> bool {
    match op.kind() {
        // A callee may have a barrier. Another thread may be rewriting it, so it is not looked into.
        _ if op.row().cost == Cost::Call && runs_on_device(op) => true,
        OpKind::LlvmCall | OpKind::LlvmInvoke | OpKind::Call => {
            is_marked_unique(op) || op.symbol("callee").is_some_and(is_marked_unique)
        }
        // A label would be defined twice, unless it is numeric or made unique by `%=`.
        OpKind::LlvmInlineAsm => op.attribute("asm_string").is_none_or(|text| {
            text.as_str().is_none_or(|text| defines_symbol(&text.replace("${:uid}", "%")))
        }),
        // Nothing says whether an intrinsic that the dialect does not know is convergent.
        OpKind::LlvmCallIntrinsic => {
            op.attribute("intrin").is_none_or(|name| name.as_str() != Some("llvm.donothing"))
        }
        OpKind::LlvmBlockTag => true,
        _ => {
            op.role() == Role::Barrier
                || op.dialect() == Dialect::Device
                || op.attribute("sym_name").is_some()
        }
    }
}

fn runs_on_device(op: Op) -> bool {
    let is_kernel = |op: Op| marks::KERNEL.iter().any(|mark| op.attribute(mark).is_some());
    op.ancestors()
        .any(|it| it.dialect() == Dialect::Gpu || loops::is_on_device(it) || is_kernel(it))
}

fn is_marked_unique(op: Op) -> bool {
    let passthrough = op.attribute("passthrough").and_then(Attribute::as_array).unwrap_or_default();
    ["convergent", "noduplicate", "returns_twice"].into_iter().any(|mark| {
        op.attribute(mark).is_some() || passthrough.iter().any(|word| word.as_str() == Some(mark))
    })
}

/// Whether assembly text has a named label, or a directive that might define something.
pub fn defines_symbol(assembly: &str) -> bool {
    assembly.split(['\n', ';']).map(str::trim).any(|statement| {
        let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
        let (word, rest) = statement.split_at(statement.find(|c| !is_name(c)).unwrap_or(0));
        let is_label = rest.starts_with(':') && word.parse::<u32>().is_err();
        is_label || matches!(word, ".macro" | ".equiv" | ".comm" | ".lcomm")
    })
}

#[cfg(test)]
mod tests {
    use super::defines_symbol;

    #[test]
    fn only_named_labels_define_symbols() {
        assert!(defines_symbol("nop\n again: dec $0"));
        assert!(!defines_symbol("1: dec $0; jnz 1b"));
        assert!(!defines_symbol("again%: mov %fs:0, $0"));
        assert!(!defines_symbol(""));
    }
}
