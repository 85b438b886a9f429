//! Partitions and schedules, checked point by point.

use super::*;
use crate::condition::{Dependence, Graph, Id, Variable};
use crate::machine::{Interval, Operator, Relation, ScalarType};
use fastrand::Rng;
use itertools::Itertools;

fn space<const N: usize>(graph: &mut Graph, sides: [(i128, i128); N]) -> ([Id; N], Cuboid) {
    let axes = std::array::from_fn(|axis| {
        let [lower, upper] =
            [sides[axis].0, sides[axis].1 + 1].map(|n| graph.int(ScalarType::I64, n));
        graph.index(ScalarType::I64, Dependence::index(axis as u32 + 1), lower, upper)
    });
    (axes, Cuboid(sides.map(|(lo, hi)| Interval::new(lo, hi)).into()))
}

fn points(cuboid: &Cuboid) -> impl Iterator<Item = Vec<i128>> {
    cuboid.0.iter().map(|side| side.lo..=side.hi).multi_cartesian_product()
}

/// Asserts that the pieces tile the domain, and that each decided one is right at every point.
fn confirm(pieces: &[Cell], domain: &Cuboid, truth: impl Fn(&[i128]) -> bool) {
    for (a, b) in pieces.iter().tuple_combinations() {
        assert_eq!(a.cuboid.intersect(&b.cuboid), None, "{a} and {b} overlap");
    }
    assert_eq!(pieces.iter().map(|piece| piece.cuboid.volume()).sum::<f64>(), domain.volume());
    for piece in pieces {
        assert_eq!(piece.cuboid.intersect(domain).as_ref(), Some(&piece.cuboid));
        if let Some(value) = piece.value {
            assert_eq!(points(&piece.cuboid).find(|point| truth(point) != value), None, "{piece}");
        }
    }
}

#[test]
fn table_4_gives_the_papers_three_boxes() {
    let graph = &mut Graph::default();
    let (axes, domain) = space(graph, [(-10, 10), (-5, 5)]);
    let [zero, one] = [0, 1].map(|value| graph.int(ScalarType::I64, value));
    let [outer, inner] = axes.map(|x| graph.less(zero, x));
    let nested = graph.select(inner, one, zero);
    let flag = graph.select(outer, nested, zero);
    let condition = graph.less(zero, flag);
    let pieces = partition(&Oracle::new(graph, condition, &axes), &domain, 16);
    insta::assert_snapshot!(pieces.iter().join("\n"), @r"
    [-10, 0] x [-5, 5] false
    [1, 10] x [-5, 0] false
    [1, 10] x [1, 5] true
    ");
}

/// The nest of the paper's introduction, over `(yj, xi, j, i)`.
#[test]
fn few_boxes_decide_most_of_the_gimp_disc() {
    let graph = &mut Graph::default();
    let (axes @ [yj, xi, j, i], domain) = space(graph, [(0, 4), (0, 4), (0, 191), (0, 191)]);
    let [quarter, half, one, four, steps] =
        [0.25, 0.5, 1.0, 4.0, 64.0].map(|value| graph.float(ScalarType::F64, value));
    let squares = [(xi, i), (yj, j)].map(|(sample, step)| {
        let [sample, step] =
            [sample, step].map(|id| graph.cast(Operator::ToFloat, id, ScalarType::F64));
        let offset = graph.apply(Operator::FDiv, &[sample, four]);
        let centre = graph.apply(Operator::FAdd, &[offset, one]);
        let middle = graph.apply(Operator::FAdd, &[step, half]);
        let position = graph.apply(Operator::FDiv, &[middle, steps]);
        let distance = graph.apply(Operator::FSub, &[centre, position]);
        graph.apply(Operator::FMul, &[distance, distance])
    });
    let sum = graph.apply(Operator::FAdd, &squares);
    let inside = graph.apply(Operator::FCompare(Relation::LESS), &[sum, quarter]);

    let square = |sample, step| (sample as f64 / 4.0 + 1.0 - (step as f64 + 0.5) / 64.0).powi(2);
    let shares = [(10, 0.6), (400, 0.9)].map(|(max_boxes, least)| {
        let pieces = partition(&Oracle::new(graph, inside, &axes), &domain, max_boxes);
        confirm(&pieces, &domain, |p| square(p[1], p[3]) + square(p[0], p[2]) < 0.25);
        let share = decided_share(&pieces, &domain);
        assert!(pieces.len() <= max_boxes && share >= least, "{share}");
        format!("{} boxes decide {:.1}%", pieces.len(), 100.0 * share)
    });
    insta::assert_snapshot!(shares.join(", "), @"10 boxes decide 71.9%, 332 boxes decide 94.8%");
}

#[test]
fn a_vast_domain_is_cut_without_visiting_it() {
    let graph = &mut Graph::default();
    let (axes, domain) = space(graph, [(i64::MIN.into(), i128::from(i64::MAX) - 1)]);
    let limit = graph.int(ScalarType::I64, 1_234_567_890_123);
    let condition = graph.apply(Operator::Eq, &[axes[0], limit]);
    let pieces = partition(&Oracle::new(graph, condition, &axes), &domain, 16);
    insta::assert_snapshot!(pieces.iter().join("\n"), @r"
    [-9223372036854775808, 1234567890122] false
    [1234567890123, 1234567890123] true
    [1234567890124, 9223372036854775806] false
    ");
}

#[test]
fn random_conics_are_right_at_every_point_and_equal_forms_decide_more() {
    let mut shares = [0.0; 2];
    for seed in 0..24 {
        let (graph, mut random) = (&mut Graph::default(), Rng::with_seed(seed));
        let (axes @ [x, y], domain) = space(graph, [(-9, 30), (-20, 19)]);
        let monomials: [&[Id]; 6] = [&[x, x], &[y, y], &[x, y], &[x], &[y], &[]];
        let scales = [3, 3, 2, 60, 60, 300].map(|most| random.i128(-most..=most));
        let zero = graph.int(ScalarType::I64, 0);
        let sum = monomials.iter().zip(scales).fold(zero, |sum, (factors, scale)| {
            let scale = graph.int(ScalarType::I64, scale);
            let term =
                factors.iter().fold(scale, |term, &id| graph.apply(Operator::Mul, &[term, id]));
            graph.apply(Operator::Add, &[sum, term])
        });
        let condition = graph.less(sum, zero);
        let plain = || Oracle::new(graph, condition, &axes);
        for (oracle, share) in [plain(), plain().with_equal_forms()].iter().zip(&mut shares) {
            let pieces = partition(oracle, &domain, 12);
            confirm(&pieces, &domain, |p| {
                let terms = [p[0] * p[0], p[1] * p[1], p[0] * p[1], p[0], p[1], 1];
                terms.iter().zip(scales).map(|(term, scale)| term * scale).sum::<i128>() < 0
            });
            *share += decided_share(&pieces, &domain) / 24.0;
        }
    }
    assert!(shares[1] > shares[0] + 0.05, "{shares:?}");
}

/// The iterations that `body` runs in `cuboid`, in order, each with the value that it assumes.
fn iterations(body: &Replacement, sides: &[Interval]) -> Vec<(Vec<i128>, Option<bool>)> {
    let copies = match body {
        Replacement::Whole(value) if sides.is_empty() => return vec![(Vec::new(), *value)],
        Replacement::Whole(_) => &vec![(sides[0], body.clone())],
        Replacement::Copies(copies) => copies,
    };
    let run = |(side, inner): &(Interval, Replacement)| {
        let rows = (side.lo..=side.hi).cartesian_product(iterations(inner, &sides[1..]));
        rows.map(|(index, (rest, value))| ([vec![index], rest].concat(), value))
    };
    copies.iter().flat_map(run).collect()
}

fn schedule(stated: &[Cell], vectors: &[[Option<i128>; 2]], max_size: usize) -> Schedule {
    let graph = &mut Graph::default();
    let (axes, domain) = space(graph, [(0, 5), (0, 5)]);
    let condition = graph.variable(Variable::new(ScalarType::BOOL, Dependence::FACT));
    let guards = [graph.bool(true); 2];
    let conflicts =
        vectors.iter().map(|vector| Conflict { guards, vector: vector.into() }).collect();
    let dependences =
        Dependences { graph, axes: &axes, condition, conflicts, independent: vec![false; 2] };
    let levels = [(0, 12), (1, 10)].map(|(axis, size)| BandLoop {
        range: domain.0[axis],
        size,
        decided_size: size - 2,
        bounds_size: 2,
    });
    Schedule::plan(&levels, stated, Some(&dependences), max_size)
}

fn piece(sides: [(i128, i128); 2], value: bool) -> Cell {
    Cell { cuboid: Cuboid(sides.map(|(lo, hi)| Interval::new(lo, hi)).into()), value: Some(value) }
}

#[test]
fn a_vertical_edge_is_crossed_one_way_or_not_at_all() {
    let halves = [piece([(0, 5), (0, 2)], true), piece([(0, 5), (3, 5)], false)];
    let first = |vectors: &[[i128; 2]]| {
        let vectors = vectors.iter().map(|vector| vector.map(Some)).collect_vec();
        let schedule = schedule(&halves, &vectors, usize::MAX);
        schedule.is_reordered.then(|| schedule.pieces[0].to_string())
    };
    assert_eq!(first(&[[0, 1]]).as_deref(), Some("[0, 5] x [0, 2] true"));
    assert_eq!(first(&[[1, -1]]).as_deref(), Some("[0, 5] x [3, 5] false"));
    assert_eq!(first(&[[0, 1], [1, -1]]), None);
}

#[test]
fn random_schedules_run_each_iteration_once_and_keep_every_dependence() {
    let domain = Cuboid(vec![Interval::new(0, 5); 2]);
    let mut reordered = 0;
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let mut stated: Vec<Cell> = Vec::new();
        for _ in 0..6 {
            let sides = [(); 2].map(|()| random.i128(-1..6)).map(|lo| (lo, random.i128(lo..8)));
            let next = piece(sides, random.bool());
            if stated.iter().all(|other| other.cuboid.intersect(&next.cuboid).is_none()) {
                stated.push(next);
            }
        }
        let mut distance = || Some(random.i128(-2..=3)).filter(|&distance| distance < 3);
        let vectors = [(); 2].map(|()| [distance(), distance()]);
        let max_size = random.usize(12..250);
        let schedule = schedule(&stated, &vectors, max_size);
        assert!(schedule.size <= max_size);
        reordered += usize::from(schedule.is_reordered && schedule.pieces.len() > 1);

        let run = iterations(&schedule.body, &domain.0);
        assert!(run.iter().map(|(point, _)| point.clone()).sorted().eq(points(&domain)));
        for (point, value) in run.iter().filter(|(_, value)| value.is_some()) {
            let holds = |piece: &&Cell| (0..2).all(|at| piece.cuboid.0[at].contains(point[at]));
            assert_eq!(stated.iter().find(holds).and_then(|piece| piece.value), *value);
        }
        for ((early, _), (late, _)) in run.iter().tuple_combinations().filter(|(a, b)| a.0 > b.0) {
            for (vector, sign) in vectors.iter().cartesian_product([1, -1]) {
                let meets = |at: usize| vector[at].is_none_or(|d| late[at] - early[at] == sign * d);
                assert!(!(meets(0) && meets(1)), "seed {seed} swaps {early:?} and {late:?}");
            }
        }
    }
    assert!(reordered > 50, "only {reordered} schedules were reordered");
}
