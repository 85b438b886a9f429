//! Generates a nest from a seed.
//!
//! Each nest has one [`Shape`] of loops and one [`Theme`] for most of its tests, so that a
//! feature is not always hidden behind another that stops the splitter.

mod arguments;
mod body;
mod exits;
mod expression;
mod jumps;
mod loops;

use crate::{
    program::{Expr, Nest, Node, Parameter, Statement, Variable},
    scalar::{Spelling, Type},
};
use arguments::Domain;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `scf.for` over any type and range, with a carried hash.
    Sequential,
    /// The same, around short loops, which may be clipped.
    Window,
    Affine,
    /// Rectangular loops that carry nothing but dependences through memory.
    Stencil,
    Parallel,
    /// `scf.while` that count, in several ways, and may leave early.
    Exits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Linear,
    Many,
    Polynomial,
    Float,
    Periodic,
    Quotient,
    Clamp,
    Cast,
    Counter,
    Loaded,
    Guarded,
    /// Carried values that move steadily, and now and then jump.
    Jumps,
    /// Rows and columns of a flat index, and its bits.
    Rows,
}

/// The shape and the theme of a seed, in words.
pub fn kinds(seed: u64) -> [String; 2] {
    let Generator { shape, theme, .. } = Generator::new(Rng::with_seed(seed));
    [format!("loops: {shape:?}"), format!("tests: {theme:?}")].map(|kind| kind.to_lowercase())
}

pub fn nest(seed: u64) -> Nest {
    let mut generator = Generator::new(Rng::with_seed(seed));
    let (shape, theme) = (generator.shape, generator.theme);
    loop {
        let loops = generator.loops();
        let Generator { mut rng, parameters, domains, prelude, .. } = generator;
        let mut nest = Nest { parameters, body: [prelude, loops].concat(), calls: Vec::new() };
        if arguments::add_calls(&mut nest, &domains, &mut rng) {
            return nest;
        }
        generator = Generator { shape, theme, ..Generator::new(rng) };
    }
}

/// An index that is in scope.
#[derive(Clone, Copy)]
struct Index {
    variable: Variable,
    /// A parameter whose value is near the start of the range.
    origin: usize,
    signed: bool,
    /// Whether affine operations may use it.
    affine: bool,
}

struct Generator {
    rng: Rng,
    shape: Shape,
    theme: Theme,
    /// The usual type of indices and of tests.
    ty: Type,
    /// The usual spelling of arithmetic.
    spelling: Spelling,
    /// The percentage of parameters that are constant.
    constants: u32,
    /// Whether the indices stay within the buffers, and the effects are stores.
    dense: bool,
    /// Whether a test may abort.
    asserts: bool,
    parameters: Vec<Parameter>,
    domains: Vec<Domain>,
    variables: usize,
    indices: Vec<Index>,
    counters: Vec<Variable>,
    /// A flag that makes every `scf.while` around end, once it is set.
    stop: Option<Variable>,
    /// The width of the rows of a flat index.
    width: Option<Expr>,
    /// What runs before the loops.
    prelude: Vec<Statement>,
}

fn weighted<T: Copy>(rng: &mut Rng, choices: &[(u32, T)]) -> T {
    let mut left = rng.u32(..choices.iter().map(|choice| choice.0).sum::<u32>());
    for &(weight, choice) in choices {
        if left < weight {
            return choice;
        }
        left -= weight;
    }
    unreachable!("the draw is below the sum of the weights")
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

impl Generator {
    fn new(mut rng: Rng) -> Self {
        use {Shape::*, Spelling::*, Type::*};
        let shapes = [
            (9, Sequential),
            (2, Window),
            (3, Shape::Affine),
            (3, Stencil),
            (3, Parallel),
            (6, Exits),
        ];
        let types = [(2, I8), (2, I16), (5, I32), (3, I64), (6, Type::Index)];
        Self {
            shape: weighted(&mut rng, &shapes),
            theme: Self::any_theme(&mut rng),
            ty: weighted(&mut rng, &types),
            spelling: weighted(&mut rng, &[(5, Arith), (3, Nsw), (1, Nuw), (2, Spelling::Index)]),
            constants: pick(&mut rng, &[15, 50, 50, 80, 100]),
            dense: false,
            asserts: chance(&mut rng, 10),
            parameters: Vec::new(),
            domains: Vec::new(),
            variables: 0,
            indices: Vec::new(),
            counters: Vec::new(),
            stop: None,
            width: None,
            prelude: Vec::new(),
            rng,
        }
    }

    fn any_theme(rng: &mut Rng) -> Theme {
        use Theme::*;
        let themes = [
            Linear, Linear, Linear, Many, Polynomial, Polynomial, Float, Float, Periodic, Quotient,
            Clamp, Cast, Counter, Loaded, Guarded, Jumps, Jumps, Jumps, Rows,
        ];
        pick(rng, &themes)
    }

    fn chance(&mut self, percent: u32) -> bool {
        chance(&mut self.rng, percent)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        pick(&mut self.rng, choices)
    }

    fn variable(&mut self, ty: Type) -> Variable {
        self.variables += 1;
        Variable { id: self.variables, ty }
    }

    fn declare(&mut self, ty: Type, domain: Domain, constant: bool) -> usize {
        self.parameters.push(Parameter { ty, constant });
        self.domains.push(domain);
        self.parameters.len() - 1
    }

    fn parameter(&self, number: usize) -> Expr {
        Expr::new(self.parameters[number].ty, Node::Parameter(number), [])
    }

    /// A constant or an argument.
    fn input(&mut self, ty: Type, domain: Domain) -> Expr {
        let constant = self.chance(self.constants);
        let number = self.declare(ty, domain, constant);
        self.parameter(number)
    }

    fn small(&mut self, ty: Type, least: i128, most: i128) -> Expr {
        Expr::constant(ty, self.rng.i128(least..=most))
    }

    /// `subject`, and an input that tends to be among the values that it takes.
    fn with_threshold(&mut self, subject: Expr, otherwise: Domain) -> (Expr, Expr) {
        let threshold = self.input(subject.ty, otherwise);
        (Expr::new(subject.ty, Node::Probe(self.parameters.len() - 1), [subject]), threshold)
    }
}
