//! The command-line tools.

mod opt;

pub use opt::opt_main;
