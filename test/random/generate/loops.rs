//! Generates the loops of a nest and their bounds.

use super::{Generator, Index, Shape, Theme, arguments::Domain};
use crate::{
    program::{Action, Expr, Loop, Node, RESULT, SIDE, Statement},
    scalar::{IntOp, Predicate, Spelling, Type},
};

/// One loop operation that is still to be generated.
#[derive(Clone, Copy)]
struct Level {
    kind: Loop,
    dimensions: usize,
    /// The most iterations of each dimension, or nothing for a window.
    length: Option<i128>,
}

impl Generator {
    pub(super) fn loops(&mut self) -> Vec<Statement> {
        let levels = self.levels();
        if self.shape == Shape::Exits && self.chance(40) {
            let stop = self.variable(Type::I1);
            self.prelude.push(Statement::assign(stop, Expr::constant(Type::I1, 0)));
            self.stop = Some(stop);
        }
        let mut statements = self.nest(&levels);
        if self.chance(5) {
            statements.extend(self.nest(&levels[..1]));
        }
        statements
    }

    fn levels(&mut self) -> Vec<Level> {
        use Loop::*;
        // Runs need long loops.
        let is_long = matches!(self.theme, Theme::Jumps | Theme::Rows) && self.chance(70);
        let depth = if is_long { 1 } else { self.pick(&[1, 1, 1, 2, 2, 2, 2, 3]) };
        let kind = match self.shape {
            Shape::Sequential | Shape::Window | Shape::Exits => {
                self.pick(&[For, For, For, For, UnsignedFor])
            }
            Shape::Affine => AffineFor,
            Shape::Stencil => self.pick(&[For, AffineFor]),
            Shape::Parallel => self.pick(&[Parallel, Parallel, AffineParallel, Forall]),
        };
        self.dense =
            self.shape == Shape::Stencil || kind == Forall || kind.is_parallel() && self.chance(50);
        if self.dense || !matches!(kind, For | UnsignedFor) {
            self.ty = Type::Index;
        }
        let (depth, length) = match depth {
            _ if self.dense => {
                (depth.clamp(1 + usize::from(!kind.is_parallel()), 2), SIDE as i128 - 9)
            }
            1 => (1, self.pick(&[40, 100, 100, 300])),
            _ if self.shape == Shape::Window => (2, 16),
            2 => (2, 24),
            _ => (3, 10),
        };
        let level = Level { kind, dimensions: 1, length: Some(length) };
        let mut levels = vec![level; depth];
        if kind.is_parallel() && self.chance(60) {
            levels = vec![Level { dimensions: depth, ..level }];
        } else if depth > 1 && !self.dense && self.chance(15) {
            levels[depth - 1].kind = For;
        }
        if self.shape == Shape::Window {
            let window = Level { kind: For, dimensions: 1, length: None };
            levels.extend(vec![window; self.rng.usize(1..=2)]);
        }
        levels
    }

    fn nest(&mut self, levels: &[Level]) -> Vec<Statement> {
        let Some((&level, inner)) = levels.split_first() else { return self.body() };
        let (indices, bounds): (Vec<_>, Vec<_>) =
            (0..level.dimensions).map(|_| self.dimension(level)).unzip();
        let (outer_indices, outer_counters) = (self.indices.len(), self.counters.len());
        let (mut statements, mut body) = (Vec::new(), Vec::new());
        self.indices.extend(&indices);
        let updates = match self.theme {
            _ if self.shape == Shape::Parallel => Vec::new(),
            Theme::Counter => vec![self.counter(&mut statements)],
            Theme::Jumps => {
                (0..self.pick(&[1, 1, 1, 2])).flat_map(|_| self.jumping(&mut statements)).collect()
            }
            _ => Vec::new(),
        };

        let imperfect = !inner.is_empty() && !self.dense && self.chance(25);
        body.extend(self.nest(inner));
        if imperfect {
            let extra = if self.chance(50) { self.test(1) } else { vec![self.effect()] };
            let at = self.pick(&[0, body.len()]);
            body.splice(at..at, extra);
        }
        let at = self.pick(&[0, body.len(), body.len()]);
        body.splice(at..at, updates);

        let action = Action::Loop(level.kind, indices.iter().map(|index| index.variable).collect());
        let step = bounds[0][2].clone();
        let mut statement = if self.shape == Shape::Exits && self.chance(85) {
            self.uncounted(indices[0], &bounds[0], body, &mut statements)
        } else {
            Statement { action, operands: bounds.concat(), bodies: vec![body] }
        };
        self.indices.truncate(outer_indices);
        if !level.kind.is_affine() && self.chance(5) {
            let zero = Expr::constant(step.ty, 0);
            statement = Statement::branch(
                self.compare(Predicate::Sgt, step, zero),
                vec![statement],
                vec![],
            );
        }
        statements.push(statement);
        for counter in self.counters.split_off(outer_counters) {
            statements.push(Statement::assign(RESULT, self.mixed_in(counter.into())));
        }
        statements
    }

    /// Declares a counter in `before`, and returns the statement that advances it.
    fn counter(&mut self, before: &mut Vec<Statement>) -> Statement {
        let counter = self.variable(self.ty);
        before.push(Statement::assign(counter, self.input(self.ty, Domain::Usually(-20, 20))));
        self.counters.push(counter);
        let (op, amount) =
            (self.pick(&[IntOp::Add, IntOp::Add, IntOp::Sub]), self.coefficient(self.ty));
        let advance = Statement::assign(counter, self.int(op, counter.into(), amount));
        if self.chance(90) {
            return advance;
        }
        Statement::branch(self.input(Type::I1, Domain::Between(0, 1)), vec![advance], vec![])
    }

    /// An index, with its lower bound, upper bound and step.
    fn dimension(&mut self, level: Level) -> (Index, [Expr; 3]) {
        let (affine, signed) = (level.kind.is_affine(), level.kind != Loop::UnsignedFor);
        let mixes_types = self.shape == Shape::Sequential && self.chance(10);
        let ty = if mixes_types { self.integer_type() } else { self.ty };
        let variable = self.variable(ty);
        let Some(length) = level.length else {
            let start = self.pick(&[0, 0, -1, -2]);
            let origin = self.declare(ty, Domain::Between(start, start), true);
            let mut bounds =
                [start, start + self.rng.i128(2..=4), 1].map(|n| Expr::constant(ty, n));
            if self.chance(30) {
                bounds[1] = self.input(ty, Domain::Between(start + 1, start + 4));
            }
            if self.chance(30) {
                self.clip(&mut bounds);
            }
            return (Index { variable, origin, signed, affine }, bounds);
        };

        let (step, stride) = self.step(ty, affine);
        let length =
            if self.dense { length } else { (length * stride).min((1 << (ty.bits() - 1)) - 8) };
        let start = match self.rng.u32(..3) {
            _ if self.dense => Domain::Between(2, 5),
            0 => Domain::Between(0, 0),
            _ if affine => Domain::Between(-20, 20),
            _ => Domain::Usually(if signed { -20 } else { 0 }, 20),
        };
        let [fixed_start, fixed_end] = [(); 2].map(|()| self.chance(self.constants));
        let from_zero = matches!(start, Domain::Between(0, 0));
        let origin = self.declare(ty, start, fixed_start || fixed_end);
        let lower = if fixed_start || from_zero {
            origin
        } else {
            self.declare(ty, Domain::Near(origin, 0, 2), false)
        };
        self.parameters[origin].constant |= from_zero;
        let upper = self.declare(ty, Domain::End(origin, length), fixed_end);
        let mut bounds = [self.parameter(lower), self.parameter(upper), step];
        if !self.dense && self.chance(25) {
            self.make_triangular(&mut bounds, origin, level.kind);
        }
        (Index { variable, origin, signed, affine }, bounds)
    }

    /// Keeps a window that slides along an outer loop inside an image.
    fn clip(&mut self, bounds: &mut [Expr; 3]) {
        let (ty, outer) = (bounds[0].ty, self.indices[self.rng.usize(..self.indices.len().min(2))]);
        if outer.variable.ty != ty {
            return;
        }
        let edges = [Domain::Near(outer.origin, 0, 2), Domain::Near(outer.origin, 8, 18)];
        for ((bound, edge), clamp) in bounds.iter_mut().zip(edges).zip([IntOp::MaxS, IntOp::MinS]) {
            let edge = self.input(ty, edge);
            *bound =
                bound.clone().wrapping(clamp, self.int(IntOp::Sub, edge, outer.variable.into()));
        }
    }

    /// A step, and its usual size.
    fn step(&mut self, ty: Type, constant: bool) -> (Expr, i128) {
        match self.rng.u32(..10) {
            0 if !constant => {
                let step = self.declare(ty, Domain::Usually(0, 5), false);
                (self.parameter(step), 2)
            }
            0..=2 => {
                let step = self.pick(&[2, 2, 3, 4, 7]);
                (Expr::constant(ty, step), step)
            }
            _ => (Expr::constant(ty, 1), 1),
        }
    }

    /// Makes a bound follow an outer index, perhaps within the old bound.
    fn make_triangular(&mut self, bounds: &mut [Expr; 3], origin: usize, kind: Loop) {
        let Some(&outer) = self.indices.last() else { return };
        let (ty, side) = (bounds[0].ty, self.rng.usize(..2));
        if outer.variable.ty != ty || kind.is_affine() && !outer.affine {
            return;
        }
        if !self.parameters[origin].constant || self.parameters[outer.origin].constant {
            self.domains[origin] = Domain::Near(outer.origin, 0, 3);
        }
        let how = if kind.is_affine() { Spelling::Affine } else { Spelling::Arith };
        let moving = Expr::from(outer.variable).int(IntOp::Add, how, self.small(ty, -2, 4));
        let old = bounds[side].clone();
        bounds[side] = match kind {
            _ if self.chance(50) => moving,
            Loop::AffineFor => Expr::new(ty, Node::Affine { least: side == 1 }, [old, moving]),
            Loop::AffineParallel => moving,
            _ => old.wrapping([IntOp::MaxS, IntOp::MinS][side], moving),
        };
    }
}
