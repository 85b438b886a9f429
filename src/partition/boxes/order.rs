//! Dependences between boxes, and an order of the boxes that keeps them.
//!
//! A box must run before another if one of its iterations comes before one of the other's in the
//! original nest, and the two touch the same memory. Only accesses that the condition lets run in
//! those boxes count. The order is a topological sort, and there is none if boxes form a cycle.

use super::{Cell, Cuboid, Oracle};
use crate::condition::{Graph, Id, Polynomial};
use crate::machine::Interval;
use itertools::Itertools;

/// `scale * index + offset`, where the offset does not change in the nest.
#[derive(Clone, Debug)]
pub struct Subscript {
    /// The axis of the index and its scale, if there is an index.
    index: Option<(usize, i128)>,
    offset: Polynomial,
}

impl Subscript {
    pub fn read(graph: &Graph, id: Id, axes: &[Id]) -> Option<Self> {
        let is_invariant = |&id: &Id| graph.depth(id) < graph.depth(axes[0]);
        let whole = Polynomial::of(graph, id);
        let offset = whole
            .map_coefficients(|factors, c| if factors.iter().all(is_invariant) { c } else { 0 });
        let index = match whole.minus(&offset).ok()?.terms().at_most_one().ok()? {
            None => None,
            Some((factors, scale)) => Some((axes.iter().position(|&i| [i] == factors)?, scale)),
        };
        Some(Self { index, offset })
    }
}

/// Two accesses, of which one writes, that may touch the same memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conflict {
    /// The conditions under which the first runs, and the second.
    pub guards: [Id; 2],
    /// The second's iteration less the first's, on the axes where that is known.
    pub vector: Vec<Option<i128>>,
}

impl Conflict {
    /// For two accesses to one buffer, with the subscripts that could be read. Gives nothing if
    /// they never meet.
    pub fn between(
        guards: [Id; 2],
        subscripts: [&[Option<Subscript>]; 2],
        axes: usize,
    ) -> Option<Self> {
        let mut vector = vec![None; axes];
        for pair in subscripts[0].iter().zip(subscripts[1]) {
            let (Some(first), Some(second)) = pair else { continue };
            let gap = first.offset.minus(&second.offset).ok().and_then(|gap| gap.as_constant());
            match (gap.filter(|_| first.index == second.index), first.index) {
                (None, _) | (Some(0), None) => {}
                (Some(gap), Some((axis, scale))) if gap.wrapping_rem(scale) == 0 => {
                    let distance = gap.wrapping_div(scale);
                    if *vector[axis].get_or_insert(distance) != distance {
                        return None;
                    }
                }
                (Some(_), _) => return None,
            }
        }
        Some(Self { guards, vector })
    }
}

/// All that constrains the order of the iterations of a nest.
pub struct Dependences<'a> {
    pub graph: &'a Graph,
    pub axes: &'a [Id],
    /// A variable that guards use for the condition, whose value each piece knows.
    pub condition: Id,
    pub conflicts: Vec<Conflict>,
    /// For each axis, whether its loop is known to carry no dependence.
    pub independent: Vec<bool>,
}

impl Dependences<'_> {
    /// The pieces in an order in which each may run to its end before the next starts. As far as
    /// the dependences allow, it is the order in which the original nest enters them.
    pub(super) fn order(&self, pieces: &[Cell]) -> Option<Vec<Cell>> {
        let pieces = pieces.iter().sorted_by_key(|piece| piece.cuboid.corner()).collect_vec();
        let mut waits_for = vec![vec![false; pieces.len()]; pieces.len()];
        for conflict in &self.conflicts {
            let [firsts, seconds] =
                conflict.guards.map(|guard| self.where_possible(guard, &pieces));
            for (&first, &second) in firsts.iter().cartesian_product(&seconds) {
                let (a, b) = (&pieces[first].cuboid, &pieces[second].cuboid);
                let [forward, backward] = self.directions(a, b, &conflict.vector);
                waits_for[second][first] |= forward && first != second;
                waits_for[first][second] |= backward && first != second;
            }
        }

        let (mut waiting, mut order) = ((0..pieces.len()).collect_vec(), Vec::new());
        while !waiting.is_empty() {
            let is_ready = |&piece: &usize| waiting.iter().all(|&other| !waits_for[piece][other]);
            let next = waiting.iter().position(is_ready)?;
            order.push(pieces[waiting.remove(next)].clone());
        }
        Some(order)
    }

    /// The positions of the pieces in which `guard` may hold.
    fn where_possible(&self, guard: Id, pieces: &[&Cell]) -> Vec<usize> {
        let axes = [self.axes, &[self.condition]].concat();
        let oracle = Oracle::new(self.graph, guard, &axes);
        let may_hold = |piece: &&Cell| {
            let sides = [&piece.cuboid.0[..], &[Interval::of_truth(piece.value)]].concat();
            oracle.decide(&Cuboid(sides)) != Some(false)
        };
        pieces.iter().positions(may_hold).collect()
    }

    /// Whether an iteration of `from` and one of `to` that are `vector` apart can run in that
    /// order, and whether they can run in the other.
    fn directions(&self, from: &Cuboid, to: &Cuboid, vector: &[Option<i128>]) -> [bool; 2] {
        let (mut directions, mut may_tie) = ([false; 2], true);
        for (axis, &distance) in vector.iter().enumerate() {
            let gaps = to.0[axis].minus(from.0[axis]).expect("an index has at most 65 bits");
            let Some(gaps) = gaps.intersect(distance.map_or(gaps, Interval::point)) else {
                return [false; 2];
            };
            // The outermost loop in which two iterations differ is the one that carries the order.
            if may_tie && !self.independent[axis] {
                directions = [directions[0] || gaps.hi > 0, directions[1] || gaps.lo < 0];
            }
            may_tie &= gaps.contains(0);
        }
        directions
    }
}
