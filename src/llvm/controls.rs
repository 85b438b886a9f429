//! What the source says about its loops: annotations, pragmas and branch weights.
//!
//! Annotations are turned into loop metadata before anything is inlined, so that they go wherever
//! the loop does.

use super::{
    api::{Function, Loop, Metadata, Module, Opcode, Value},
    names,
};
use itertools::Itertools;

/// Each is both the text of an annotation and the name of a loop's property.
pub const SKIP: &str = "loopsplit.skip";
const TRIPS: &str = "loopsplit.trips";
/// The property of the loops that a split leaves behind.
pub const DONE: &str = "loopsplit.done";

/// An entry of a loop's metadata: a name with an optional number, or a source location.
#[derive(Clone, Copy)]
pub struct Property(pub Metadata);

impl Property {
    pub fn new(module: Module, name: &str, value: Option<Value>) -> Self {
        let operands = [module.string(name)].into_iter().chain(value.map(Value::as_metadata));
        Self(module.node(&operands.collect_vec()))
    }

    pub fn name(self) -> String {
        let first = self.0.operands().first().copied().filter(|_| !self.0.is_location());
        first.and_then(|name| Some(name.as_str()?.into())).unwrap_or_default()
    }

    pub fn number(self) -> Option<i128> {
        self.0.operands().get(1)?.value().as_integer()
    }
}

/// The properties of the loop that `branch` closes.
pub fn properties(branch: Value) -> Vec<Property> {
    branch
        .metadata(names::LOOP)
        .into_iter()
        .flat_map(Metadata::operands)
        .skip(1)
        .map(Property)
        .collect()
}

pub fn set_properties(branches: &[Value], properties: &[Property]) {
    let Some(first) = branches.first() else { return };
    let node = first.module().distinct_node(&properties.iter().map(|it| it.0).collect_vec());
    branches.iter().for_each(|branch| branch.set_metadata(names::LOOP, Some(node)));
}

/// Adds a property to the loop that `branches` close.
pub fn add_property(branches: &[Value], name: &str, number: Option<i128>) {
    let Some(module) = branches.first().map(|branch| branch.module()) else { return };
    let mut all =
        branches.iter().map(|&it| properties(it)).find(|it| !it.is_empty()).unwrap_or_default();
    all.push(Property::new(module, name, number.map(|it| module.integer_type(64).integer(it))));
    set_properties(branches, &all);
}

#[derive(Clone, Default)]
pub struct Controls {
    pub properties: Vec<Property>,
    pub is_skipped: bool,
    pub is_done: bool,
    pub must_progress: bool,
    pub forbids_unrolling: bool,
    pub trips: Option<i64>,
}

impl Controls {
    pub fn of(it: Loop) -> Self {
        let properties =
            it.back_edges().map(properties).find(|it| !it.is_empty()).unwrap_or_default();
        let mut controls = Self::default();
        for property in &properties {
            match (&*property.name(), property.number()) {
                (SKIP, _) | (names::DISTRIBUTE, Some(0)) => controls.is_skipped = true,
                (DONE, _) => controls.is_done = true,
                (TRIPS, trips) => controls.trips = trips.and_then(|it| it.try_into().ok()),
                (names::MUST_PROGRESS, _) => controls.must_progress = true,
                (names::UNROLL_DISABLE | names::UNROLL_COUNT, _) | (names::ONLY_FORCED, _) => {
                    controls.forbids_unrolling = true
                }
                _ => {}
            }
        }
        controls.must_progress |= it.header().function().is("mustprogress");
        Self { properties, ..controls }
    }
}

/// How often `branch` stays in the loop, and how often it leaves, by a profile or by a hint.
pub fn weights(it: Loop, branch: Value) -> Option<[u32; 2]> {
    let numbers =
        branch.metadata("prof")?.operands().into_iter().filter_map(|it| it.value().as_integer());
    let [first, second] = numbers.map(|weight| weight as u32).collect_array()?;
    Some(if it.contains(branch.successors()[0]) { [first, second] } else { [second, first] })
}

/// How many iterations a loop is likely to run, by the weights of its main exit.
pub fn weighed_trips(it: Loop, exit: Value) -> Option<i64> {
    let [stays, leaves] = weights(it, exit).filter(|it| it[1] > 0)?.map(i64::from);
    let tests_last = exit.successors().contains(&it.header());
    Some(((stays + leaves / 2) / leaves + i64::from(tests_last)).max(1))
}

#[derive(Default)]
pub struct Annotations {
    pub is_changed: bool,
    /// The calls that annotate variables. They would keep those in memory, and are to be erased.
    pub spent: Vec<Value>,
}

pub fn read_annotations(module: Module) -> Annotations {
    let mut read = Annotations::default();
    let entries = module.global(names::GLOBAL_ANNOTATIONS).and_then(Value::initializer);
    for entry in entries.into_iter().flat_map(Value::operands) {
        if let [subject, text, ..] = entry.operands()[..]
            && let Some(function) = subject.as_function()
            && text.as_string().is_some_and(|text| text == SKIP)
        {
            function.add_attribute(SKIP);
            back_edges(function).iter().for_each(|branches| add_property(branches, SKIP, None));
            read.is_changed = true;
        }
    }
    let annotators = module.functions().map(Function::value);
    for call in annotators
        .filter(|it| it.name().starts_with(names::VARIABLE_ANNOTATION))
        .flat_map(Value::users)
    {
        let Some((block, text)) = call.block().zip(call.operand(1).as_string()) else { continue };
        let (name, number) = match text.split_once('=') {
            None if text == SKIP => (SKIP, None),
            Some((TRIPS, trips)) if trips.parse::<u32>().is_ok() => (TRIPS, trips.parse().ok()),
            _ if text.starts_with("loopsplit.") => {
                module.error(&format!(
                    "unknown annotation '{text}': use '{SKIP}' or '{TRIPS}=NUMBER'"
                ));
                continue;
            }
            _ => continue,
        };
        let loops = back_edges(block.function());
        let counted = steps(call.operand(0)).filter_map(|step| innermost_around(step, &loops));
        counted.unique().for_each(|branches| add_property(branches, name, number));
        read.spent.push(call);
        read.is_changed = true;
    }
    read
}

/// For each loop of a function, the branches that close it.
fn back_edges(function: Function) -> Vec<Vec<Value>> {
    let mut loops: Vec<Vec<Value>> = Vec::new();
    for branch in function.back_edges() {
        // Clang gives the branches of one loop the same metadata.
        let id = branch.metadata(names::LOOP);
        match loops.iter_mut().find(|it| id.is_some() && it[0].metadata(names::LOOP) == id) {
            Some(branches) => branches.push(branch),
            None => loops.push(vec![branch]),
        }
    }
    loops
}

/// The stores that advance a variable, as `i++` and `p += 2` do.
fn steps(variable: Value) -> impl Iterator<Item = Value> {
    fn reads(value: Value, variable: Value, steps: u32) -> bool {
        value.is(Opcode::Load) && value.operand(0) == variable
            || steps > 0 && value.operands().into_iter().any(|it| reads(it, variable, steps - 1))
    }
    variable.users().filter(move |it| it.is(Opcode::Store) && reads(it.operand(0), variable, 3))
}

/// The loop whose back edge is the nearest that control reaches from `instruction`, without the
/// loops that it enters on the way.
fn innermost_around(instruction: Value, loops: &[Vec<Value>]) -> Option<&Vec<Value>> {
    let mut reached = vec![instruction.block()?];
    let mut at = 0;
    while let Some(end) = reached.get(at).map(|block| block.terminator()) {
        let enters = |to: &_| reached[1..].contains(to);
        if let Some(closed) = loops.iter().find(|it| it.contains(&end))
            && !end.successors().iter().any(enters)
        {
            return Some(closed);
        }
        let fresh =
            end.successors().into_iter().filter(|to| !reached.contains(to)).unique().collect_vec();
        reached.extend(fresh);
        at += 1;
    }
    None
}
