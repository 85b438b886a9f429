//! Which functions survive the trip through MLIR with their meaning whole.

/// Attributes of a call that MLIR keeps, or that only inform the optimiser.
const HARMLESS_ON_CALLS: [&str; 24] = [
    "alloc-family",
    "allockind",
    "allocsize",
    "alwaysinline",
    "builtin",
    "cold",
    "convergent",
    "hot",
    "inlinehint",
    "memory",
    "minsize",
    "modular-format",
    "mustprogress",
    "nobuiltin",
    "nocallback",
    "nofree",
    "noinline",
    "norecurse",
    "noreturn",
    "nosync",
    "nounwind",
    "optsize",
    "speculatable",
    "willreturn",
];

/// Why a function with these [features](crate::mlir::LlvmFunction::features) must stay in LLVM.
pub fn obstacle(features: &str) -> Option<String> {
    features.lines().find_map(|line| {
        Some(match line.split_once(' ')? {
            ("function", "optnone" | "naked") => "it is not to be optimised".into(),
            ("function", "strictfp") => "it uses the floating-point environment".into(),
            ("function", "personality") => "it has clean-ups for exceptions".into(),
            ("function", "blockaddress") => "it takes the address of a label".into(),
            ("call", "callbr") => "it uses asm goto".into(),
            ("call", "returns_twice") => "it calls a function that returns twice".into(),
            // The function itself has `no-builtin` too, and keeps it.
            ("call", name)
                if !HARMLESS_ON_CALLS.contains(&name) && !name.starts_with("no-builtin") =>
            {
                format!("MLIR would drop the attribute '{name}' of a call")
            }
            _ => return None,
        })
    })
}
