//! Runs a call of a nest on its tree, to reject any input on which it is undefined.
//!
//! That lets the generator be bold with `nsw`, divisors and subscripts.

use crate::{
    program::{
        Access, Action, Buffer, Call, Expr, Loop, Nest, Node, RESULT, SIDE, Statement, Variable,
    },
    scalar::{Type, Undefined, Value, floats_compare},
};
use std::collections::HashMap;

const MAX_ITERATIONS: usize = 3000;
const CELLS: usize = SIDE * SIDE;

type Outcome<T = ()> = Result<T, Undefined>;

pub struct Machine<'a> {
    call: &'a Call,
    variables: Vec<Value>,
    /// The three buffers, end to end.
    memory: Vec<Value>,
    /// Each cell that was touched, and whether it was written.
    touched: Vec<(usize, bool)>,
    pub iterations: usize,
    /// The values seen by the probes of each parameter.
    pub samples: Vec<Vec<u64>>,
    /// Whether an assertion failed. The run goes on, as it does under the judge.
    pub aborted: bool,
}

impl<'a> Machine<'a> {
    pub fn new(call: &'a Call) -> Self {
        let initial = |cell| Some(Type::I64.encode((cell % CELLS * 7919 % 37) as i128 - 8));
        Self {
            call,
            variables: vec![Some(1)],
            memory: (0..2 * CELLS).map(initial).chain([None; CELLS]).collect(),
            touched: Vec::new(),
            iterations: 0,
            samples: vec![Vec::new(); call.arguments.len()],
            aborted: false,
        }
    }

    /// What the nest returns.
    pub fn run(&mut self, nest: &Nest) -> Outcome<i64> {
        self.body(&nest.body)?;
        Ok(self.integer(&RESULT.into())? as i64)
    }

    fn body(&mut self, body: &[Statement]) -> Outcome {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Outcome {
        let Statement { action, operands, bodies } = statement;
        match *action {
            Action::Assign(variable) => {
                let value = self.value(&operands[0])?;
                self.set(variable, value);
            }
            Action::Store(access) => {
                let value = self.integer(&operands[2])?;
                let cell = self.cell(access, operands, true)?;
                self.memory[cell] = Some(value as u64);
            }
            Action::Observe => drop(self.integer(&operands[0])?),
            Action::Assert => self.aborted |= self.integer(&operands[0])? == 0,
            Action::If => {
                let fails = self.integer(&operands[0])? == 0;
                self.body(&bodies[usize::from(fails)])?;
            }
            Action::AffineIf { equality } => {
                let values = self.integers(operands)?;
                let fails = values.iter().any(|&value| value < 0 || equality && value > 0);
                self.body(&bodies[usize::from(fails)])?;
            }
            Action::Switch { first } => {
                // Upstream lowers the switch on 32 bits.
                let value = i32::try_from(self.integer(&operands[0])?).or(Err(Undefined))?;
                let case = usize::try_from(i64::from(value) - first).unwrap_or(usize::MAX);
                self.body(&bodies[case.min(bodies.len() - 1)])?;
            }
            Action::Loop(kind, ref indices) => self.repeat(kind, indices, operands, &bodies[0])?,
            Action::While => loop {
                self.body(&bodies[0])?;
                if self.integer(&operands[0])? == 0 {
                    break;
                }
                self.iterations += 1;
                if self.iterations > MAX_ITERATIONS {
                    return Err(Undefined);
                }
                self.body(&bodies[1])?;
            },
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        kind: Loop,
        indices: &[Variable],
        bounds: &[Expr],
        body: &[Statement],
    ) -> Outcome {
        let mut points = vec![Vec::new()];
        for bounds in bounds.chunks(3) {
            let range = self.range(bounds, kind != Loop::UnsignedFor)?;
            points = itertools::iproduct!(points, range)
                .map(|(point, index)| [point, vec![index]].concat())
                .collect();
        }
        self.iterations += points.len();
        if self.iterations > MAX_ITERATIONS {
            return Err(Undefined);
        }
        let mut owners = HashMap::new();
        for (iteration, point) in points.into_iter().enumerate() {
            for (&index, value) in indices.iter().zip(point) {
                self.set(index, Some(value));
            }
            if kind.is_parallel() {
                self.parallel_iteration(body, iteration, &mut owners)?;
            } else {
                self.body(body)?;
            }
        }
        Ok(())
    }

    /// `owners` has the first iteration to touch each cell, and whether any wrote it.
    fn parallel_iteration(
        &mut self,
        body: &[Statement],
        iteration: usize,
        owners: &mut HashMap<usize, (usize, bool)>,
    ) -> Outcome {
        let (total, start) = (self.integer(&RESULT.into())?, self.touched.len());
        self.set(RESULT, Some(0));
        self.body(body)?;
        let total = total + self.integer(&RESULT.into())?;
        self.set(RESULT, Some(total as u64));
        for &(cell, writes) in &self.touched[start..] {
            let (owner, written) = owners.entry(cell).or_insert((iteration, writes));
            *written |= writes;
            if *written && *owner != iteration {
                return Err(Undefined);
            }
        }
        Ok(())
    }

    /// The step must be positive, and the last increment must not wrap.
    fn range(&mut self, bounds: &[Expr], signed: bool) -> Outcome<Vec<u64>> {
        let ty = bounds[0].ty;
        let mut bound =
            |at: usize| Ok(ty.decode(self.value(&bounds[at])?.ok_or(Undefined)?, signed));
        let (mut index, upper, step) = (bound(0)?, bound(1)?, self.integer(&bounds[2])?);
        if step <= 0 || (upper - index) / step > MAX_ITERATIONS as i128 {
            return Err(Undefined);
        }
        let mut range = Vec::new();
        while index < upper {
            range.push(ty.encode(index));
            index += step;
        }
        ty.exact(index, signed).map(|_| range).ok_or(Undefined)
    }

    fn set(&mut self, variable: Variable, value: Value) {
        self.variables.resize(self.variables.len().max(variable.id + 1), None);
        self.variables[variable.id] = value;
    }

    fn cell(&mut self, access: Access, subscripts: &[Expr], writes: bool) -> Outcome<usize> {
        let buffer = match access.buffer {
            Buffer::B if self.call.aliased => Buffer::A,
            other => other,
        };
        let mut cell = buffer as usize;
        for subscript in &subscripts[..2] {
            let at = usize::try_from(self.integer(subscript)?).ok().filter(|&at| at < SIDE);
            cell = cell * SIDE + at.ok_or(Undefined)?;
        }
        self.touched.push((cell, writes));
        Ok(cell)
    }

    /// The signed value of an expression that must not be poison.
    fn integer(&mut self, expr: &Expr) -> Outcome<i128> {
        Ok(expr.ty.decode(self.value(expr)?.ok_or(Undefined)?, true))
    }

    fn integers(&mut self, exprs: &[Expr]) -> Outcome<Vec<i128>> {
        exprs.iter().map(|expr| self.integer(expr)).collect()
    }

    fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        let (ty, operands) = (expr.ty, &expr.operands[..]);
        Ok(match expr.node {
            Node::Constant(value) => Some(value),
            Node::Parameter(number) => Some(self.call.arguments[number]),
            Node::Variable(id) => self.variables.get(id).copied().flatten(),
            Node::Int(op, how) => {
                op.apply(how, ty, self.value(&operands[0])?, self.value(&operands[1])?)?
            }
            Node::Abs => self.value(&operands[0])?.map(|a| ty.encode(ty.decode(a, true).abs())),
            Node::Float(op) => self.pair(operands)?.map(|(a, b)| op.apply(ty, a, b)),
            Node::Fma => self.pair(operands)?.zip(self.value(&operands[2])?).map(|((a, b), c)| {
                let [a, b, c] = [a, b, c].map(f64::from_bits);
                let single = (a as f32).mul_add(b as f32, c as f32);
                ty.round(if ty == Type::F32 { single.into() } else { a.mul_add(b, c) })
            }),
            Node::Compare(predicate, _) => {
                self.pair(operands)?.map(|(a, b)| predicate.holds(operands[0].ty, a, b).into())
            }
            Node::CompareFloats(outcomes) => {
                self.pair(operands)?.map(|(a, b)| floats_compare(outcomes, a, b).into())
            }
            Node::Cast { signed } => {
                self.value(&operands[0])?.and_then(|a| operands[0].ty.cast(a, ty, signed))
            }
            Node::Select => {
                let choices = [self.value(&operands[2])?, self.value(&operands[1])?];
                self.value(&operands[0])?.and_then(|holds| choices[holds as usize])
            }
            Node::If => {
                let fails = self.integer(&operands[0])? == 0;
                self.value(&operands[1 + usize::from(fails)])?
            }
            Node::Load(access) => {
                let cell = self.cell(access, operands, false)?;
                self.memory[cell]
            }
            Node::Affine { least } => {
                let values = self.integers(operands)?.into_iter();
                if least { values.min() } else { values.max() }.map(|value| ty.encode(value))
            }
            Node::Probe(parameter) => {
                let value = self.value(&operands[0])?;
                self.samples[parameter].extend(value);
                value
            }
        })
    }

    /// The values of two operands, or of a single one twice.
    fn pair(&mut self, operands: &[Expr]) -> Outcome<Option<(u64, u64)>> {
        let first = self.value(&operands[0])?;
        let second = operands.get(1).map_or(Ok(first), |second| self.value(second))?;
        Ok(first.zip(second))
    }
}
