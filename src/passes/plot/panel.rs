//! The regions of one condition, in the plane of two indices.
//!
//! Boxes are drawn as they are. Cuts are functions of the outer indices, so they are sampled.

use super::{
    View,
    point::{Point, Unnamed, name, source_name},
};
use crate::{
    condition::Id,
    ir::{
        facts::{Along, is_in_twin},
        loops::{self, Loop},
        read::Reader,
    },
    machine::Interval,
    mlir::Op,
    partition::{
        Dimension,
        boxes::{Cell, Cuboid},
    },
    split::{
        Options,
        boxes::{self, Boxes},
    },
};
use itertools::Itertools;

/// The most samples along one axis.
const MAX_SAMPLES: i128 = 256;

pub struct Panel {
    pub caption: String,
    /// Across, and down.
    pub axes: [Axis; 2],
    pub regions: Vec<Patch>,
    /// The regions are boxes, and have outlines.
    pub is_boxed: bool,
}

pub struct Axis {
    pub name: String,
    pub range: Interval,
}

pub struct Patch {
    pub sides: [Interval; 2],
    pub value: Option<bool>,
    /// When its nest runs, from 1, if each box has a nest.
    pub turn: Option<usize>,
}

enum Undrawable {
    Unnamed(Unnamed),
    Other(String),
}

impl From<Unnamed> for Undrawable {
    fn from(unknown: Unnamed) -> Self {
        Self::Unnamed(unknown)
    }
}

/// A panel for each condition that has facts. One that cannot be drawn gets a warning.
pub fn of_nest(nest: Op, options: &Options, view: &View) -> Vec<Panel> {
    let ops = loops::contents(nest);
    let is_fact = |op: Op| Along::new(op).is_some() || Boxes::new(op).is_some();
    // A fact that only another uses is part of what that one says.
    let is_last = |op: Op| {
        let is_wrapped = |(user, _)| Along::new(user).is_some();
        is_fact(op) && !is_in_twin(op.result(0)) && !op.result(0).uses().into_iter().any(is_wrapped)
    };
    if loops::is_too_deep(nest) {
        return Vec::new();
    }
    let draw = |(number, fact): (usize, Op)| {
        let mut point = Point::new(Reader::new(options.index_bits(nest)), view);
        let reason = match panel(&mut point, fact, number + 1, options, view) {
            Ok(panel) => return Some(panel),
            Err(Undrawable::Other(reason)) => reason,
            Err(Undrawable::Unnamed(Unnamed(id))) => {
                match point.reader.source(id).and_then(source_name) {
                    Some(name) => format!("give {name} a value of its type with values={name}=..."),
                    None => "it needs a value that has no name; give that a loc(\"name\")".into(),
                }
            }
        };
        fact.location().warning(&format!("interval-plot: cannot draw this condition: {reason}"));
        None
    };
    ops.into_iter().filter(|&op| is_last(op)).enumerate().filter_map(draw).collect()
}

fn panel(
    point: &mut Point,
    fact: Op,
    number: usize,
    options: &Options,
    view: &View,
) -> Result<Panel, Undrawable> {
    let (x, y) = choose_axes(point, fact, view)?;
    let plane = Plane::new(point, x, y)?;
    let (regions, is_boxed) = match Boxes::new(fact) {
        Some(boxes) => (plane.boxes(point, &boxes, options)?, true),
        None => (plane.samples(point, fact)?, false),
    };
    let given = view.values.iter().map(|(name, value)| format!(", {name} = {value}"));
    let title = fact.location().name().map_or(format!("condition {number}"), str::to_owned);
    let label = |it: Option<Loop>| it.and_then(|it| name(it.index())).unwrap_or_default();
    let [across, down] = plane.ranges;
    let axes = [Axis { name: label(Some(x)), range: across }, Axis { name: label(y), range: down }];
    Ok(Panel { caption: title + &given.collect::<String>(), axes, regions, is_boxed })
}

/// The loops that the options name, or else the two innermost that the condition depends on.
fn choose_axes(
    point: &mut Point,
    fact: Op,
    view: &View,
) -> Result<(Loop, Option<Loop>), Undrawable> {
    let mut free = Loop::around(fact).collect_vec();
    let reader = &mut point.reader;
    let condition = reader.read(fact.result(0));
    let variables = reader.graph.variables_in(condition);
    let is_used = |it: &Loop| {
        variables.iter().any(|&id| reader.source(id).map(|s| s.value()) == Some(it.index()))
    };
    let is_given =
        |it: &Loop| view.values.iter().any(|(given, _)| Some(given) == name(it.index()).as_ref());
    free.sort_by_key(|it| (is_given(it), !is_used(it)));

    let mut take = |wanted: &String| {
        let names = free.iter().filter_map(|it| name(it.index())).collect_vec();
        let others =
            || format!("it has no index {wanted}, only {}", names.iter().sorted().join(", "));
        let at = names.iter().position(|name| name == wanted);
        at.map(|at| free.remove(at)).ok_or_else(|| Undrawable::Other(others()))
    };
    let x = view.x.as_ref().map(&mut take).transpose()?;
    let y = view.y.as_ref().map(&mut take).transpose()?;
    let mut free = free.into_iter();
    let x = x.or_else(|| free.next()).ok_or(Undrawable::Other("it has no index for x".into()))?;
    Ok((x, y.or_else(|| free.next())))
}

/// The axes across and down. A single loop has only the first.
struct Plane {
    loops: [Option<(Loop, Dimension)>; 2],
    ranges: [Interval; 2],
    /// Which of the two is in the other's loop.
    inner: usize,
}

impl Plane {
    fn new(point: &mut Point, x: Loop, y: Option<Loop>) -> Result<Self, Undrawable> {
        let too_wide = || Undrawable::Other("an index has more than 64 bits".into());
        let mut read =
            |it| Ok::<_, Undrawable>((it, point.reader.dimension(it).ok_or_else(too_wide)?));
        let loops = [Some(read(x)?), y.map(read).transpose()?];
        let inner = usize::from(y.is_some_and(|y| y.depth() > x.depth()));
        let mut plane = Self { loops, ranges: [Interval::point(0); 2], inner };

        let empty = || Undrawable::Other("its loops are empty for these values".into());
        plane.ranges[1 - inner] = plane.range(point, 1 - inner)?.ok_or_else(empty)?;
        let mut rows = Vec::new();
        for cell in cells(plane.ranges[1 - inner]) {
            plane.enter(point, 1 - inner, cell.lo).ok();
            rows.extend(plane.range(point, inner)?);
        }
        plane.ranges[inner] = rows.into_iter().reduce(Interval::hull).ok_or_else(empty)?;
        Ok(plane)
    }

    /// The values from the lower bound of a loop to its upper, or its estimate if those are unknown.
    fn range(&self, point: &mut Point, axis: usize) -> Result<Option<Interval>, Unnamed> {
        let Some((it, dimension)) = self.loops[axis] else { return Ok(Some(Interval::point(0))) };
        match point.int(dimension.lower).and_then(|lo| Ok((lo, point.int(dimension.upper)?))) {
            Ok((lower, upper)) => Ok((lower < upper).then(|| Interval::new(lower, upper - 1))),
            Err(unknown) => boxes::estimate(it).map(Some).ok_or(unknown),
        }
    }

    /// Moves to the iteration that `value` falls in, and says whether there is one.
    fn enter(&self, point: &mut Point, axis: usize, value: i128) -> Result<bool, Unnamed> {
        let (Some((_, dimension)), range) = (self.loops[axis], self.range(point, axis)?) else {
            return Ok(true);
        };
        let Some(range) = range.filter(|range| range.contains(value)) else { return Ok(false) };
        let step = point.int(dimension.step).unwrap_or(1);
        point.set(dimension.index, value - (value - range.lo) % step);
        Ok(true)
    }

    fn boxes(
        &self,
        point: &mut Point,
        boxes: &Boxes,
        options: &Options,
    ) -> Result<Vec<Patch>, Undrawable> {
        let Some(plan) = boxes::plan(boxes, usize::MAX, options.index_bits(boxes.op)) else {
            return Err(Undrawable::Other("lowering would drop its boxes".into()));
        };
        let mut plane = Vec::new();
        for &it in &plan.band {
            let axis =
                self.loops.iter().position(|axis| axis.is_some_and(|(other, _)| other == it));
            let index = point.reader.dimension(it).expect("the plan has read the loop").index;
            plane.push(match axis {
                Some(axis) => self.ranges[axis],
                None if boxes.indices.contains(&it.index()) => Interval::point(point.int(index)?),
                None => point.reader.graph.interval(index),
            });
        }
        let (plane, is_reordered) = (Cuboid(plane), plan.schedule.is_reordered);
        let region = |(at, piece): (usize, &Cell)| {
            let part = piece.cuboid.intersect(&plane)?;
            let sides = [0, 1].map(|axis| {
                let level = plan
                    .band
                    .iter()
                    .position(|&it| self.loops[axis].is_some_and(|axis| axis.0 == it));
                level.map_or(self.ranges[axis], |level| part.0[level])
            });
            Some(Patch { sides, value: piece.value, turn: is_reordered.then_some(at + 1) })
        };
        Ok(plan.schedule.pieces.iter().enumerate().filter_map(region).collect())
    }

    fn samples(&self, point: &mut Point, fact: Op) -> Result<Vec<Patch>, Undrawable> {
        let unreadable = || Undrawable::Other("its facts cannot be read".into());
        let claims = claims(&mut point.reader, fact).ok_or_else(unreadable)?;
        let (inner, outer) = (self.inner, 1 - self.inner);
        let mut rows = Vec::new();
        for row in cells(self.ranges[outer]) {
            self.enter(point, outer, row.lo)?;
            let mut values = Vec::new();
            for cell in cells(self.ranges[inner]) {
                if self.enter(point, inner, cell.lo)? {
                    values.push((cell, truth(point, &claims)?));
                }
            }
            rows.push((row, Interval::runs(values)));
        }
        let regions = Interval::runs(rows).into_iter().flat_map(|(row, cells)| {
            cells.into_iter().map(move |(cell, value)| {
                let sides = if inner == 0 { [cell, row] } else { [row, cell] };
                Patch { sides, value, turn: None }
            })
        });
        Ok(regions.collect())
    }
}

/// For each fact in the chain that ends at `last`: where it knows the condition, and its value.
fn claims(reader: &mut Reader, last: Op) -> Option<Vec<[Id; 2]>> {
    let earlier = |along: &Along| Along::new(along.condition.definition()?);
    let claim = |along: Along| {
        let guard =
            along.guard.map_or(Some(reader.graph.bool(true)), |guard| reader.read(guard))?;
        if let Some(twin) = along.twin {
            return Some([guard, reader.read(twin)?]);
        }
        let (pattern, index) = (along.pattern(reader)?, reader.dimension(along.host()?)?.index);
        let graph = &mut reader.graph;
        let position = pattern.position(graph, index).ok()?;
        let is_known = pattern.holds(graph, position, |piece| piece.is_some());
        Some([
            graph.and(guard, is_known),
            pattern.holds(graph, position, |piece| piece == Some(true)),
        ])
    };
    std::iter::successors(Along::new(last), earlier).map(claim).collect()
}

fn truth(point: &mut Point, claims: &[[Id; 2]]) -> Result<Option<bool>, Unnamed> {
    for &[is_known, value] in claims {
        if point.int(is_known)? != 0 {
            return Ok(Some(point.int(value)? != 0));
        }
    }
    Ok(None)
}

/// Equal parts of `range`, each of which is drawn as its first point.
fn cells(range: Interval) -> impl Iterator<Item = Interval> {
    let length = range.hi - range.lo + 1;
    let count = length.min(MAX_SAMPLES);
    let edges = (0..=count).map(move |at| range.lo + length * at / count);
    edges.tuple_windows().map(|(lo, next)| Interval::new(lo, next - 1))
}
