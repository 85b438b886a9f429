//! Guesses a root in closed form, so that two probes can take the place of a search.
//!
//! ```text
//! sqrt(dx*dx + dy*dy) < r   with dx = x - cx      x is about cx ± sqrt(r*r - dy*dy)
//! ```
//!
//! The operations are undone one by one, as if nothing were rounded. A guess is never trusted: the
//! program's own predicate is asked on either side of it, and what that leaves open is searched.

use super::{formula::always, monotone::Stretch, solver::Solver};
use crate::{
    condition::{Id, Polynomial},
    machine::{
        Operator::{self, *},
        Relation, ScalarType,
    },
};

impl Solver<'_> {
    /// About where the float `id` equals the invariant `target`: one place or two, in order, as
    /// floats. Nothing if the index is used twice in any way but a square.
    pub fn guesses(&mut self, id: Id, target: Id) -> Option<Vec<Id>> {
        self.style.guesses_roots.then_some(())?;
        let node = self.graph[id];
        let varying: Vec<_> = node.operands().iter().map(|&it| self.varies(it)).collect();
        let mut undo = |op: Operator, a: Id, b: Id| self.graph.apply(op, &[a, b]);
        let (inner, target) = match (node.op()?, node.operands(), &varying[..]) {
            (FAdd, &[a, b], [true, false]) | (FAdd, &[b, a], [false, true]) => {
                (a, undo(FSub, target, b))
            }
            (FSub, &[a, b], [true, false]) => (a, undo(FAdd, target, b)),
            (FSub, &[b, a], [false, true]) => (a, undo(FSub, b, target)),
            (FMul, &[a, b], [true, false]) | (FMul, &[b, a], [false, true]) => {
                (a, undo(FDiv, target, b))
            }
            (FDiv, &[a, b], [true, false]) => (a, undo(FMul, target, b)),
            (Sqrt, &[a], _) => (a, undo(FMul, target, target)),
            (FNeg, &[a], _) => (a, self.graph.apply(FNeg, &[target])),
            (FConvert, &[a], _) => (a, self.graph.cast(FConvert, target, self.graph.ty(a))),
            (Fma, &[a, b, c], _) => {
                let product = undo(FMul, a, b);
                (undo(FAdd, product, c), target)
            }
            (FMul, &[a, b], _) if a == b => {
                let reach = self.root_or_zero(target);
                return self.on_both_sides(a, reach);
            }
            (FAbs, &[a], _) => return self.on_both_sides(a, target),
            (ToFloat | ToFloatU, &[a], _) => {
                let cases = self.read(a, false).ok()?;
                let [case] = &cases[..] else { return None };
                (case.when == always()).then_some(())?;
                return self.guesses_of_sum(&case.value, target);
            }
            _ => return None,
        };
        self.guesses(inner, target)
    }

    /// The same for a polynomial in the index, of degree one or two.
    pub fn guesses_of_sum(&mut self, polynomial: &Polynomial, target: Id) -> Option<Vec<Id>> {
        let is_plain = self.varying_factors(polynomial) == [self.host.index];
        (self.style.guesses_roots && is_plain).then_some(())?;
        let (ty, graph) = (self.graph.ty(target), &mut *self.graph);
        let float = |power: &Polynomial| {
            let value = power.wrapped(graph, ScalarType::I64);
            graph.cast(ToFloat, value, ty)
        };
        let powers = polynomial.powers_of(self.host.index);
        let coefficients: Vec<_> = powers.iter().map(float).collect();
        let rest = graph.apply(FSub, &[target, coefficients[0]]);
        match coefficients[1..] {
            [_] if powers[1].as_constant() == Some(1) => Some(vec![rest]),
            [slope] => Some(vec![graph.apply(FDiv, &[rest, slope])]),
            [b, a] => {
                let half = graph.float(ty, -0.5);
                let [ratio, rest] = [b, rest].map(|it| graph.apply(FDiv, &[it, a]));
                let centre = graph.apply(FMul, &[ratio, half]);
                let square = graph.apply(FMul, &[centre, centre]);
                let square = graph.apply(FAdd, &[square, rest]);
                let reach = self.root_or_zero(square);
                Some([FSub, FAdd].map(|op| self.graph.apply(op, &[centre, reach])).into())
            }
            _ => None,
        }
    }

    /// Where `id` is `reach` away from zero.
    fn on_both_sides(&mut self, id: Id, reach: Id) -> Option<Vec<Id>> {
        let below = self.graph.apply(FNeg, &[reach]);
        let (&[a], &[b]) = (&self.guesses(id, below)?[..], &self.guesses(id, reach)?[..]) else {
            return None;
        };
        let is_in_order = self.graph.apply(FCompare(Relation::LESS), &[a, b]);
        Some([(a, b), (b, a)].map(|(a, b)| self.graph.select(is_in_order, a, b)).into())
    }

    /// A row that misses the shape gets its centre for both roots.
    fn root_or_zero(&mut self, square: Id) -> Id {
        let zero = self.graph.float(self.graph.ty(square), 0.0);
        let is_positive = self.graph.apply(FCompare(Relation::GREATER), &[square, zero]);
        let square = self.graph.select(is_positive, square, zero);
        // The magnitude shows the emitter that no library would have to set `errno`.
        let square = self.graph.apply(FAbs, &[square]);
        self.graph.apply(Sqrt, &[square])
    }

    /// What is left of `stretch` once `is_past` has been asked on either side of `guess`. That is
    /// nothing, if the guess is right.
    pub fn narrowed(&mut self, stretch: Stretch, is_past: Id, guess: Id) -> Stretch {
        let (graph, Stretch { start, end, .. }) = (&mut *self.graph, stretch);
        // A conversion rounds toward zero, so it is made where the value is positive.
        let one = graph.int(ScalarType::I64, 1);
        let first = graph.resize(Extend, self.host.lower, ScalarType::I64);
        let before = graph.apply(Sub, &[first, one]);
        let origin = graph.cast(ToFloat, before, graph.ty(guess));
        let distance = graph.apply(FSub, &[guess, origin]);
        let distance = graph.cast(ToInt, distance, ScalarType::I64);
        let root = graph.apply(Add, &[first, distance]);
        let root = graph.apply(Max, &[root, start]);
        let root = graph.apply(Min, &[root, end]);

        let last = graph.apply(Sub, &[root, one]);
        let [is_late, is_reached] =
            [last, root].map(|at| graph.substitute(is_past, self.point, at));
        Stretch {
            start: graph.select(is_late, start, root),
            end: graph.select(is_reached, root, end),
            ..stretch
        }
    }
}
