//! Splits one nest: states facts about its tests, plans its copies, and emits them.

pub mod annotate;
pub mod boxes;
pub mod lower;
pub mod options;
pub mod simplify;
pub mod target;

pub use options::Options;
