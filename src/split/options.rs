//! The options of a split. `dialects/Passes.td` declares them for the passes, with the same defaults.

use super::{Policy, Target, strategies::Own};
use crate::{ir::read::Reader, mlir::Op};

/// The default of `max-growth`, for annotations that do not carry another.
pub const DEFAULT_MAX_GROWTH: usize = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Cuts,
    Boxes,
    Own(Own),
}

#[derive(Clone, Debug)]
pub struct Options {
    pub strategy: Strategy,
    pub max_growth: usize,
    pub max_boxes: usize,
    pub policy: Policy,
    /// Code counts for more than time, as under `-Os`.
    pub optimizes_size: bool,
    /// Split whatever the budget allows, whether or not it pays.
    pub always: bool,
    /// The nest that a fallback runs reloads its bounds or its pointers, and so gets no vectors.
    pub has_slow_fallback: bool,
    pub check: bool,
    pub print_plan: bool,
    pub egg: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Cuts,
            max_growth: DEFAULT_MAX_GROWTH,
            max_boxes: 16,
            policy: Policy::FewestTests,
            optimizes_size: false,
            always: false,
            has_slow_fallback: false,
            check: false,
            print_plan: false,
            egg: true,
        }
    }
}

impl Options {
    pub fn parse(pairs: &[(&str, &str)]) -> Result<Self, String> {
        let mut options = Self::default();
        for &(name, value) in pairs {
            let positive = || {
                let number = value.parse().ok().filter(|&number| number > 0);
                number.ok_or_else(|| format!("{name} must be at least 1, not {value}"))
            };
            match (name, value) {
                ("strategy", "cuts") => options.strategy = Strategy::Cuts,
                ("strategy", "boxes") => options.strategy = Strategy::Boxes,
                ("strategy", _) => options.strategy = Strategy::Own(Own::named(value)?),
                ("max-growth", _) => options.max_growth = positive()?,
                ("max-boxes", _) => options.max_boxes = positive()?,
                ("target", "") => {}
                ("target", _) => options.policy = Policy::LeastTime(Target::parse(value)?),
                ("always", _) => options.always = value == "true",
                ("optimize-size", _) => options.optimizes_size = value == "true",
                ("check", _) => options.check = value == "true",
                ("print-plan", _) => options.print_plan = value == "true",
                ("egg", _) => options.egg = value == "true",

                _ => return Err(format!("unknown option '{name}'")),
            }
        }
        Ok(options)
    }

    /// A reader for the values around `op`.
    pub(crate) fn reader(&self, op: Op) -> Reader {
        let mut reader = Reader::new(self.index_bits(op));
        reader.reads_floats = self.policy.has_ieee_floats();
        reader
    }

    /// The width of `index` at `op`.
    pub fn index_bits(&self, op: Op) -> u32 {
        self.policy.target().map_or_else(|| op.index_bits(), |target| target.index_bits)
    }
}
