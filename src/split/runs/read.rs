//! Reads one iteration of an `scf.while` or an `scf.for` as functions of what the loop carries.
//!
//! A pointer is read as its address. Floats, loaded values and the indices of inner loops are data.

use super::plan::{Branch, DATA, Iteration, STATE, State};
use crate::{
    condition::{Dependence, Graph, Id, Variable},
    ir::{
        arith::{Predicate, Sign},
        kinds,
        loops::{self, Loop, LoopKind},
        marks, motion,
        ops::{Dialect, OpKind},
        read::{MAX_HEIGHT, Reader},
        row::{Access, Cost, Role},
    },
    machine::{self, Operator::*, ScalarType},
    mlir::{Attribute, Block, Op, Value},
    plan::costs,
    raise::{pointers, progress},
    split::Options,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// How the expressions of an [`Iteration`] relate to the IR.
#[derive(Default)]
pub struct Sources {
    /// The expression of each integer or pointer that the loop defines or uses.
    pub ids: FxHashMap<Value, Id>,
    /// The value behind each invariant variable. It can be hoisted out of the loop.
    pub invariants: FxHashMap<Id, Value>,
    /// The position of each state among the arguments of the loop's first block.
    pub positions: FxHashMap<Id, usize>,
    /// The load behind each other state: an entry of a table, as in `if i == ends[s] { s += 1 }`.
    /// It changes only when the carried values in its address do.
    pub entries: FxHashMap<Id, Op>,
}

/// What the arguments of the loop's first block start as.
pub fn initial_state(op: Op) -> Vec<Value> {
    let operands = op.operands();
    if op.is(OpKind::For) { [&operands[..1], &operands[3..]].concat() } else { operands }
}

pub fn read(op: Op, options: &Options) -> (Iteration, Sources) {
    let index_bits = options.index_bits(op);
    let mut reader = Reader::new(index_bits);
    let always = reader.graph.bool(true);
    let it = Iteration {
        graph: Graph::default(),
        states: Vec::new(),
        goes_on: always,
        survives: always,
        branches: Vec::new(),
        subscripts: Vec::new(),
        periodic: Vec::new(),
        stores: Vec::new(),
        obstacles: Vec::new(),
        count: ScalarType::Int(index_bits),
        is_counted: op.is(OpKind::For),
        is_innermost: true,
        has_calls: false,
    };
    let is_timed = options.policy.removes_hidden_tests();
    let nest = Reader::new(index_bits);
    let mut scan =
        Scan { op, reader, nest, it, sources: Sources::default(), looked_up: Vec::new(), is_timed };
    scan.iteration();
    (Iteration { graph: scan.reader.graph, ..scan.it }, scan.sources)
}

struct Scan {
    op: Op,
    /// Reads single operations, whose operands have all been bound.
    reader: Reader,
    /// Reads as the planner of cuts does, to ask what that can do.
    nest: Reader,
    it: Iteration,
    sources: Sources,
    /// The values of [`Sources::entries`], each with the states that its address depends on.
    looked_up: Vec<(Id, Vec<Id>)>,
    is_timed: bool,
}

impl Scan {
    fn iteration(&mut self) {
        let (op, always) = (self.op, self.it.goes_on);
        let arguments = op.body().arguments();
        for (position, &argument) in arguments.iter().enumerate() {
            if let Some(ty) = self.type_of(argument).filter(|ty| ty.bits() <= 64) {
                let state = self.reader.graph.variable(Variable::new(ty, STATE));
                self.bind(argument, state);
                self.sources.positions.insert(state, position);
            }
        }
        let (body, mut next) = if self.it.is_counted {
            let [index, upper, step] = [arguments[0], op.operand(1), op.operand(2)]
                .map(|value| self.id(value).expect("the bounds are integers"));
            let order = if Sign::of_loop(op) == Sign::Unsigned { LtU } else { Lt };
            self.it.goes_on = self.reader.graph.apply(order, &[index, upper]);
            (op.body(), vec![Some(self.reader.graph.apply(Add, &[index, step]))])
        } else {
            self.block(op.body(), always);
            let (passed, after) = (op.body().terminator().operands(), second_block(op));
            self.it.goes_on = self.id(passed[0]).expect("the condition is an integer");
            for (argument, &value) in after.arguments().into_iter().zip(&passed[1..]) {
                self.id(value).inspect(|&id| self.bind(argument, id));
            }
            (after, Vec::new())
        };
        self.block(body, self.it.goes_on);
        next.extend(body.terminator().operands().into_iter().map(|value| self.id(value)));

        for ((argument, next), first) in arguments.into_iter().zip(next).zip(initial_state(op)) {
            let now = self.sources.ids.get(&argument).copied();
            let is_state = |now: &Id| self.sources.positions.contains_key(now);
            if let Some((now, next)) = now.filter(is_state).zip(next) {
                let has_closed_form = self.it.is_counted
                    && self
                        .nest
                        .read(argument)
                        .is_some_and(|id| self.nest.graph.dependence(id).has_index());
                let first = first.as_constant().and_then(|_| self.id(first));
                self.it.states.push(State { now, next, first, has_closed_form });
            }
        }
        for (now, inputs) in std::mem::take(&mut self.looked_up) {
            let graph = &mut self.reader.graph;
            let moved = self
                .it
                .states
                .iter()
                .filter(|it| inputs.contains(&it.now))
                .map(|it| graph.apply(Eq, &[it.now, it.next]))
                .collect_vec();
            let (stays, other) =
                (graph.all(moved), graph.variable(Variable::new(graph.ty(now), DATA)));
            let next = graph.select(stays, now, other);
            self.it.states.push(State { now, next, first: None, has_closed_form: false });
        }
        self.leave_rows_to_cuts(); // Floats are added in order, one by one.
        let is_sum = |value: Value| {
            let adds =
                |&(user, _): &(Op, usize)| user.is(OpKind::AddF) && is_yielded(user.result(0));
            value.uses().iter().any(adds)
        };
        if [op.body(), body].into_iter().flat_map(Block::arguments).any(is_sum) {
            self.it.obstacles.push(always);
        }
    }

    /// Cuts of the index come first if no test needs its rows. Lowering then takes the pieces by rows.
    fn leave_rows_to_cuts(&mut self) {
        let (graph, Some(index)) =
            (&self.reader.graph, self.it.states.first().filter(|_| self.it.is_counted))
        else {
            return;
        };
        let tested = graph.reachable(self.it.branches.iter().map(|it| it.condition), |_| true);
        let is_row = |id: &Id| {
            graph[*id].op() != Some(And) && graph[*id].operands().first() == Some(&index.now)
        };
        if tested.contains(&index.now) && !self.it.periodic.iter().any(|id| tested.contains(id)) {
            self.it.periodic.retain(|id| !is_row(id));
        }
    }

    fn block(&mut self, block: Block, reached: Id) {
        for op in block.ops() {
            let arms = self.arms(op);
            for (at, region) in op.regions().enumerate().filter(|_| !op.may_be_isolated()) {
                let reached =
                    arms.get(at).map_or(reached, |&arm| self.reader.graph.and(reached, arm));
                region.blocks().for_each(|block| self.block(block, reached));
            }
            for result in op.results() {
                let id = self.type_of(result).and_then(|_| self.result(op, result, &arms));
                let is_low = |&id: &Id| self.reader.graph.height(id) <= MAX_HEIGHT;
                match id.filter(is_low) {
                    Some(id) => self.bind(result, id),
                    None => _ = self.id(result),
                }
            }
            self.note(op, reached, &arms);
        }
    }

    /// For a branch or a select: when each arm is taken.
    fn arms(&mut self, op: Op) -> Vec<Id> {
        if !matches!(op.kind(), OpKind::If | OpKind::IndexSwitch | OpKind::Select) {
            return Vec::new();
        }
        let Some(selector) = self.id(op.operand(0)) else { return Vec::new() };
        if op.is(OpKind::IndexSwitch) {
            return self.reader.arms(op).unwrap_or_default();
        }
        vec![selector, self.reader.graph.not(selector)]
    }

    fn result(&mut self, op: Op, result: Value, arms: &[Id]) -> Option<Id> {
        if op.attribute(marks::IGNORED).is_some() {
            return None;
        } else if !arms.is_empty() {
            let yielded = op.regions().filter_map(|region| region.entry());
            let yielded = yielded.map(|arm| arm.terminator().operand(result.position()));
            let values = if op.is(OpKind::Select) { kinds::picks(op) } else { yielded.collect() };
            // Poison may be taken for whatever the other arms give.
            let mut cases =
                arms.iter().zip(values).filter(|it| it.1.defined_by(OpKind::Poison).is_none());
            let default = self.id(cases.next()?.1)?;
            return cases.try_fold(default, |rest, (&arm, value)| {
                let value = self.id(value)?;
                Some(self.reader.graph.select(arm, value, rest))
            });
        }
        if op.row().access == Some(Access::Load) {
            return self.entry(op);
        }
        let operands: Vec<_> =
            op.operands().into_iter().map(|it| self.id(it)).collect::<Option<_>>()?;
        let (ty, graph) = (self.type_of(result)?, &mut self.reader.graph);
        if let Some(bytes) = pointers::constant_offset(op) {
            let bytes = graph.int(ty, bytes);
            Some(graph.apply(Add, &[operands[0], bytes]))
        } else if op.is(OpKind::LlvmPtrToInt) {
            Some(graph.resize(ExtendU, operands[0], ty))
        } else if op.is(OpKind::LlvmICmp) {
            let Predicate { less, equal, greater, sign } = Predicate::of(op)?;
            let order = if sign == Sign::Signed { Lt } else { LtU };
            let (test, holds) = match () {
                () if less == greater => (graph.apply(Eq, &operands), equal),
                () if equal == greater => (graph.apply(order, &operands), less),
                () => (graph.apply(order, &[operands[1], operands[0]]), greater),
            };
            Some(graph.is(test, holds))
        } else if op.dialect().is_arithmetic()
            || op.dialect() == Dialect::Affine && op.regions().count() == 0
        {
            let id = self.reader.read(result)?;
            self.reader.source(id).is_none().then_some(id)
        } else {
            None
        }
    }

    /// A state for a load that each iteration of a counted loop starts with, from a table that the
    /// loop does not write.
    fn entry(&mut self, load: Op) -> Option<Id> {
        (self.it.is_counted && load.parent() == Some(self.op) && load.result_count() == 1)
            .then_some(())?;
        let earlier = self.op.body().ops().into_iter().take_while(|&op| op != load);
        let is_tested = load.result(0).uses().iter().any(|(user, _)| {
            user.is(OpKind::CmpI)
                || Sign::of_extension(*user).is_some()
                    && user.result(0).uses().iter().any(|it| it.0.is(OpKind::CmpI))
        });
        (is_tested
            && progress::finishes_quietly(earlier.chain([load]))
            && !is_overwritten(load, self.op))
        .then_some(())?;
        let (mut pending, mut inputs, mut steps) = (load.operands(), Vec::new(), MAX_HEIGHT);
        while let Some(value) = pending.pop() {
            steps = steps.checked_sub(1)?;
            match value.definition() {
                _ if !value.is_inside(self.op) => {}
                Some(op) if motion::is_hoistable(op) || op.is(OpKind::LlvmGep) => {
                    pending.extend(op.operands())
                }
                None if value.position() > 0 => inputs
                    .push(self.id(value).filter(|id| self.sources.positions.contains_key(id))?),
                _ => return None,
            }
        }
        let ty = self.type_of(load.result(0)).filter(|ty| ty.bits() <= 64 && !inputs.is_empty())?;
        let state = self.reader.graph.variable(Variable::new(ty, STATE));
        self.sources.entries.insert(state, load);
        self.looked_up.push((state, inputs));
        Some(state)
    }

    /// Records what `op` means for the choice of a plan.
    fn note(&mut self, op: Op, reached: Id, arms: &[Id]) {
        let is_flag = |value: Value| value.ty().integer_bits() == Some(1);
        let does_work = !op.is_memory_effect_free() || !op.results().into_iter().all(is_flag);
        if does_work {
            let tested = if op.is(OpKind::IndexSwitch) { arms.get(1..) } else { arms.get(..1) };
            let branch = |&condition| Branch { reached, condition };
            self.it.branches.extend(tested.into_iter().flatten().map(branch));
        }
        let mut address = op.address();
        while let Some(value) = address.pop() {
            match value.defined_by(OpKind::LlvmGep).filter(|_| value.is_inside(self.op)) {
                Some(offset) => address.extend(offset.operands()),
                None if pointers::is_pointer(value) && value.definition().is_some() => {}
                None => self.id(value).into_iter().for_each(|id| self.it.subscripts.push(id)),
            }
        }
        if op.row().access == Some(Access::Store) {
            self.it.stores.push(reached);
        } else if op.row().cost == Cost::Call {
            self.it.has_calls = true;
            self.it.obstacles.push(reached);
        } else if op.is(OpKind::LlvmAssume) && op.operand(0).as_constant() == Some(0) {
            let avoided = self.reader.graph.not(reached);
            self.it.survives = self.reader.graph.and(self.it.survives, avoided);
        } else if op.is(OpKind::While) || LoopKind::of(op).is_some() {
            self.it.is_innermost &= self.is_unrolled(op);
        } else if self.is_periodic(op) {
            self.it.periodic.extend(self.sources.ids.get(&op.result(0)));
        }
    }

    /// Whether an inner loop is so short that LLVM unrolls it, and has no test to be cut for.
    fn is_unrolled(&mut self, op: Op) -> bool {
        let dimension = Loop::new(op).and_then(|it| self.nest.dimension(it));
        let trips = dimension.and_then(|it| it.trips(&self.nest.graph));
        trips.is_some_and(|trips| trips as f64 <= costs::UNROLLED_TRIPS)
            && !loops::contents(op).into_iter().any(kinds::is_comparing)
    }

    /// Whether `op` divides or masks a counter in a way that cuts and periods do not serve.
    fn is_periodic(&mut self, op: Op) -> bool {
        let Some(meaning @ (Div | DivU | FloorDiv | Rem | RemU | Shr | ShrU | And)) =
            op.row().meaning
        else {
            return false;
        };
        let Some(id) = self.id(op.result(0)) else { return false };
        let graph = &self.reader.graph;
        if graph.dependence(id) != STATE || graph.ty(id) == ScalarType::BOOL {
            return false;
        }
        let constant = op.operands().into_iter().find_map(Value::as_constant);
        let period = |constant: i128| match meaning {
            Shr | ShrU => 1 << constant.clamp(0, 64),
            And => constant.saturating_add(1),
            _ => constant,
        };
        if constant.is_some_and(|it| period(it) < costs::CHEAP_PERIOD) {
            return false;
        }
        let is_constant = constant.is_some();
        let is_test = |user: &Op| user.role() == Role::Test;
        let users = op.result(0).uses().into_iter().map(|it| it.0).collect_vec();
        if matches!(meaning, And | Shr | ShrU) && !is_constant {
            // LLVM vectorises a choice between values as it is.
            return match self.is_timed {
                true => feeds(op.result(0), costs::ADDRESS_DISTANCE, |user, value| {
                    is_access(user, value)
                        || user.role() == Role::Branch && !user.is_memory_effect_free()
                }),
                false => meaning != And || users.iter().all(is_test),
            };
        }
        // `t % s == 0 && a[t / s]` has a short period, and `(x + 1) % w` only an edge.
        let has_same = |other: &Op| other.operands() == op.operands();
        let twins = op.operand(0).uses().into_iter().map(|it| it.0).filter(has_same).collect_vec();
        let is_row = |it: &Op| {
            it.row().cost == Cost::Quotient
                && it.parent() == Some(self.op)
                && it.operand(0).definition().is_none()
        };
        let is_flat = twins.iter().any(is_row);
        let is_only_tested =
            |it: Op| {
                matches!(it.row().meaning, Some(Rem | RemU))
                    && it.result(0).uses().iter().map(|it| it.0).all(|user| {
                        user.is(OpKind::CmpI) && user.operand(1).as_constant() == Some(0)
                    })
            };
        let is_edge = self.it.is_counted
            && kinds::of(op).is_some_and(|kind| kind.read(&mut self.nest, op).is_some());
        self.is_timed
            && !is_edge
            && (is_flat || !twins.into_iter().any(is_only_tested))
            && (!is_constant || feeds(op.result(0), costs::ADDRESS_DISTANCE, is_access))
    }

    fn type_of(&self, value: Value) -> Option<machine::ScalarType> {
        let ty =
            if pointers::is_pointer(value) { pointers::address_type(self.op) } else { value.ty() };
        self.reader.type_of(ty).filter(|ty| ty.is_integer())
    }

    /// The expression of an integer or a pointer. One that has none yet becomes a variable.
    fn id(&mut self, value: Value) -> Option<Id> {
        if let Some(&id) = self.sources.ids.get(&value) {
            return Some(id);
        }
        let ty = self.type_of(value)?;
        let id = match value.as_constant() {
            Some(constant) => self.reader.graph.int(ty, constant),
            None if is_invariant(value, self.op, &mut { MAX_HEIGHT }) => {
                let id = self.reader.graph.variable(Variable::new(ty, Dependence::default()));
                self.sources.invariants.insert(id, value);
                id
            }
            None => self.reader.graph.variable(Variable::new(ty, DATA)),
        };
        self.bind(value, id);
        Some(id)
    }

    fn bind(&mut self, value: Value, id: Id) {
        self.sources.ids.insert(value, id);
        self.reader.bind(value, id);
    }
}

pub fn second_block(op: Op) -> Block {
    op.region(1).entry().expect("an scf.while has two regions")
}

fn is_invariant(value: Value, outer: Op, steps: &mut u32) -> bool {
    let Some(left) = steps.checked_sub(1) else { return false };
    *steps = left;
    !value.is_inside(outer)
        || value.definition().is_some_and(|op| {
            (motion::is_hoistable(op) || op.is(OpKind::LlvmGep))
                && op.operands().into_iter().all(|operand| is_invariant(operand, outer, steps))
        })
}

fn is_overwritten(load: Op, outer: Op) -> bool {
    let mut ops = outer
        .walk()
        .into_iter()
        .filter(|op| !op.has_only_nested_effects() && !op.is_memory_effect_free());
    match load.attribute(marks::OVERWRITTEN_BY).and_then(Attribute::as_integers) {
        Some(writers) => ops
            .filter_map(|op| op.attribute(marks::ORIGINAL_NUMBER)?.as_integer())
            .any(|number| writers.contains(&(number as i64))),
        None => !load.is(OpKind::Load) || ops.any(|op| op.may_write(load.operand(0))),
    }
}

fn is_yielded(value: Value) -> bool {
    value.uses().iter().any(|(user, _)| user.next().is_none())
}

/// Whether `value` reaches a `wanted` use through at most `distance` operations of arithmetic.
fn feeds(value: Value, distance: u32, wanted: fn(Op, Value) -> bool) -> bool {
    value.uses().into_iter().any(|(user, _)| {
        wanted(user, value)
            || distance > 0
                && user.dialect().is_arithmetic()
                && feeds(user.result(0), distance - 1, wanted)
    })
}

fn is_access(user: Op, value: Value) -> bool {
    user.is(OpKind::LlvmGep)
        || user.address().contains(&value)
        || user.is(OpKind::Select) && pointers::is_pointer(user.result(0))
}
