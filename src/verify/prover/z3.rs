//! Runs z3 on one query.

use super::smt::{Expr, Script};
use crate::mlir;
use itertools::Itertools;
use std::{
    io::{self, Seek, Write},
    process::Command,
};

/// The default solver for arithmetic proves a little more, but its work on products is not counted.
const OPTIONS: &str = "(set-option :smt.arith.solver 2)\n";

pub enum Reply {
    Impossible,
    /// The values that were asked for. A boolean is 0 or -1, and bits are not extended.
    Model(Vec<i128>),
    Unknown,
}

/// Asks whether the assumptions of `script` can hold. `budget` is in z3's own units of work.
pub fn check(script: Script, wanted: &[Expr], tactic: &str, budget: u32) -> Result<Reply, String> {
    let query = mlir::export_smtlib(&script.finish()).expect("the query is valid");
    // z3's own choice of tactics would go by the clock.
    let (query, _) = query.split_once("(check-sat)").expect("the query has a check");
    let query = format!("{query}(check-sat-using {tactic})\n");
    let values = wanted.iter().map(|value| format!("(eval {value} :completion true)\n")).join("");
    let output = run(&format!("{OPTIONS}(set-option :rlimit {budget})\n{query}{values}")).map_err(
        |error| match error.kind() {
            io::ErrorKind::NotFound => {
                "cannot find z3; on Debian, `apt install z3` provides it".into()
            }
            _ => format!("cannot run z3: {error}"),
        },
    )?;
    let mut lines = output.lines();
    match lines.next() {
        Some("unsat") => Ok(Reply::Impossible),
        Some("sat") => {
            Ok(lines.map(number).collect::<Option<_>>().map_or(Reply::Unknown, Reply::Model))
        }
        Some("unknown") => Ok(Reply::Unknown),
        // The budget may run out before the search begins.
        Some(line) if line.contains("resource limit") || line.contains("canceled") => {
            Ok(Reply::Unknown)
        }
        line => Err(format!("z3 gave no verdict: {}", line.unwrap_or("it printed nothing"))),
    }
}

fn run(query: &str) -> io::Result<String> {
    let mut input = tempfile::tempfile()?;
    input.write_all(query.as_bytes())?;
    input.rewind()?;
    let output = Command::new("z3").arg("-in").stdin(input).output()?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn number(text: &str) -> Option<i128> {
    let digits = |prefix, radix| {
        u128::from_str_radix(text.strip_prefix(prefix)?.trim_end_matches(')'), radix).ok()
    };
    match text {
        "true" => Some(-1),
        "false" => Some(0),
        _ => (digits("#x", 16).or(digits("#b", 2)).or(digits("", 10)))
            .or(digits("(- ", 10).map(u128::wrapping_neg))
            .map(|bits| bits as i128),
    }
}
