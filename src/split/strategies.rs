//! The strategies that a program has registered beside `cuts` and `boxes`.

use crate::{
    condition::{Graph, Id},
    partition::{
        Declined, Dimension, Pattern,
        cuts::{Claim, Fact, Level, Test},
    },
};
use std::sync::{PoisonError, RwLock};

/// Gives the pattern of a condition along a loop, or nothing to leave it to the solver.
type Propose = dyn Fn(&mut Graph, Dimension, Id) -> Option<Pattern> + Send + Sync;

static REGISTERED: RwLock<Vec<(String, &Propose)>> = RwLock::new(Vec::new());

/// A registered strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Own(usize);

pub fn register(name: &str, propose: Box<Propose>) -> Result<(), String> {
    let mut all = REGISTERED.write().unwrap_or_else(PoisonError::into_inner);
    if ["cuts", "boxes"].contains(&name) || all.iter().any(|(other, _)| other == name) {
        return Err(format!("there is already a strategy '{name}'"));
    }
    all.push((name.into(), Box::leak(propose)));
    Ok(())
}

impl Own {
    pub fn named(name: &str) -> Result<Self, String> {
        let all = REGISTERED.read().unwrap_or_else(PoisonError::into_inner);
        all.iter().position(|(other, _)| other == name).map(Self).ok_or_else(|| {
            let own: String = all.iter().map(|(name, _)| format!("{name}, ")).collect();
            format!("unknown strategy '{name}': use {own}cuts or boxes")
        })
    }

    /// Puts the strategy's fact in the place of the solver's, for each test that it has one for.
    pub fn overrule(
        self,
        graph: &mut Graph,
        levels: &[Level],
        tests: &[Test],
        results: &mut [Result<Vec<Fact>, Declined>],
    ) {
        let propose = REGISTERED.read().unwrap_or_else(PoisonError::into_inner)[self.0].1;
        for (&Test { condition, level, .. }, result) in tests.iter().zip(results) {
            if levels[level].may_split
                && let Some(pattern) = propose(graph, levels[level].dimension, condition)
            {
                *result = Ok(vec![Fact {
                    level,
                    guard: graph.bool(true),
                    claim: Claim::Pieces(pattern),
                }]);
            }
        }
    }
}
