//! The command-line tools.

mod cc;
mod files;
mod opt;

pub use cc::cc_main;
pub use opt::opt_main;
