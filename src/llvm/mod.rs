//! The LLVM pass plugin: one nest at a time goes to `scf`, is split, and comes back.
//!
//! ```text
//! screen ─▶ import ─▶ raise ─▶ split ─▶ export ─▶ commit
//! ```
//!
//! Only branches and scalar arithmetic are translated. Every other instruction stays in LLVM, and a
//! stand-in with its number goes through the splitter. Export clones the original for each copy of
//! its stand-in, so no flag, attribute or metadata is lost. The function changes only in the last
//! step, when nothing can fail any more. Nothing here knows how a loop is split.

mod api;
mod callers;
mod controls;
mod export;
mod idioms;
mod import;
mod names;
mod nest;
mod remarks;
mod screen;
mod secrets;
mod table;
mod target;
mod visit;
mod windows;

pub use api::import_bitcode;
pub use visit::OPTIONS_VARIABLE;
