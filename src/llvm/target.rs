//! The options for one function: the user's, and what its attributes say of the machine.

use super::api::{Analyses, Function};
use crate::split::{Options, Policy, Target};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// The values of `max-growth` for `-Oz` and `-Os`.
const SMALL_GROWTH: [(&str, usize); 2] = [("minsize", 1), ("optsize", 3)];

/// These report on each access and branch as the source has it.
const SANITIZERS: [&str; 6] = [
    "sanitize_address",
    "sanitize_hwaddress",
    "sanitize_memory",
    "sanitize_thread",
    "sanitize_type",
    "optforfuzzing",
];

pub fn is_instrumented(function: Function) -> bool {
    SANITIZERS.iter().any(|attribute| function.is(attribute))
}

/// `given` has been parsed before.
pub fn options(
    function: Function,
    analyses: Analyses,
    given: &[(&str, &str)],
) -> Result<Options, String> {
    let mut options = Options::parse(given)?;
    if let Some(&(_, growth)) = SMALL_GROWTH.iter().find(|(mark, _)| function.is(mark))
        && given.iter().all(|&(name, _)| name != "max-growth")
    {
        options.max_growth = growth;
    }
    let [cpu, features] =
        ["target-cpu", "target-features"].map(|key| function.attribute(key).unwrap_or_default());
    let mut target = look_up(format!("{}:{cpu}:{features}", function.module().triple()))?;
    if target.vector_bits > 0 {
        target.vector_bits =
            if function.is("noimplicitfloat") { 0 } else { analyses.vector_bits() };
    }
    let says = |key, usual: &str| {
        function.attribute(key).is_some_and(|it| it.split(',').any(|it| it != usual))
    };
    target.floats.is_ieee &= !function.is("strictfp")
        && !says("denormal-fp-math", "ieee")
        && !says("denormal-fp-math-f32", "ieee");
    target.floats.is_allowed &= !function.is("noimplicitfloat") && !says("use-soft-float", "false");
    options.optimizes_size |= SMALL_GROWTH.iter().any(|(mark, _)| function.is(mark));
    options.policy = Policy::LeastTime(target);
    Ok(options)
}

fn look_up(name: String) -> Result<Target, String> {
    thread_local! {
        static KNOWN: RefCell<FxHashMap<String, Result<Target, String>>> = RefCell::default();
    }
    KNOWN.with_borrow_mut(|known| {
        known.entry(name).or_insert_with_key(|name| Target::parse(name)).clone()
    })
}
