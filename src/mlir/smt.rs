//! Upstream's translation of the `smt` dialect to SMT-LIB.

use super::{live, printed};
use melior::{Context, dialect::DialectHandle, dialect::DialectRegistry, ir::Module};
use mlir_sys::*;

/// Parses and verifies a module of the `smt` dialect, and gives its SMT-LIB.
pub fn export_smtlib(module: &str) -> Option<String> {
    let registry = DialectRegistry::new();
    // SAFETY: upstream's handles are static.
    unsafe { DialectHandle::from_raw(mlirGetDialectHandle__smt__()) }.insert_dialect(&registry);
    let context = Context::new_with_registry(&registry, false);
    let (module, mut succeeded) = (Module::parse(&context, module)?, false);
    let text = printed(|sink, text| {
        let status = live!(mlirTranslateModuleToSMTLIB(module.to_raw(), sink, text, false, false));
        succeeded = status.value != 0;
    });
    succeeded.then_some(text)
}
