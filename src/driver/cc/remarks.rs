//! `-Rpass=loopsplit` and its relatives, in clang's format.

use crate::mlir::{Collected, Remark};
use itertools::Itertools;
use regex_lite::Regex;
use std::{
    ffi::OsString,
    io::{self, Write},
};

const CATEGORY: &str = "loopsplit";

fn flag(kind: Remark) -> &'static str {
    match kind {
        Remark::Passed => "-Rpass",
        Remark::Missed => "-Rpass-missed",
        Remark::Analysis => "-Rpass-analysis",
    }
}

pub fn is_remark_flag(argument: &OsString) -> bool {
    argument.as_encoded_bytes().starts_with(b"-R")
}

/// Whether the last flag that speaks of `kind` asks for ours.
fn is_wanted(kind: Remark, arguments: &[OsString]) -> bool {
    let group = &flag(kind)["-R".len()..];
    let verdict = |word: &str| match word.strip_prefix("-R")? {
        "everything" => Some(true),
        "no-everything" => Some(false),
        rest if rest.strip_prefix("no-") == Some(group) => Some(false),
        rest if rest == group => Some(true),
        rest => {
            let pattern = rest.strip_prefix(group)?.strip_prefix('=')?;
            Some(Regex::new(pattern).is_ok_and(|pattern| pattern.is_match(CATEGORY)))
        }
    };
    arguments.iter().rev().find_map(|word| verdict(word.to_str()?)).unwrap_or(false)
}

/// Prints those of `remarks` that `arguments` ask for. Copies of inlined code speak once.
pub fn print(remarks: &[Collected], arguments: &[OsString]) {
    let kinds = [Remark::Passed, Remark::Missed, Remark::Analysis];
    let wanted = kinds.into_iter().filter(|&kind| is_wanted(kind, arguments)).collect_vec();
    let line = |Collected { kind, place, message, .. }: &Collected| {
        let separator = if place.is_empty() { "" } else { ": " };
        format!("{place}{separator}remark: {message} [{}={CATEGORY}]\n", flag(*kind))
    };
    let lines = remarks.iter().filter(|remark| wanted.contains(&remark.kind)).map(line);
    // One write keeps the lines whole under `make -j`.
    _ = io::stderr().write_all(lines.unique().join("").as_bytes());
}

/// A remark that code is left as clang compiles it.
pub fn unchanged(place: String, what: &str, reason: &str) -> Collected {
    let message = format!("{what} is compiled unchanged: {reason}");
    Collected { kind: Remark::Missed, name: "unchanged".into(), place, message }
}
