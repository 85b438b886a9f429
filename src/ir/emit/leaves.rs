//! Makes the value behind a variable available, and knows which of them cannot be poison.

use super::{Emitter, Site, freeze, ir_type, operations};
use crate::{
    condition::Id,
    ir::{
        loops::{Bound, Loop},
        motion,
        ops::OpKind,
        read::Source,
    },
    machine::{Operator, Scalar, ScalarType},
    mlir::{Builder, Place, Value},
};

impl Emitter<'_> {
    /// A loop with a poison bound is undefined, and most operations pass poison on.
    pub(super) fn trust_bounds(&mut self, it: Loop) {
        let Some(dimension) = self.reader.dimension(it) else { return };
        let header = it.header();
        for bound in [header.lower, header.upper] {
            if let Bound::Value(value) = bound
                && let Some(id) = self.reader.read(value)
            {
                self.trust(id, value);
            }
        }
        let graph = &self.reader.graph;
        let passes_poison =
            |id| graph[id].op() != Some(Operator::Select) && graph.ty(id) != ScalarType::BOOL;
        self.defined.extend(graph.reachable([dimension.lower, dimension.upper], passes_poison));
    }

    pub(super) fn is_defined(&self, variable: Id) -> bool {
        let value = match self.reader.source(variable) {
            Some(Source::Size(..)) => return true,
            Some(source) => source.value(),
            None => return false,
        };
        let is_never_poison = match value.definition() {
            Some(op) => {
                matches!(
                    op.kind(),
                    OpKind::Freeze | OpKind::MemRefDim | OpKind::TensorDim | OpKind::Search
                )
            }
            None => Loop::of_index(value).is_some(),
        };
        is_never_poison || self.defined.contains(&variable)
    }

    pub(super) fn variable(&mut self, id: Id, builder: Builder, site: &Site) -> Value {
        let Place::Before(anchor) = builder.place else {
            unreachable!("an anchor is an operation")
        };
        let ty = self.reader.graph.ty(id);
        // The anchor may lie beside the loop, in a branch that will replace it.
        let is_beside = !anchor.contains(self.host.op) && !self.host.op.contains(anchor);
        let outside = if is_beside { self.host.op } else { anchor };
        let value = match self.reader.source(id).expect("the variable came from the IR") {
            Source::Unsigned(value) => {
                let value = self.without_index(builder, value);
                return builder.op(OpKind::ExtUI, &[value]).value(ir_type(builder, ty));
            }
            Source::Size(shaped, dimension) => {
                motion::hoist(shaped, outside);
                self.without_index(builder, builder.size(shaped, dimension))
            }
            Source::InvariantLoad(value) if value.is_inside(outside) => {
                self.load_early(value, ty, builder, site)
            }
            Source::Value(value) | Source::InvariantLoad(value) => {
                motion::hoist(value, outside);
                self.without_index(builder, value)
            }
        };
        if self.is_defined(id) { value } else { freeze(builder, value) }
    }

    /// Repeats an invariant load before its loop, if the loop is not empty.
    fn load_early(&mut self, value: Value, ty: ScalarType, builder: Builder, site: &Site) -> Value {
        let load = value.definition().expect("a load has a result");
        let it = load.parent().and_then(Loop::new).expect("an invariant load is in a loop's body");
        let dimension = self.reader.dimension(it).expect("the loop has been read");
        load.operands().into_iter().for_each(|operand| motion::hoist(operand, it.op));
        let runs = self.reader.graph.less(dimension.lower, dimension.upper);
        let runs = self.emit(runs, site);

        let branch =
            builder.op(OpKind::If, &[runs]).results(&[ir_type(builder, ty)]).regions(2).build();
        let [then, otherwise] =
            [0, 1].map(|at| builder.at_end(branch.region(at).add_block(&[], builder.location)));
        let loaded = self.without_index(then, then.copy(load).result(0));
        then.op(OpKind::Yield, &[loaded]).build();
        let zero = if ty.is_integer() { Scalar::Int(0) } else { Scalar::of_float(0.0) };
        otherwise.op(OpKind::Yield, &[operations::constant(otherwise, ty, zero)]).build();
        branch.result(0)
    }
}
