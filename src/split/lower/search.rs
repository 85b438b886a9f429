//! Expands `interval.search` into a bisection.

use crate::{
    ir::{
        emit::{binary, comparison},
        motion,
        ops::OpKind,
    },
    machine,
    mlir::{Builder, Op},
};

pub fn expand(search: Op) {
    let (builder, ty) = (Builder::before(search), search.result(0).ty());
    let one = builder.integer(ty, 1);
    let bisection =
        builder.op(OpKind::While, &search.operands()).results(&[ty, ty]).regions(2).build();
    let [test, step] = [0, 1].map(|at| bisection.region(at).add_block(&[ty, ty], builder.location));

    let is_open =
        comparison(builder.at_end(test), machine::Op::Lt, test.argument(0), test.argument(1));
    builder
        .at_end(test)
        .op(OpKind::Condition, &[is_open, test.argument(0), test.argument(1)])
        .build();

    let finish = builder.at_end(step).op(OpKind::Yield, &[]).build();
    let (builder, lower, upper) = (Builder::before(finish), step.argument(0), step.argument(1));
    let length = binary(builder, machine::Op::Sub, upper, lower);
    let middle =
        binary(builder, machine::Op::Add, lower, binary(builder, machine::Op::ShrU, length, one));
    let holds = motion::inline(search.body(), &[middle], finish)[0];
    let next = binary(builder, machine::Op::Add, middle, one);
    let halves = [[holds, lower, next], [holds, middle, upper]];
    finish.set_operands(&halves.map(|operands| builder.op(OpKind::Select, &operands).value(ty)));
    search.replace_with(&[bisection.result(1)]);
}
