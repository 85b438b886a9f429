//! `--interval-plot`: draws what the facts of each nest say, one panel for each condition.
//!
//! It works on a copy of the IR. A nest with no facts is partitioned there first.

mod panel;
mod point;
mod svg;

use crate::{
    ir::loops,
    mlir::{Op, Remark},
    split::{Options, annotate},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::{fs, path::PathBuf};

/// Which plane of a nest is drawn, and where to.
#[derive(Clone, Debug, Default)]
pub struct View {
    pub directory: PathBuf,
    pub x: Option<String>,
    pub y: Option<String>,
    pub values: Vec<(String, String)>,
}

impl View {
    /// Reads `name=value,name=value`.
    pub fn parse_values(text: &str) -> Result<Vec<(String, String)>, String> {
        let pair = |pair: &str| match pair.rsplit_once('=') {
            Some((name, value)) if value.parse::<f64>().is_ok() => Ok((name.into(), value.into())),
            _ => Err(format!("values must look like i0=2,arg1=0.5, not '{pair}'")),
        };
        text.split_terminator(',').map(pair).collect()
    }
}

pub fn run(root: Op, options: &Options) -> Result<(), String> {
    root.with_scratch_copy(|root| {
        annotate::run(root, options)?;
        let mut counts = FxHashMap::<String, usize>::default();
        for nest in loops::nests(root) {
            let function = function_name(nest);
            let number = *counts.entry(function.clone()).and_modify(|n| *n += 1).or_default();
            let panels = panel::of_nest(nest, options);
            if panels.is_empty() {
                continue;
            }
            let directory = &options.view.directory;
            let path = directory.join(format!("{}.{number}.svg", file_name(&function)));
            let picture = svg::draw(&format!("@{function}, nest {number}"), &panels);
            (fs::create_dir_all(directory).and_then(|()| fs::write(&path, picture)))
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            nest.location().remark(
                Remark::Analysis,
                "plot",
                format_args!("drew {}", path.display()),
            );
        }
        Ok(())
    })
}

fn function_name(nest: Op) -> String {
    let names =
        nest.ancestors().filter_map(|op| Some(op.attribute("sym_name")?.as_str()?.to_owned()));
    names.collect_vec().iter().rev().join("::")
}

/// Escapes all that a file system might read into a name, as a URL would.
fn file_name(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b'_' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    if name.is_empty() { "module".into() } else { name.bytes().map(escape).collect() }
}
