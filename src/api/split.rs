//! Splits the loops of a melior module, and says what became of each test.

use crate::{
    ir::loops,
    mlir::{self, Op},
    split::{self, Options},
};
use itertools::Itertools;
use melior::ir::{Module, OperationRef};

/// What `--loopsplit` does, as a function that returns its remarks as data.
///
/// The module's context needs the dialects of [`register`](crate::register).
///
/// ```
/// # use melior::{Context, dialect::DialectRegistry, ir::Module};
/// use loopsplit::{Fate, Splitter};
/// # let registry = DialectRegistry::new();
/// # melior::utility::register_all_dialects(&registry);
/// # loopsplit::register(&registry);
/// # let context = Context::new_with_registry(&registry, false);
///
/// let source = "func.func @f(%x: memref<99xindex>, %n: index) {
///   affine.for %i = 0 to 99 {
///     %least = arith.minsi %i, %n : index
///     affine.store %least, %x[%i] : memref<99xindex>
///   }
///   return
/// }";
/// let mut module = Module::parse(&context, source).unwrap();
/// let splitter = Splitter::new(&[("max-growth", "8")])?;
/// assert!(splitter.split_loops(&mut module, |_| false)?.is_empty());
///
/// let reports = splitter.split(&mut module)?;
/// let test = &reports[0].tests[0];
/// assert_eq!((test.location.as_str(), test.fate), (r#"loc("-":3:14)"#, Fate::Removed));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Splitter(Options);

/// What became of one nest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Where the nest was, as MLIR prints a location.
    pub location: String,
    /// Whether some loop was replaced by copies.
    pub is_split: bool,
    /// Its tests.
    pub tests: Vec<TestReport>,
    /// What else there is to say, such as a limit that was reached.
    pub notes: Vec<String>,
    /// With `print-plan`: the plan of each loop that was split.
    pub plans: Vec<String>,
}

/// What became of one test.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestReport {
    /// Where the test was.
    pub location: String,
    /// Whether it still runs.
    pub fate: Fate,
    /// The words of its remark, with the reason if it was kept.
    pub remark: String,
}

/// Whether a test still runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It does not run on ordinary input.
    Removed,
    /// It runs only in some pieces, such as the borders.
    Confined,
    /// It runs as before.
    Kept,
}

impl Splitter {
    /// Takes the options of `--loopsplit` as names and values.
    pub fn new(options: &[(&str, &str)]) -> Result<Self, String> {
        Options::parse(options).map(Self)
    }

    /// Splits every nest in `module`.
    pub fn split(&self, module: &mut Module) -> Result<Vec<Report>, String> {
        self.split_loops(module, |_| true)
    }

    /// Splits each outermost one of the loops that `is_chosen` accepts, with the loops inside it.
    /// The error is a module that does not verify, or a bug.
    pub fn split_loops(
        &self,
        module: &mut Module,
        mut is_chosen: impl FnMut(OperationRef) -> bool + Send,
    ) -> Result<Vec<Report>, String> {
        mlir::with_valid_ir(module, |root| {
            let mut chosen = root.walk();
            chosen.retain(|&op| split::is_loop(op) && op.lend(&mut is_chosen));
            let is_outermost = |op: &Op| !loops::surroundings(*op).any(|it| chosen.contains(&it));
            let nests = chosen.iter().copied().filter(is_outermost).collect_vec();
            nests
                .into_iter()
                .filter(|nest| !nest.is_erased())
                .map(|nest| self.split_nest(nest))
                .collect()
        })
    }

    fn split_nest(&self, nest: Op) -> Report {
        let (location, report) = (nest.location().text(), split::split(nest, &self.0));
        let test = |(at, fate): (mlir::Location, split::Fate)| TestReport {
            location: at.text(),
            remark: fate.to_string(),
            fate: match fate {
                split::Fate::Removed => Fate::Removed,
                split::Fate::Confined => Fate::Confined,
                _ => Fate::Kept,
            },
        };
        Report {
            location,
            is_split: report.is_split,
            tests: report.tests.into_iter().map(test).collect(),
            notes: report.notes.iter().map(|(_, note)| note.to_string()).collect(),
            plans: report.plans.into_iter().map(|(_, plan)| plan).collect(),
        }
    }
}
