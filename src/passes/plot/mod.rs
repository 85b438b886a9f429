//! `--interval-plot`: draws what the facts of each nest say, one panel for each condition.
//!
//! It works on a copy of the IR. A nest with no facts is partitioned there first.

mod panel;
mod point;
mod svg;

pub use point::name;

use crate::{
    ir::loops,
    mlir::{Op, Remark},
    split::Options,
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
    pub const OPTIONS: [&str; 4] = ["directory", "x", "y", "values"];

    pub fn parse(pairs: &[(&str, &str)]) -> Result<Self, String> {
        let given =
            |option| pairs.iter().find(|it| it.0 == option && !it.1.is_empty()).map(|it| it.1);
        let [directory, x, y, values] = Self::OPTIONS.map(given);
        Ok(Self {
            directory: directory.unwrap_or_default().into(),
            x: x.map(Into::into),
            y: y.map(Into::into),
            values: Self::parse_values(values.unwrap_or_default())?,
        })
    }

    /// Reads `name=value,name=value`.
    fn parse_values(text: &str) -> Result<Vec<(String, String)>, String> {
        let pair = |pair: &str| match pair.rsplit_once('=') {
            Some((name, value)) if value.parse::<f64>().is_ok() => Ok((name.into(), value.into())),
            _ => Err(format!("values must look like i0=2,arg1=0.5, not '{pair}'")),
        };
        text.split_terminator(',').map(pair).collect()
    }
}

pub fn run(root: Op, options: &Options, view: &View) -> Result<(), String> {
    root.with_scratch_copy(|root| {
        super::annotate(root, options);
        let mut counts = FxHashMap::<String, usize>::default();
        for nest in loops::nests(root) {
            let function = function_name(nest);
            let number = *counts.entry(function.clone()).and_modify(|n| *n += 1).or_default();
            let panels = panel::of_nest(nest, options, view);
            if panels.is_empty() {
                continue;
            }
            let directory = &view.directory;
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
