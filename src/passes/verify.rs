//! `--interval-verify`: puts each verdict into words.

use super::plot;
use crate::{
    machine::Scalar,
    mlir::{Op, Remark, Value},
    split::Options,
    verify::{self, Doubt, Judgement, Key, Leaf, Verdict},
};
use itertools::Itertools;

pub fn run(root: Op, pairs: &[(&str, &str)]) -> Result<(), String> {
    let (budget, others): (Vec<_>, Vec<_>) = pairs.iter().partition(|(name, _)| *name == "budget");
    let options = Options::parse(&others)?;
    let budget = budget.first().map_or(Some(verify::DEFAULT_BUDGET), |(_, it)| it.parse().ok());
    let budget = budget.filter(|&it| it > 0).ok_or("budget must be at least 1")?;
    let findings = verify::verify(root, |op| options.index_bits(op), budget)?;
    findings.iter().for_each(announce);

    let [integers, floats] = [false, true].map(|is_float| {
        let all = findings.iter().filter(|it| it.is_float == is_float).collect_vec();
        let proved = all.iter().filter(|it| matches!(it.verdict, Verdict::Proved));
        format!("{} of {}", proved.count(), all.len())
    });
    let summary = format_args!("proved {integers} facts on integers, and {floats} on floats");
    root.location().remark(Remark::Analysis, "facts", summary);
    match findings.iter().filter(|it| matches!(it.verdict, Verdict::Refuted(_))).count() {
        0 => Ok(()),
        count => Err(format!("refuted {count} of {} facts", findings.len())),
    }
}

fn announce(Judgement { fact, verdict, .. }: &Judgement) {
    let doubt = match verdict {
        Verdict::Proved => {
            return fact.location().remark(Remark::Passed, "proved", "the fact holds");
        }
        Verdict::Refuted(values) if values.is_empty() => {
            return fact.location().error("the fact is false");
        }
        Verdict::Refuted(values) => {
            let values = values.iter().map(|&(input, value)| match value {
                Scalar::Int(value) if input.value.ty().integer_bits() == Some(1) => {
                    format!("{} = {}", name(input), value != 0)
                }
                Scalar::Int(value) => format!("{} = {value}", name(input)),
                Scalar::Float(_) => format!("{} = {:?}", name(input), value.float()),
            });
            return fact
                .location()
                .error(&format!("the fact is false at {}", values.sorted().join(", ")));
        }
        Verdict::Unknown(Doubt::Untranslated) => {
            "it is about a type that queries do not have".into()
        }
        Verdict::Unknown(Doubt::DependsOn(value)) => {
            format!("it depends on {}, which queries do not compute", name(*value))
        }
        Verdict::Unknown(Doubt::TooHard) => {
            "no proof and no counterexample is within the budget".to_owned()
        }
    };
    fact.location().remark(Remark::Missed, "unknown", format_args!("the fact is unknown: {doubt}"));
}

fn name(source: Leaf) -> String {
    match source.key {
        Key::Size(shaped, dimension) => format!("dim.{}.{dimension}", name_of(shaped)),
        Key::Lane(_) => "lane".into(),
        Key::Contents(buffer, ..) => format!("an element of {}", name_of(buffer)),
        Key::Value(_) | Key::Index(..) => name_of(source.value),
    }
}

fn name_of(value: Value) -> String {
    plot::name(value).unwrap_or_else(|| match value.definition() {
        Some(op) => format!("the result of {}", op.name()),
        None => format!("block argument {}", value.position()),
    })
}
