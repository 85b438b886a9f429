//! `loopsplit-opt` with a rule and two strategies of its own.

use loopsplit::{Pieces, Rule, Test};
use std::process::ExitCode;

/// A number is its lowest bit plus its other bits.
const LOWEST_BIT: Rule =
    Rule { name: "lowest-bit", from: "(+ (& ?a (- ?a 1)) (& ?a (- 0 ?a)))", to: "?a", guards: &[] };

/// Tries every index of a loop with constant bounds, and cuts wherever the test changes.
fn enumerate<'a>(test: &Test<'a>) -> Option<Pieces<'a>> {
    let (lower, upper) = (test.lower.as_constant()?, test.upper.as_constant()?);
    let mut value = test.at(lower).filter(|_| upper.abs_diff(lower) <= 4096)?;
    let mut pieces = test.pieces(Some(value));
    for index in lower..upper {
        if test.at(index)? != value {
            value = !value;
            pieces = pieces.then(index, Some(value));
        }
    }
    Some(pieces)
}

/// `i & m` is at most `i`, so it is below `n` from 0 up to `n`. Elsewhere the test stays.
fn masks<'a>(test: &Test<'a>) -> Option<Pieces<'a>> {
    let found = test.matches("(< (& ?i ?m) ?n)")?;
    Some(test.pieces(None).then(0, Some(true)).then(found[1], None))
}

fn main() -> Result<ExitCode, String> {
    loopsplit::register_rule(LOWEST_BIT)?;
    loopsplit::register_strategy("enumerate", enumerate)?;
    loopsplit::register_strategy("masks", masks)?;
    Ok(loopsplit::opt_main())
}
