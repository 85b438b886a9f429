//! Chooses the calls of a nest: arguments near overflow, thresholds that the tests really cross,
//! and none on which the nest is undefined.

use super::{chance, pick};
use crate::{
    interpret::Machine,
    program::{Call, Nest},
    scalar::Type,
};
use fastrand::Rng;

const CALLS: usize = 8;
const ATTEMPTS: usize = 40;
/// The first call fixes the constants, so it must not be trivial.
const LEAST_ITERATIONS: usize = 6;

/// Where the values of a parameter come from.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    Between(i128, i128),
    /// Usually between the two, but sometimes at a limit of the type.
    Usually(i128, i128),
    /// An earlier parameter plus a number between the two.
    Near(usize, i128, i128),
    /// The end of a range that starts near an earlier parameter: at most this long, often empty.
    End(usize, i128),
}

/// Says whether it found enough calls.
pub fn add_calls(nest: &mut Nest, domains: &[Domain], rng: &mut Rng) -> bool {
    for _ in 0..ATTEMPTS {
        let mut call = draw_call(nest, domains, rng);
        tune(nest, &mut call, rng);
        let mut machine = Machine::new(&call);
        let least = if nest.calls.is_empty() { LEAST_ITERATIONS } else { 0 };
        if machine.run(nest).is_ok() && machine.iterations >= least {
            nest.calls.push(call);
        }
        if nest.calls.len() == CALLS {
            break;
        }
    }
    nest.calls.len() >= CALLS / 2
}

fn fixed(nest: &Nest, parameter: usize) -> Option<u64> {
    let first = nest.calls.first().filter(|_| nest.parameters[parameter].constant);
    first.map(|call| call.arguments[parameter])
}

fn draw_call(nest: &Nest, domains: &[Domain], rng: &mut Rng) -> Call {
    let extremes = pick(rng, &[0, 0, 10, 40]);
    let mut arguments: Vec<u64> = Vec::new();
    for (at, (parameter, &domain)) in nest.parameters.iter().zip(domains).enumerate() {
        let ty = parameter.ty;
        let earlier = |other: usize| nest.parameters[other].ty.decode(arguments[other], true);
        let drawn = match domain {
            Domain::Usually(..) if chance(rng, extremes) => extreme(ty, rng),
            Domain::Usually(least, most) if ty.is_float() => {
                let scale = pick(rng, &[1.0, 1.0, 0.5, 0.1, 1.0 / 3.0, 1e-3, 1e4]);
                ty.round(rng.i128(least..=most) as f64 * scale)
            }
            Domain::Between(least, most) | Domain::Usually(least, most) => {
                ty.encode(rng.i128(least..=most))
            }
            Domain::Near(other, least, most) => ty.encode(earlier(other) + rng.i128(least..=most)),
            Domain::End(start, most) => {
                let lengths = if chance(rng, 25) { -3..=2 } else { most / 3..=most };
                end(ty, earlier(start), rng.i128(lengths))
            }
        };
        arguments.push(fixed(nest, at).unwrap_or(drawn));
    }
    Call { arguments, aliased: chance(rng, 30) }
}

/// `start + length`, stopped at the signed or unsigned limit if it would only just pass it.
fn end(ty: Type, start: i128, length: i128) -> u64 {
    let limits = [(1 << (ty.bits() - 1)) - 1, -1];
    let passed =
        limits.into_iter().find(|limit| (start + length / 2..start + length).contains(limit));
    ty.encode(passed.unwrap_or(start + length))
}

fn extreme(ty: Type, rng: &mut Rng) -> u64 {
    if ty.is_float() {
        let magnitudes = [
            0.0,
            f64::NAN,
            f64::INFINITY,
            f64::MAX,
            3e38,
            1e19,
            2f64.powi(53),
            2f64.powi(24),
            1e-42,
            5e-324,
        ];
        return ty.round(pick(rng, &magnitudes) * pick(rng, &[1.0, 1.0, -1.0]));
    }
    let bits = ty.bits();
    let power = pick(rng, &[bits - 1, bits - 1, bits - 1, bits, bits / 2, bits / 3, 7, 24, 31, 53]);
    let distance = pick(rng, &[1, 1, 3, 40]);
    ty.encode(pick(rng, &[1, 1, -1]) * (1 << power.min(bits)) + rng.i128(-distance..=distance / 2))
}

/// Moves most thresholds to, or next to, a value that they are compared with.
fn tune(nest: &Nest, call: &mut Call, rng: &mut Rng) {
    let mut machine = Machine::new(call);
    // What was seen before any undefined behaviour still serves.
    let _ = machine.run(nest);
    for (at, samples) in machine.samples.into_iter().enumerate() {
        if samples.is_empty() || fixed(nest, at).is_some() || chance(rng, 20) {
            continue;
        }
        let (ty, sample) = (nest.parameters[at].ty, pick(rng, &samples));
        let offset = pick(rng, &[-1, 0, 0, 0, 1]);
        let (double, single) = (f64::from_bits(sample), f64::from_bits(sample) as f32);
        call.arguments[at] = match ty {
            Type::F32 => {
                ty.round(f32::from_bits(single.to_bits().wrapping_add_signed(offset)).into())
            }
            Type::F64 => double.to_bits().wrapping_add_signed(offset.into()),
            _ => ty.encode(i128::from(sample) + i128::from(offset)),
        };
    }
}
