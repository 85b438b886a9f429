//! One view of the five counted loops of `scf` and `affine`, when they have one dimension.

mod dimensions;
pub mod forall;

pub use dimensions::{has_several_dimensions, separate_dimensions};

use super::{arith::Sign, marks, ops::OpKind, scopes};
use crate::{
    condition::MAX_DEPTH,
    mlir::{AffineExpr, AffineMap, Attribute, Builder, Op, Value},
};

/// In a list of constants, such as the bounds of `scf.forall`: an entry that is an operand.
pub const DYNAMIC: i64 = i64::MIN;
const FORALL_BOUNDS: [&str; 3] = ["staticLowerBound", "staticUpperBound", "staticStep"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopKind {
    For,
    Parallel,
    Forall,
    AffineFor,
    AffineParallel,
}

impl LoopKind {
    pub fn of(op: Op) -> Option<Self> {
        Some(match op.kind() {
            OpKind::For => Self::For,
            OpKind::Parallel => Self::Parallel,
            OpKind::Forall => Self::Forall,
            OpKind::AffineFor => Self::AffineFor,
            OpKind::AffineParallel => Self::AffineParallel,
            _ => return None,
        })
    }
}

/// A bound or a step.
#[derive(Clone, Debug)]
pub enum Bound {
    Constant(i64),
    Value(Value),
    /// The greatest result for a lower bound, and the least for an upper one.
    Map(AffineMap, Vec<Value>),
}

#[derive(Clone, Debug)]
pub struct Header {
    pub lower: Bound,
    pub upper: Bound,
    pub step: Bound,
    /// The values that the results start from.
    pub inits: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    pub op: Op,
    pub kind: LoopKind,
}

/// The outermost loops in `root`, of any number of dimensions. Each is the top of a nest.
pub fn nests(root: Op) -> Vec<Op> {
    let is_loop = |op| LoopKind::of(op).is_some();
    let mut loops = root.walk().split_off(1);
    loops.retain(|&op| is_loop(op) && !surroundings(op).any(is_loop));
    loops
}

/// `root` and the operations inside it that may use values from around it, as they are printed.
pub fn contents(root: Op) -> Vec<Op> {
    let (mut ops, mut pending) = (Vec::new(), vec![root]);
    while let Some(op) = pending.pop() {
        ops.push(op);
        if !op.may_be_isolated() {
            pending.extend(op.children().into_iter().rev());
        }
    }
    ops
}

/// Whether some loop in `root` lies more than [`MAX_DEPTH`] loops deep.
pub fn is_too_deep(root: Op) -> bool {
    contents(root).into_iter().filter_map(Loop::new).any(|it| it.depth() > MAX_DEPTH)
}

/// Whether `op` is in a loop that the user has marked `interval.skip`, or is one.
pub fn is_skipped(op: Op) -> bool {
    op.ancestors().chain([op]).any(|op| op.attribute(marks::SKIP).is_some())
}

/// Keeps the tests in `op` from being split or reported on, until it is taken back.
pub fn set_aside(op: Op) {
    op.set_attribute(marks::ASIDE, op.context().unit());
}

pub fn take_back(op: Op) {
    op.remove_attribute(marks::ASIDE);
}

pub fn is_set_aside(op: Op) -> bool {
    op.ancestors().chain([op]).any(|op| op.attribute(marks::ASIDE).is_some())
}

/// Whether `op` is a loop whose iterations are the blocks or the threads of a device.
pub fn is_on_device(op: Op) -> bool {
    LoopKind::of(op).is_some() && op.attribute("mapping").is_some()
}

/// The operations around `op`, innermost first, that let it use values from outside them.
pub fn surroundings(op: Op) -> impl Iterator<Item = Op> {
    op.ancestors().take_while(|ancestor| !ancestor.may_be_isolated())
}

impl Loop {
    pub fn new(op: Op) -> Option<Self> {
        LoopKind::of(op).filter(|_| !has_several_dimensions(op)).map(|kind| Self { op, kind })
    }

    /// The loop that has `value` as its induction variable.
    pub fn of_index(value: Value) -> Option<Self> {
        value
            .definition()
            .is_none()
            .then(|| Self::new(value.block().parent()?))?
            .filter(|it| it.index() == value)
    }

    /// The loops around `op`, innermost first.
    pub fn around(op: Op) -> impl Iterator<Item = Self> {
        surroundings(op).filter_map(Self::new)
    }

    /// 1 for the outermost loop of a nest.
    pub fn depth(self) -> u32 {
        Self::around(self.op).count() as u32 + 1
    }

    pub fn index(self) -> Value {
        self.op.body().argument(0)
    }

    pub fn is_unsigned(self) -> bool {
        Sign::of_loop(self.op) == Sign::Unsigned
    }

    pub fn is_affine(self) -> bool {
        matches!(self.kind, LoopKind::AffineFor | LoopKind::AffineParallel)
    }

    pub fn is_sequential(self) -> bool {
        matches!(self.kind, LoopKind::For | LoopKind::AffineFor)
    }

    /// Whether the loop may be replaced by copies that run parts of its range.
    pub fn may_split(self) -> bool {
        // Its reductions have no initial values through which pieces could be chained.
        let reduces = self.kind == LoopKind::AffineParallel && self.op.result_count() > 0;
        !reduces
            && !is_skipped(self.op)
            && !self.op.walk().into_iter().any(|op| is_on_device(op) || scopes::forbids_copying(op))
    }

    pub fn header(self) -> Header {
        headers(self.op, self.kind).remove(0)
    }

    /// Affine loops take maps and a constant step; other loops take values.
    pub fn set_header(self, header: &Header) {
        let (op, context) = (self.op, self.op.context());
        let bounds = [&header.lower, &header.upper, &header.step];
        let mut groups = Vec::from(bounds.map(Bound::operands));
        let constants =
            bounds.map(|bound| if let Bound::Constant(value) = bound { *value } else { DYNAMIC });
        groups.push(header.inits.clone());
        match self.kind {
            LoopKind::For => op.set_operands(&groups.concat()),
            LoopKind::Parallel => op.set_operand_groups(&groups),
            LoopKind::Forall => {
                for (name, constant) in FORALL_BOUNDS.into_iter().zip(constants) {
                    op.set_attribute(name, context.i64_array(&[constant]));
                }
                op.set_operand_groups(&groups);
            }
            LoopKind::AffineFor => {
                op.set_attribute("lowerBoundMap", header.lower.map().attribute());
                op.set_attribute("upperBoundMap", header.upper.map().attribute());
                op.set_attribute(
                    "step",
                    Attribute::integer(context.index_type(), constants[2].into()),
                );
                groups.remove(2);
                op.set_operand_groups(&groups);
            }
            LoopKind::AffineParallel => {
                for (name, map) in
                    [("lowerBounds", header.lower.map()), ("upperBounds", header.upper.map())]
                {
                    let sizes = format!("dense<{}> : tensor<1xi32>", map.results().len());
                    op.set_attribute(&format!("{name}Map"), map.attribute());
                    op.set_attribute(&format!("{name}Groups"), context.parse_attribute(&sizes));
                }
                op.set_attribute("steps", context.parse_attribute(&format!("[{}]", constants[2])));
                op.set_operands(&groups.concat());
            }
        }
    }

    /// A copy of the loop with another header.
    pub fn copy(self, builder: Builder, header: &Header) -> Self {
        let copy = Self { op: builder.copy(self.op), ..self };
        copy.set_header(header);
        scopes::refresh_noalias_scopes(copy.op);
        copy
    }
}

impl Bound {
    fn operands(&self) -> Vec<Value> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Value(value) => vec![*value],
            Self::Map(_, operands) => operands.clone(),
        }
    }

    fn map(&self) -> AffineMap {
        match self {
            Self::Map(map, _) => *map,
            _ => panic!("an affine loop is bounded by maps"),
        }
    }
}

/// The header of each dimension.
fn headers(op: Op, kind: LoopKind) -> Vec<Header> {
    let attribute = |name: &str| op.attribute(name).expect("the loop has its attributes");
    let integers =
        |name: &str| attribute(name).as_integers().expect("the attribute holds integers");
    let map = |name: &str| attribute(name).as_affine_map().expect("the attribute is a map");
    let values = |values: &[Value]| values.iter().copied().map(Bound::Value).collect();
    let operands = op.operands();
    let ([lower, upper, step], inits): ([Vec<Bound>; 3], _) = match kind {
        LoopKind::For => ([0, 1, 2].map(|at| values(&operands[at..=at])), operands[3..].to_vec()),
        LoopKind::Parallel => {
            let mut groups = op.operand_groups();
            ([0, 1, 2].map(|at| values(&groups[at])), groups.remove(3))
        }
        LoopKind::Forall => {
            let mut operands = operands.into_iter();
            let bounds = FORALL_BOUNDS.map(|name| {
                let mut dynamic =
                    || Bound::Value(operands.next().expect("a dynamic bound has an operand"));
                integers(name)
                    .into_iter()
                    .map(|value| if value == DYNAMIC { dynamic() } else { Bound::Constant(value) })
                    .collect()
            });
            (bounds, operands.collect())
        }
        LoopKind::AffineFor => {
            let mut groups = op.operand_groups();
            let step = Bound::Constant(
                attribute("step").as_integer().expect("the step is an integer") as i64,
            );
            let [lower, upper] = ["lowerBoundMap", "upperBoundMap"]
                .map(|name| Bound::Map(map(name), groups.remove(0)));
            ([vec![lower], vec![upper], vec![step]], groups.remove(0))
        }
        LoopKind::AffineParallel => {
            let (lower, upper) = operands.split_at(map("lowerBoundsMap").inputs());
            let [lower, upper] =
                [("lowerBounds", lower), ("upperBounds", upper)].map(|(name, operands)| {
                    let whole = map(&format!("{name}Map"));
                    let mut results = whole.results().into_iter();
                    let part = |size| {
                        let results: Vec<AffineExpr> =
                            results.by_ref().take(size as usize).collect();
                        let part = AffineMap::new(
                            op.context(),
                            whole.dims(),
                            whole.inputs() - whole.dims(),
                            &results,
                        );
                        Bound::Map(part, operands.to_vec())
                    };
                    integers(&format!("{name}Groups")).into_iter().map(part).collect()
                });
            (
                [lower, upper, integers("steps").into_iter().map(Bound::Constant).collect()],
                Vec::new(),
            )
        }
    };
    let header = |(lower, upper, step)| Header { lower, upper, step, inits: inits.clone() };
    itertools::izip!(lower, upper, step).map(header).collect()
}

/// Whether `op` holds instructions that the plugin imported, and so goes back to LLVM.
pub fn is_from_llvm(op: Op) -> bool {
    op.walk().iter().any(|op| op.attribute(marks::ORIGINAL_NUMBER).is_some())
}

/// Keeps LLVM from concluding anything from the test of `op`, if the nest goes back to it.
///
/// If it knew that a fallback runs only when it is short, it would unroll it whole, which is larger
/// and slower than the loop that it would have made. If it could count the loop around an interior,
/// it would test for aliasing once, over rows that the interior never reads, and find some.
pub fn hide_test(op: Op) {
    if is_from_llvm(op) {
        op.set_attribute(marks::OPAQUE_TEST, op.context().unit());
    }
}
