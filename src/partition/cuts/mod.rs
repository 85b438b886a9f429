//! Strategy `cuts`: finds where along a loop each test changes value.
//!
//! ```text
//! for i in 0..n { if 2*i + 1 > m {..} }      false before ceil(m / 2), and true from there
//! ```
//!
//! A cut may depend on outer indices and on run-time parameters, so a diagonal or a disc needs no
//! unknown region. Where the loops inside are short, the test is bounded over them, and is known
//! in the interior only. A test on loaded data is declined.
//!
//! [`levels`] picks the loops. A [`Solver`] for one loop lifts machine arithmetic to polynomials
//! under run-time guards, and solves those: in closed form, by period, or by a search.

mod bound;
mod floats;
mod formula;
mod guess;
mod levels;
mod lift;
mod linear;
mod monotone;
mod periodic;
mod relax;
mod roots;
mod rows;
mod solver;
#[cfg(test)]
mod tests;
mod tiles;
mod window;

pub use formula::{Formula, Literal};
pub use levels::{Level, Style, Test, partition};

use super::Pattern;
use crate::condition::Id;

#[derive(Clone, Debug)]
pub enum Claim {
    Pieces(Pattern),
    /// The test has the given value exactly where the formula holds.
    Twin(Formula, bool),
}

/// What is known of one test along one loop, wherever `guard` holds.
#[derive(Clone, Debug)]
pub struct Fact {
    pub level: usize,
    pub guard: Id,
    pub claim: Claim,
}
