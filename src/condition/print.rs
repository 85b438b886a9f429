//! Expressions as text, for people to read.
//!
//! The index of the loop at depth 2 is `i2`. Other variables are numbered as they first appear:
//! cursors `c0`, the rest `p0`. A long expression gets a name such as `t0` and a line of its own, so
//! the text grows with the graph and not with its paths. Casts that keep a value are left out.

use super::{Dependence, Graph, Id, Kind};
use crate::machine::{Operator, Scalar, ScalarType};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// An expression of more characters than this gets a name.
const LONGEST: usize = 32;

pub struct Printer<'a> {
    graph: &'a Graph,
    /// The text of each expression so far, and whether it needs brackets as an operand.
    texts: FxHashMap<Id, (String, bool)>,
    /// How many names there are with each letter.
    counts: FxHashMap<char, usize>,
    /// What each name stands for, as `t0 = ...`.
    pub definitions: Vec<String>,
}

impl<'a> Printer<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let (texts, counts) = Default::default();
        Self { graph, texts, counts, definitions: Vec::new() }
    }

    pub fn text(&mut self, root: Id) -> String {
        for id in self.graph.reachable([root], |id| !self.texts.contains_key(&id)) {
            let mut text = self.node(id);
            if text.0.len() > LONGEST {
                let name = self.name('t');
                self.definitions.push(format!("{name} = {}", text.0));
                text = (name, false);
            }
            self.texts.insert(id, text);
        }
        self.texts[&root].0.clone()
    }

    fn name(&mut self, letter: char) -> String {
        let count = self.counts.entry(letter).or_default();
        *count += 1;
        format!("{letter}{}", *count - 1)
    }

    fn node(&mut self, id: Id) -> (String, bool) {
        let (graph, node) = (self.graph, self.graph[id]);
        let operand = |id: &Id| match &self.texts[id] {
            (text, true) => format!("({text})"),
            (text, false) => text.clone(),
        };
        let call = |name: &str| {
            format!("{name}({})", node.operands().iter().map(|id| &self.texts[id].0).join(", "))
        };
        let text = match (node.kind, node.operands()) {
            (Kind::Constant(Scalar::Int(value)), _) if node.ty == ScalarType::BOOL => {
                (value != 0).to_string()
            }
            (Kind::Constant(Scalar::Int(value)), _) => value.to_string(),
            (Kind::Constant(value), _) => format!("{:?}", value.float()),
            (Kind::Variable(_), _) => match graph.dependence(id) {
                Dependence::CURSOR => self.name('c'),
                dependence if dependence.has_index() => format!("i{}", dependence.depth()),
                _ => self.name('p'),
            },
            (Kind::Search { .. }, _) => call("search"),
            (Kind::Apply(Operator::Extend), [a]) => return self.texts[a].clone(),
            (Kind::Apply(Operator::Truncate), [a]) if graph.interval(*a).fits(node.ty) => {
                return self.texts[a].clone();
            }
            (_, [a, _]) if graph.as_negation(id).is_some() => format!("!{}", operand(a)),
            (Kind::Apply(op), operands) => match symbol(op) {
                Some(symbol) => return (operands.iter().map(operand).join(symbol), true),
                None => call(&word(op)),
            },
        };
        (text, false)
    }
}

fn symbol(op: Operator) -> Option<&'static str> {
    Some(match op {
        Operator::Add | Operator::FAdd => " + ",
        Operator::Sub | Operator::FSub => " - ",
        Operator::Mul | Operator::FMul => " * ",
        Operator::Div | Operator::FDiv => " / ",
        Operator::Mod => " mod ",
        Operator::And => " & ",
        Operator::Or => " | ",
        Operator::Xor => " ^ ",
        Operator::Eq => " == ",
        Operator::Lt => " < ",
        _ => return None,
    })
}

fn word(op: Operator) -> String {
    let Operator::FCompare(it) = op else { return format!("{op:?}").to_lowercase() };
    let outcomes = [(it.less, '<'), (it.greater, '>'), (it.equal, '='), (it.unordered, '?')];
    let signs: String =
        outcomes.into_iter().filter_map(|(holds, sign)| holds.then_some(sign)).collect();
    format!("fcompare{signs}")
}
