//! Partitions a domain into true, false and unknown boxes.
//!
//! The largest unknown box is cut in two, again and again, where that decides most. A cut is
//! found by bisection over whole slabs, so no point is visited, however large the domain.

use super::{Cell, Cuboid, Oracle};
use itertools::Itertools;

/// Merging frees boxes for more cuts. This many cuts for each box end that.
const CUTS_PER_BOX: usize = 4;

#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    /// The first value of the second part.
    at: i128,
    /// The points that are decided for each box that is spent.
    gain: f64,
}

/// At most `max_boxes` pieces that tile `domain`, in the order of their corners. The domain must
/// lie within the ranges of the oracle's indices.
pub fn partition(oracle: &Oracle, domain: &Cuboid, max_boxes: usize) -> Vec<Cell> {
    let piece = |cuboid| Cell { value: oracle.decide(&cuboid), cuboid };
    let mut pieces = vec![piece(domain.clone())];
    for _ in 0..max_boxes.saturating_mul(CUTS_PER_BOX) {
        let is_open = |piece: &Cell| piece.value.is_none() && piece.cuboid.volume() > 1.0;
        let open = pieces.iter().positions(is_open);
        let volume = |at: &usize| pieces[*at].cuboid.volume();
        let Some(largest) = open.min_by(|a, b| volume(b).total_cmp(&volume(a))) else { break };

        let mut refined = pieces.clone();
        let cuboid = refined.remove(largest).cuboid;
        let cut = best_cut(oracle, &cuboid);
        for part in cuboid.cut(cut.axis, cut.at).map(piece) {
            // Unknown parts stay apart for now, or a cut that decides nothing would be undone.
            if part.value.is_some() { part.merge_into(&mut refined) } else { refined.push(part) }
        }
        if refined.len() > max_boxes {
            break;
        }
        pieces = refined;
    }
    let mut merged = Vec::new();
    pieces.into_iter().rev().for_each(|piece| piece.merge_into(&mut merged));
    merged.sort_by_key(|piece| piece.cuboid.corner());
    merged
}

/// Where to cut an unknown box of more than one point.
fn best_cut(oracle: &Oracle, cuboid: &Cuboid) -> Cut {
    // A branch on one index changes value along a plane, which is the best cut there can be. One
    // that holds for thin slabs only, like a test of parity, is not worth following.
    let at_branch = oracle.open_branches(cuboid).into_iter().find_map(|(branch, axis)| {
        let is_decided = |part: &Cuboid| oracle.decide_part(branch, part).is_some();
        let slabs = slabs(cuboid, axis, &is_decided).collect_vec();
        let decided: f64 = slabs.iter().map(|slab| slab.gain).sum();
        slabs.first().copied().filter(|_| decided >= cuboid.volume() / 2.0)
    });
    if let Some(cut) = at_branch {
        return cut;
    }

    let is_decided = |part: &Cuboid| oracle.decide(part).is_some();
    let axes = || 0..cuboid.0.len();
    let best_slab = |part: &Cuboid| best(axes().flat_map(|axis| slabs(part, axis, &is_decided)));
    // Halving decides nothing itself, but it may open the way to a slab in either half.
    let halving = |axis: usize| {
        let at = cuboid.0[axis].lo + (cuboid.0[axis].hi - cuboid.0[axis].lo + 1) / 2;
        let gain = |half: Cuboid| best_slab(&half).map_or(0.0, |slab| slab.gain);
        let [a, b] = cuboid.cut(axis, at).map(gain);
        Cut { axis, at, gain: ((a + b) / 3.0).max(a.max(b) / 2.0) }
    };
    let length = |axis: &usize| cuboid.0[*axis].hi - cuboid.0[*axis].lo;
    let longest_first = axes().filter(|axis| length(axis) > 0).sorted_by_key(|axis| -length(axis));
    best(best_slab(cuboid).into_iter().chain(longest_first.map(halving)))
        .expect("a box of several points can be halved")
}

/// The first of the cuts that gain most.
fn best(cuts: impl Iterator<Item = Cut>) -> Option<Cut> {
    cuts.min_by(|a, b| b.gain.total_cmp(&a.gain))
}

/// The cuts that take the thickest decided slab off either end of `axis`.
fn slabs(
    cuboid: &Cuboid,
    axis: usize,
    is_decided: &impl Fn(&Cuboid) -> bool,
) -> impl Iterator<Item = Cut> {
    let side = cuboid.0[axis];
    let length = side.hi - side.lo + 1;
    [0, 1].into_iter().filter_map(move |end| {
        let at = |thickness| if end == 0 { side.lo + thickness } else { side.hi + 1 - thickness };
        let holds = |thickness| is_decided(&cuboid.cut(axis, at(thickness))[end]);
        let (mut decided, mut undecided) = (Some(1).filter(|_| length > 1 && holds(1))?, length);
        while decided + 1 < undecided {
            let middle = i128::midpoint(decided, undecided);
            if holds(middle) { decided = middle } else { undecided = middle }
        }
        Some(Cut { axis, at: at(decided), gain: cuboid.volume() / length as f64 * decided as f64 })
    })
}
