//! A plan of runs as text.

use super::{Line, Run, RunPlan};
use crate::condition::{Graph, Printer};
use itertools::Itertools;

impl RunPlan {
    pub fn print(&self, graph: &Graph) -> String {
        let mut printer = Printer::new(graph);
        let heading = match self {
            Self::Once { is_whole: true, .. } => "one run, then the last test".into(),
            Self::Once { .. } => "one run, then the loop as written".into(),
            Self::Repeated { pacing, .. } => {
                let [guard, credit] =
                    [pacing.is_worth_trying, pacing.credit].map(|id| printer.text(id));
                format!(
                    "if {guard}, runs that cost {} iterations each, on a credit of {credit}",
                    pacing.cost
                )
            }
        };
        let runs = self.runs().iter().flat_map(|run| run.lines_of_text(&mut printer)).collect_vec();
        let names = printer.definitions.iter().map(|definition| format!("  where {definition}"));
        [format!("plan: {heading}")]
            .into_iter()
            .chain(runs)
            .chain(names)
            .map(|it| it + "\n")
            .collect()
    }
}

impl Run {
    fn lines_of_text(&self, printer: &mut Printer) -> Vec<String> {
        let [lower, upper] = [self.range.lower, self.range.upper].map(|id| printer.text(id));
        let stop = if self.may_stop { ", or to an exit on data" } else { "" };
        let mut lines = vec![format!("  run from {lower} to {upper}{stop}")];
        let values = self.steps.iter().chain(&self.lines).unique_by(|it| it.0);
        for &(id, Line { slope, .. }) in values {
            lines.push(format!("    {} moves by {}", printer.text(id), printer.text(slope)));
        }
        for &(test, value) in &self.truths {
            lines.push(format!("    {} is {value}", printer.text(test)));
        }
        lines
    }
}
