//! The entry points by which stock `mlir-opt` loads `libloopsplit.so`.

use std::ffi::c_char;

/// `PassPluginLibraryInfo` or `DialectPluginLibraryInfo`, which differ only in their callback.
#[repr(C)]
pub struct PluginInfo<Callback> {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: Callback,
}

impl<Callback> PluginInfo<Callback> {
    pub fn new(register: Callback) -> Self {
        let version = concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast();
        Self { api_version: 1, name: c"loopsplit".as_ptr(), version, register }
    }
}

/// Exports the entry points. Passes and transform operations are implemented in a layer above this one.
macro_rules! export_pass_plugin {
    ($register:path) => {
        #[allow(unsafe_code)]
        #[unsafe(export_name = "mlirGetPassPluginInfo")]
        extern "C" fn pass_plugin() -> $crate::mlir::PluginInfo<extern "C" fn()> {
            extern "C" fn register_passes() {
                $register(&melior::dialect::DialectRegistry::new());
            }
            $crate::mlir::PluginInfo::new(register_passes)
        }

        #[allow(unsafe_code)]
        #[unsafe(export_name = "mlirGetDialectPluginInfo")]
        extern "C" fn dialect_plugin()
        -> $crate::mlir::PluginInfo<unsafe extern "C" fn(mlir_sys::MlirDialectRegistry)> {
            $register(&melior::dialect::DialectRegistry::new());
            $crate::mlir::PluginInfo::new($crate::mlir::register_dialects)
        }
    };
}
pub(crate) use export_pass_plugin;
