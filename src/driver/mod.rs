//! The command-line tools.

mod cc;
mod opt;

pub use cc::cc_main;
pub use opt::opt_main;
