//! Lays one loop out as copies of itself, given the facts about its tests.
//!
//! ```text
//! before: for i in 0..n { if i < 2 { edge } else { body } }
//! after:  for i in 0..min(2, n) { edge }  for i in min(2, n)..n { body }
//! ```
//!
//! The copies run consecutive ranges, so iterations keep their order. The loop is cut by one fact
//! after another until no test is left that a fact could decide, and neighbours that turn out
//! alike are merged. If that takes too many copies, a loop over the segments between the cuts
//! picks a copy for each. A piece too thin to matter keeps its tests.

mod appraise;
mod assumptions;
mod body;
mod break_even;
mod check;
mod choose;
pub mod costs;
mod interior;
mod merge;
mod periods;
mod planner;
mod prices;
mod print;
mod refusal;
mod segments;
mod sharing;
mod span;
#[cfg(test)]
mod tests;
mod tree;
mod unroll;

pub use body::{Body, Known, Outcome, Role, Search, Statement, Version};
pub use choose::{Budget, Choice, lay_out};
pub use prices::{Obstacle, Prices, Usage};
pub use refusal::Refusal;
pub use tree::{Piece, Plan};
