//! Puts a nest into a scratch function of the LLVM dialect's branches, `arith` and stand-ins.
//!
//! Each operation has the number of its original as its location, which whatever is derived from it
//! inherits, and as an attribute, which only its copies do. Every edge out of the nest becomes a
//! `placeholder.exit`. Only the main one is followed by a return: the others end as `abort()` does.

use super::{
    api::{self, Loop, Opcode, Promise},
    controls::{self, Controls},
    idioms, names,
    nest::{Exit, Nest},
    screen::Screen,
    secrets,
    table::{self, Form},
};
use crate::{
    ir::{arith::Wrap, marks, ops::OpKind},
    mlir::{Attribute, Block, Builder, Op, Place, Type, Value},
    raise::pointers::DYNAMIC_INDEX,
    split::{Options, Target},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// How much arithmetic before the nest is shown to the solver, as in `last = n - 1`.
const MAX_OUTSIDE_DEPTH: u32 = 6;
/// The most pairs of a load and a writer that alias analysis is asked about.
const MAX_ALIAS_QUERIES: usize = 4096;

/// What the operations of an imported nest stand for.
#[derive(Default)]
pub struct Origins {
    values: Vec<api::Value>,
    /// The positions of the operands that each stand-in takes, in order.
    slots: FxHashMap<api::Value, Vec<usize>>,
    pub types: FxHashMap<Type, api::Type>,
    /// Each exit, with the values that are handed to it.
    pub exits: Vec<(Exit, Vec<api::Value>)>,
    pub escaping: Vec<api::Value>,
    /// Some loop repeats a load that something in the nest may overwrite.
    pub has_threatened_loads: bool,
    /// The loop that each back edge closes.
    pub loops: FxHashMap<api::Value, Loop>,
}

impl Origins {
    /// The value that `op` is a copy of.
    pub fn original(&self, op: Op) -> Option<api::Value> {
        Some(self.values[op.attribute(marks::ORIGINAL_NUMBER)?.as_integer()? as usize])
    }

    /// The value that the operations at a location were derived from.
    pub fn at(&self, location: crate::mlir::Location) -> Option<api::Value> {
        self.values.get(location.number()?).copied()
    }

    pub fn slots(&self, instruction: api::Value) -> &[usize] {
        &self.slots[&instruction]
    }
}

/// Builds the function in `module`.
pub fn import(nest: &Nest, screen: &Screen, module: Op, options: &Options) -> (Op, Origins) {
    let (context, location) = (module.context(), module.location());
    let function = Builder { place: Place::End(module.body()), location }
        .op(OpKind::LlvmFunc, &[])
        .attribute("sym_name", context.string("nest"))
        .attribute("function_type", context.parse_attribute("!llvm.func<void ()>"))
        .regions(1)
        .build();
    let mut importer = Importer {
        nest,
        screen,
        options,
        function,
        entry: function.region(0).add_block(&[], location),
        origins: Origins { escaping: nest.escaping(), ..Origins::default() },
        numbers: FxHashMap::default(),
        types: FxHashMap::default(),
        values: FxHashMap::default(),
        blocks: FxHashMap::default(),
        main_exit: nest.main_exit(nest.root),
    };
    importer.run();
    (function, importer.origins)
}

struct Importer<'a> {
    nest: &'a Nest,
    screen: &'a Screen<'a>,
    options: &'a Options,
    function: Op,
    /// Holds constants and the values from before the nest.
    entry: Block,
    origins: Origins,
    numbers: FxHashMap<api::Value, usize>,
    types: FxHashMap<api::Type, Type>,
    values: FxHashMap<api::Value, Value>,
    blocks: FxHashMap<api::Block, Block>,
    main_exit: Option<api::Value>,
}

impl Importer<'_> {
    fn run(&mut self) {
        let nest = self.nest;
        self.origins.loops =
            nest.loops.iter().flat_map(|&it| it.back_edges().map(move |edge| (edge, it))).collect();
        for &block in &nest.blocks {
            let types = block.phis().map(|phi| self.ty(phi.ty())).collect_vec();
            let new = self.function.region(0).add_block(&types, self.function.location());
            self.values.extend(block.phis().zip(new.arguments()));
            self.blocks.insert(block, new);
        }
        let mut ops = Vec::new();
        for &block in &nest.blocks {
            for instruction in block.instructions().filter(|it| !it.is(Opcode::Phi)) {
                if !matches!(instruction.opcode(), Opcode::Br | Opcode::Switch) {
                    ops.extend(
                        self.instruction(instruction, self.blocks[&block])
                            .map(|op| (instruction, op)),
                    );
                }
            }
            self.branch(block);
        }
        self.mark_loads(&ops);
        let header = nest.root.header();
        let initial = header.phis().map(|phi| self.initial(phi)).collect_vec();
        let builder = self.builder(header.terminator(), self.entry);
        builder.op(OpKind::LlvmBr, &initial).successors(&[self.blocks[&header]]).build();
        let on_indices = ops.iter().rev().filter(|it| self.screen.of(it.0).follows_index());
        on_indices.for_each(|it| idioms::restore(it.1));
    }

    fn number(&mut self, value: api::Value) -> usize {
        *self.numbers.entry(value).or_insert_with(|| {
            self.origins.values.push(value);
            self.origins.values.len() - 1
        })
    }

    fn builder(&mut self, source: api::Value, block: Block) -> Builder {
        let location = self.function.context().numbered_location(self.number(source));
        Builder { place: Place::End(block), location }
    }

    fn tag(&mut self, op: Op, original: api::Value) {
        op.set_attribute(marks::ORIGINAL_NUMBER, op.context().i64(self.number(original) as i64));
    }

    fn ty(&mut self, ty: api::Type) -> Type {
        let (context, count) = (self.function.context(), self.types.len());
        let parse = |text: &str| context.parse_attribute(text).as_type().expect("it is a type");
        *self.types.entry(ty).or_insert_with(|| {
            let new = match ty.integer_bits() {
                Some(bits) if table::is_scalar(ty) => context.integer_type(bits),
                _ if ty.is_f32() => context.f32_type(),
                _ if ty.is_f64() => context.f64_type(),
                _ if ty.is_pointer() => parse("!llvm.ptr"),
                _ => parse(&format!("!llvm.struct<\"{count}\", ()>")),
            };
            self.origins.types.insert(new, ty);
            new
        })
    }

    fn value(&mut self, value: api::Value) -> Value {
        self.look_through(value, MAX_OUTSIDE_DEPTH)
    }

    fn look_through(&mut self, value: api::Value, depth: u32) -> Value {
        if let Some(&known) = self.values.get(&value) {
            return known;
        }
        assert!(!self.nest.root.defines(value), "a value is used before it is defined");
        let (builder, ty) = (self.builder(value, self.entry), self.ty(value.ty()));
        let new = if let Some(integer) = value.as_integer() {
            builder.integer(ty, integer)
        } else if let Some(float) = value.as_float().filter(|float| !float.is_nan()) {
            builder.constant(Attribute::float(ty, float), ty)
        } else if value.is_poison() {
            builder.op(OpKind::Poison, &[]).value(ty)
        } else if let Some(form) =
            self.form(value).filter(|form| depth > 0 && form.kind != OpKind::Freeze)
        {
            let operands = value.operands().into_iter().take(form.arity);
            let operands = operands.map(|it| self.look_through(it, depth - 1)).collect_vec();
            self.arithmetic(value, form, &operands, builder).result(0)
        } else {
            let input = builder.op(OpKind::PlaceholderInput, &[]).results(&[ty]).build();
            self.tag(input, value);
            input.result(0)
        };
        self.values.insert(value, new);
        new
    }

    fn initial(&mut self, phi: api::Value) -> Value {
        let entries =
            phi.incoming().into_iter().filter(|&(_, from)| !self.nest.root.contains(from));
        if let Ok(only) = entries.map(|(value, _)| value).all_equal_value() {
            return self.value(only);
        }
        let (builder, ty) = (self.builder(phi, self.entry), self.ty(phi.ty()));
        let input = builder
            .op(OpKind::PlaceholderInput, &[])
            .attribute(marks::INITIAL, builder.context().unit());
        let input = input.results(&[ty]).build();
        self.tag(input, phi);
        input.result(0)
    }

    fn form(&self, instruction: api::Value) -> Option<Form> {
        let form = table::form(instruction)?;
        // On a choice, fast-math flags matter only if it is the minimum or maximum of two floats.
        let ignores_flags = form.kind == OpKind::Select && !instruction.operand(0).is(Opcode::FCmp);
        let is_exact = ignores_flags || !instruction.traits(self.nest.analyses).has_fast_math;
        (is_exact && !secrets::is_masked_scan(instruction, self.screen)).then_some(form)
    }

    fn arithmetic(
        &mut self,
        original: api::Value,
        form: Form,
        operands: &[Value],
        builder: Builder,
    ) -> Op {
        let op = builder.op(form.kind, operands).results(&[self.ty(original.ty())]).build();
        if let Some(predicate) = form.predicate {
            op.set_attribute("predicate", op.context().i64(predicate.into()));
        }
        let fuses = |it: &Target| {
            if original.ty().is_f32() { it.floats.fuses_f32 } else { it.floats.fuses_f64 }
        };
        if original.calls(names::MULTIPLY_ADD) && !self.options.policy.target().is_some_and(fuses) {
            op.set_attribute(marks::UNFUSED, op.context().unit());
        }
        if form.wrap != Wrap::ANY {
            form.wrap.set_on(op);
        }
        self.origins.slots.insert(original, (0..form.arity).collect());
        self.tag(op, original);
        op
    }

    /// Translates a call on an index that is several operations, or the use of one.
    fn compound(&mut self, instruction: api::Value, builder: Builder) -> Option<Value> {
        self.screen.of(instruction).follows_index().then_some(())?;
        let call = if instruction.field().is_some() { instruction.operand(0) } else { instruction };
        let is_sum = call.calls(names::CHECKED_SUM) && table::is_scalar(call.operand(0).ty());
        let field = instruction.field().filter(|_| is_sum);
        (field.is_some() || idioms::saturates(instruction)).then(|| {
            let [a, b] = [0, 1].map(|at| self.value(call.operand(at)));
            match field {
                Some(field) => idioms::checked_sum(builder, field, a, b),
                None => idioms::saturated(builder, call, a, b),
            }
        })
    }

    fn instruction(&mut self, instruction: api::Value, block: Block) -> Option<Op> {
        let builder = self.builder(instruction, block);
        if let Some(value) = self.compound(instruction, builder) {
            self.values.insert(instruction, value);
            return None;
        }
        let op = match self.form(instruction) {
            Some(form) => {
                let operands = instruction.operands().into_iter().take(form.arity);
                let operands = operands.map(|operand| self.value(operand)).collect_vec();
                self.arithmetic(instruction, form, &operands, builder)
            }
            None => self.stand_in(instruction, builder),
        };
        self.values.extend(op.results().first().map(|&result| (instruction, result)));
        Some(op)
    }

    fn stand_in(&mut self, instruction: api::Value, builder: Builder) -> Op {
        let (context, operands) = (builder.context(), instruction.operands());
        let (traits, opcode) = (instruction.traits(self.nest.analyses), instruction.opcode());
        let is_plain =
            |address: usize| traits.returns_quietly && operands[address].ty().is_pointer();
        let offset = instruction.offset().filter(|&(bytes, index)| {
            let is_readable =
                index.is_none_or(|at| bytes > 0 && table::is_scalar(operands[at].ty()));
            instruction.ty().is_pointer() && is_readable && bytes.abs() < i32::MAX.into()
        });
        let inner =
            (0..operands.len()).filter(|&at| self.nest.root.defines(operands[at])).collect();
        let writes_range =
            names::RANGE_WRITERS.iter().any(|it| instruction.calls(it)) && is_plain(0);
        let (kind, slots) = match (opcode, offset) {
            (Opcode::Call, _) if writes_range => (OpKind::PlaceholderEffect, vec![0, 2, 1]),
            (Opcode::Load, _) if is_plain(0) => (OpKind::LlvmLoad, vec![0]),
            (Opcode::Store, _) if is_plain(1) => (OpKind::LlvmStore, vec![0, 1]),
            (_, Some((_, index))) => (OpKind::LlvmGep, [0].into_iter().chain(index).collect()),
            (Opcode::Invoke, _) => (OpKind::PlaceholderCall, inner),
            _ if traits.is_marker => (OpKind::PlaceholderMarker, inner),
            _ if traits.becomes_call && traits.is_removable => (OpKind::PlaceholderQuery, inner),
            _ if traits.is_speculatable => (OpKind::PlaceholderPure, inner),
            _ if traits.is_removable => (OpKind::PlaceholderRead, inner),
            _ if traits.becomes_call || !traits.returns_quietly => (OpKind::PlaceholderCall, inner),
            _ => (OpKind::PlaceholderEffect, inner),
        };
        let mut inputs = slots.iter().map(|&at| self.value(operands[at])).collect_vec();
        self.origins.slots.insert(instruction, slots);
        let mut attributes = Vec::new();
        if opcode == Opcode::Invoke {
            let (number, live) = self.exit(instruction, instruction.successors()[1]);
            inputs.extend(live);
            attributes.push((marks::EXIT, number));
        } else if let Some((bytes, index)) = offset {
            let (index, size) = if index.is_some() { (DYNAMIC_INDEX, bytes) } else { (bytes, 1) };
            attributes.push(("rawConstantIndices", context.i32_array(&[index as i32])));
            attributes
                .push(("elem_type", context.parse_attribute(&format!("!llvm.array<{size} x i8>"))));
            if instruction.has(Promise::InBounds) {
                attributes.push((marks::IN_BOUNDS, context.unit()));
            }
        } else if matches!(kind, OpKind::LlvmLoad | OpKind::LlvmStore) {
            let accessed = if opcode == Opcode::Load { instruction } else { operands[0] };
            attributes
                .push((marks::BYTES, context.i64(instruction.store_size(accessed.ty()) as i64)));
        } else if traits.returns_quietly {
            attributes.push((marks::QUIET, context.unit()));
        }
        if writes_range && opcode == Opcode::Call {
            attributes.push((marks::WRITES_RANGE, context.unit()));
        }
        if traits.is_libm_sqrt
            && opcode == Opcode::Call
            && self.nest.analyses.has_fast_sqrt(instruction.ty())
        {
            attributes.push((marks::SQUARE_ROOT, context.unit()));
        }
        let results = (!instruction.ty().is_void()).then(|| self.ty(instruction.ty()));
        let draft = builder.op(kind, &inputs).results(results.as_slice());
        let op = attributes
            .into_iter()
            .fold(draft, |draft, (name, it)| draft.attribute(name, it))
            .build();
        self.tag(op, instruction);
        op
    }

    /// Tells each load that a loop repeats or compares which of the nest's instructions may overwrite it.
    fn mark_loads(&mut self, ops: &[(api::Value, Op)]) {
        let (analyses, context, screen) =
            (self.nest.analyses, self.function.context(), self.screen);
        let writers =
            ops.iter().map(|it| it.0).filter(|it| it.traits(analyses).may_write).collect_vec();
        // A scope that is declared in a loop holds only within an iteration.
        let trusts_scopes = !writers.iter().any(|it| it.calls(names::SCOPE_DECLARATION));
        let is_repeated =
            |load: api::Value| screen.of(load.operand(0)).depth() < screen.depth(load);
        let is_wanted = |&&(load, op): &&(api::Value, Op)| {
            op.is(OpKind::LlvmLoad)
                && (is_repeated(load) || load.users().any(|it| it.is(Opcode::ICmp)))
        };
        for &(load, op) in
            ops.iter().filter(is_wanted).take(MAX_ALIAS_QUERIES / (writers.len() + 1))
        {
            let threats =
                writers.iter().filter(|it| it.may_overwrite(load, trusts_scopes, analyses));
            let numbers = threats.map(|writer| self.numbers[writer] as i64).collect_vec();
            self.origins.has_threatened_loads |= is_repeated(load) && !numbers.is_empty();
            op.set_attribute(marks::OVERWRITTEN_BY, context.i64_array(&numbers));
            if load.is_dereferenceable() {
                op.set_attribute(marks::DEREFERENCEABLE, context.unit());
            }
        }
    }

    /// Records an exit, and gives its number and what it is handed.
    fn exit(&mut self, branch: api::Value, target: api::Block) -> (Attribute, Vec<Value>) {
        let exit = Exit { source: branch.block().expect("a branch is in a block"), target };
        let live = self.nest.live_at(exit, &self.origins.escaping);
        let values = live.iter().map(|&value| self.value(value)).collect();
        self.origins.exits.push((exit, live));
        (self.function.context().i64(self.origins.exits.len() as i64 - 1), values)
    }

    fn edge(&mut self, source: api::Block, target: api::Block) -> (Block, Vec<Value>) {
        if let Some(&block) = self.blocks.get(&target) {
            return (
                block,
                target.phis().map(|phi| self.value(phi.incoming_from(source))).collect(),
            );
        }
        let branch = source.terminator();
        let block = self.function.region(0).add_block(&[], self.function.location());
        let builder = self.builder(branch, block);
        if !target.instructions().all(|it| it.is(Opcode::Unreachable)) {
            let (number, live) = self.exit(branch, target);
            builder.op(OpKind::PlaceholderExit, &live).attribute(marks::EXIT, number).build();
        }
        let is_main = self.main_exit == Some(branch);
        builder.op(if is_main { OpKind::LlvmReturn } else { OpKind::LlvmUnreachable }, &[]).build();
        (block, Vec::new())
    }

    fn branch(&mut self, block: api::Block) {
        let branch = block.terminator();
        let targets = branch.successors().into_iter().take(if branch.is(Opcode::Invoke) {
            1
        } else {
            usize::MAX
        });
        let (targets, passed): (Vec<_>, Vec<_>) =
            targets.map(|target| self.edge(block, target)).unzip();
        let builder = self.builder(branch, self.blocks[&block]);
        let context = builder.context();
        let draft = match branch.condition().map(|condition| self.value(condition)) {
            None => builder.op(OpKind::LlvmBr, &passed[0]),
            Some(condition) if branch.is(Opcode::Br) => builder
                .op(OpKind::LlvmCondBr, &[])
                .operand_groups(&[&[condition], &passed[0], &passed[1]]),
            Some(selector) => {
                let cases =
                    branch.cases().into_iter().filter_map(api::Value::as_integer).collect_vec();
                let cases = format!("dense<{cases:?}> : vector<{}x{}>", cases.len(), selector.ty());
                let sizes = passed[1..].iter().map(|group| group.len() as i32).collect_vec();
                builder
                    .op(OpKind::LlvmSwitch, &[])
                    .operand_groups(&[&[selector], &passed[0], &passed[1..].concat()])
                    .attribute("case_values", context.parse_attribute(&cases))
                    .attribute("case_operand_segments", context.i32_array(&sizes))
            }
        };
        let op = draft.successors(&targets).build();
        if let Some(&it) = self.origins.loops.get(&branch) {
            self.describe_loop(it, op);
        }
    }

    /// Puts what is known of a loop on its back edge, from where raising takes it.
    fn describe_loop(&self, it: Loop, edge: Op) {
        let (controls, context) = (Controls::of(it), edge.context());
        let annotation =
            format!("#llvm.loop_annotation<mustProgress = {}>", controls.must_progress);
        edge.set_attribute("loop_annotation", context.parse_attribute(&annotation));
        let weighed = || controls::weighed_trips(it, self.nest.main_exit(it)?);
        // LLVM rewrites the test of a loop that it has widened, and then only it knows the length.
        let is_rewritten = |exit: api::Value| {
            let sides = exit.condition().map(api::Value::operands).unwrap_or_default();
            sides.iter().any(|side| side.is(Opcode::Trunc))
        };
        let counted = || {
            self.nest.main_exit(it).filter(|&exit| is_rewritten(exit))?;
            self.nest.analyses.constant_trips(it).map(i64::from)
        };
        if let Some(trips) = controls.trips.or_else(counted).or_else(weighed) {
            edge.set_attribute(marks::TRIPS, context.i64(trips));
        }
        let flags =
            [(marks::SKIP, controls.is_skipped), (marks::NO_UNROLL, controls.forbids_unrolling)];
        for (name, _) in flags.into_iter().filter(|flag| flag.1) {
            edge.set_attribute(name, context.unit());
        }
    }
}
