//! The public API beyond the passes. It exports no handle and no type of the solver's.

mod boxes;
mod cuts;
mod expression;
mod extend;
mod split;

pub use boxes::{Region, partition};
pub use cuts::{Cuts, cuts};
pub use expression::{Condition, Integer};
pub use extend::{Pieces, Test, prove_rule, register_rule, register_strategy};
pub use split::{Fate, Report, Splitter, TestReport};
