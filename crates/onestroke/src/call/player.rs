//! Calls made from a state, exactly, and on words where they fit.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::compiled::{Call, Registers};
use super::node::{IntegerOp, Op, Operand, Precision};
use super::quotient::quotient;
use crate::map::Shared;
use crate::map::ring::{Plain, Ring, Small, low_word};

/// A call that has no accepted result in this many tries is taken to have none. The least share
/// that may be accepted is 2^−10, so chance alone gets this far less than once in e^64.
pub(crate) const MOST_REDRAWS: u32 = 1 << 16;

/// A map, ready to take one step at a time.
#[derive(Clone)]
pub(crate) struct Stepper {
    pub(crate) map: Shared,
    /// The ring and the terms, if a state fits a word.
    word: Option<(Small, Vec<u64>)>,
}

impl Stepper {
    pub(crate) fn new(map: Shared) -> Self {
        let modulus = map.modulus().value();
        let on_words = || (Small::new(&modulus), map.terms().iter().map(low_word).collect());
        Self { word: Small::fits(&modulus).then(on_words), map }
    }

    /// # Panics
    ///
    /// If a state does not fit a word.
    #[inline]
    pub(crate) fn step_word(&self, state: u64) -> u64 {
        let (ring, terms) = self.word.as_ref().expect("a state fits a word");
        ring.horner(terms, &state)
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: &mut BigUint) {
        *state = match self.word {
            Some(_) => self.step_word(low_word(state)).into(),
            None => self.step_wide(core::mem::take(state)),
        };
    }

    fn step_wide(&self, state: BigUint) -> BigUint {
        self.map.eval(&state.into()).expect("a state fits its modulus")
    }
}

impl fmt::Debug for Stepper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stepper").finish_non_exhaustive()
    }
}

/// A call's result. True and false are 1 and 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number {
    Word(i128),
    Wide(BigInt),
    Real(f64),
}

impl Number {
    pub(crate) fn word(&self) -> Option<i128> {
        match self {
            Self::Word(word) => Some(*word),
            Self::Wide(wide) => wide.to_i128(),
            Self::Real(_) => None,
        }
    }
}

/// The type that holds a call's integers.
trait Register: Operand + Signed + FromPrimitive + Default + From<bool> {
    fn constant(value: &BigInt, word: i128) -> Self;
    fn of_state(state: &BigUint) -> Self;
    fn combine(op: IntegerOp, a: &Self, b: &Self) -> Self;
    fn nearest_real(&self, precision: Precision) -> f64;
    /// The divisor is positive.
    fn over(&self, divisor: &Self) -> f64;
    fn into_number(self) -> Number;
}

impl Register for i64 {
    #[inline]
    fn constant(_: &BigInt, word: i128) -> Self {
        word as Self
    }

    #[inline]
    fn of_state(state: &BigUint) -> Self {
        low_word(state).cast_signed()
    }

    /// A division of 32 bits takes a fraction of the time of a wider one.
    #[inline(always)]
    fn combine(op: IntegerOp, &a: &Self, &b: &Self) -> Self {
        match op {
            IntegerOp::Modulo if (a | b) >> 32 == 0 => (a as u32 % b as u32).into(),
            IntegerOp::FloorDivide if (a | b) >> 32 == 0 => (a as u32 / b as u32).into(),
            _ => op.apply(a, b),
        }
    }

    #[inline]
    fn nearest_real(&self, precision: Precision) -> f64 {
        i128::from(*self).nearest_real(precision)
    }

    #[inline]
    fn over(&self, &divisor: &Self) -> f64 {
        i128::from(*self).over(&divisor.into())
    }

    fn into_number(self) -> Number {
        Number::Word(self.into())
    }
}

impl Register for i128 {
    #[inline]
    fn constant(_: &BigInt, word: i128) -> Self {
        word
    }

    #[inline]
    fn of_state(state: &BigUint) -> Self {
        state.to_i128().unwrap_or(0)
    }

    #[inline(always)]
    fn combine(op: IntegerOp, &a: &Self, &b: &Self) -> Self {
        match (op, i64::try_from(a), i64::try_from(b)) {
            (IntegerOp::Modulo | IntegerOp::FloorDivide, Ok(a @ 0..), Ok(b)) => {
                i64::combine(op, &a, &b).into()
            }
            _ => op.apply(a, b),
        }
    }

    #[inline]
    fn nearest_real(&self, precision: Precision) -> f64 {
        match (i64::try_from(*self), precision) {
            (Ok(narrow), Precision::Single) => (narrow as f32).into(),
            (Ok(narrow), Precision::Double) => narrow as f64,
            (Err(_), Precision::Single) => (*self as f32).into(),
            (Err(_), Precision::Double) => *self as f64,
        }
    }

    #[inline]
    fn over(&self, divisor: &Self) -> f64 {
        // Either nothing is rounded before the division, or the division rounds nothing.
        if (self.abs() | divisor) >> f64::MANTISSA_DIGITS == 0 || divisor.count_ones() == 1 {
            return self.nearest_real(Precision::Double) / divisor.nearest_real(Precision::Double);
        }
        BigInt::from(*self).over(&(*divisor).into())
    }

    fn into_number(self) -> Number {
        Number::Word(self)
    }
}

impl Register for BigInt {
    fn constant(value: &BigInt, _: i128) -> Self {
        value.clone()
    }

    fn of_state(state: &BigUint) -> Self {
        state.clone().into()
    }

    fn combine(op: IntegerOp, a: &Self, b: &Self) -> Self {
        op.apply(a.clone(), b.clone())
    }

    fn nearest_real(&self, precision: Precision) -> f64 {
        quotient(self, &1u8.into(), precision)
    }

    fn over(&self, divisor: &Self) -> f64 {
        quotient(self, divisor.magnitude(), Precision::Double)
    }

    fn into_number(self) -> Number {
        Number::Wide(self)
    }
}

/// A state, and room for the values of a call's nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Player {
    pub(crate) state: BigUint,
    words: Vec<i64>,
    long_words: Vec<i128>,
    wides: Vec<BigInt>,
    reals: Vec<f64>,
}

impl Player {
    pub(crate) fn at(state: BigUint) -> Self {
        Self { state, ..Self::default() }
    }

    /// Makes a call, and moves the state on. `None` if no result is accepted.
    #[inline]
    pub(crate) fn call(&mut self, stepper: &Stepper, call: &Call) -> Option<Number> {
        match call.registers {
            Registers::I64 if call.accepted.is_empty() => {
                Some(evaluate(call, stepper, &mut self.state, &mut self.words, &mut self.reals))
            }
            _ => self.call_until_accepted(stepper, call),
        }
    }

    fn call_until_accepted(&mut self, stepper: &Stepper, call: &Call) -> Option<Number> {
        let Self { state, words, long_words, wides, reals } = self;
        for _ in 0..MOST_REDRAWS {
            let number = match call.registers {
                Registers::I64 => evaluate(call, stepper, state, words, reals),
                Registers::I128 => evaluate(call, stepper, state, long_words, reals),
                Registers::Big => evaluate(call, stepper, state, wides, reals),
            };
            let is_accepted = |word| call.accepted.iter().any(|interval| interval.contains(&word));
            if call.accepted.is_empty() || number.word().is_some_and(is_accepted) {
                return Some(number);
            }
        }
        None
    }
}

/// Works out each node in turn, into `integers` or `reals` by its type.
#[inline]
fn evaluate<N: Register>(
    call: &Call,
    stepper: &Stepper,
    state: &mut BigUint,
    integers: &mut Vec<N>,
    reals: &mut Vec<f64>,
) -> Number {
    let nodes = &call.nodes;
    if integers.len() < nodes.len() {
        integers.resize(nodes.len(), N::default());
        reals.resize(nodes.len().max(reals.len()), 0.0);
    }
    let (integers, reals) = (&mut integers[..nodes.len()], &mut reals[..nodes.len()]);
    for (id, node) in nodes.iter().enumerate() {
        match node.op {
            Op::Integer { ref value, word } => integers[id] = N::constant(value, word),
            Op::Real(value) => reals[id] = value,
            Op::State { .. } => integers[id] = N::of_state(state),
            Op::Draw { kept, guard, .. } => {
                let mut steps_again = guard.is_none_or(|guard| !integers[guard].is_zero());
                while steps_again {
                    stepper.step(state);
                    steps_again = kept.is_some_and(|kept| !kept.contains(low_word(state)));
                }
                integers[id] = N::of_state(state);
            }
            Op::Integers(op, a, b) => integers[id] = N::combine(op, &integers[a], &integers[b]),
            Op::Abs(a) => integers[id] = integers[a].abs(),
            Op::Reals(op, precision, a, b) => reals[id] = op.apply(precision, reals[a], reals[b]),
            Op::Function(function, precision, a) => reals[id] = function.apply(precision, reals[a]),
            Op::ToReal(precision, a) => reals[id] = integers[a].nearest_real(precision),
            Op::Quotient(a, b) => reals[id] = integers[a].over(&integers[b]),
            Op::Truncate(a) => integers[id] = N::from_f64(reals[a]).unwrap_or_default(),
            Op::Compare(test, a, b) if nodes[a].is_real() => {
                integers[id] = test.apply(&reals[a], &reals[b]).into()
            }
            Op::Compare(test, a, b) => integers[id] = test.apply(&integers[a], &integers[b]).into(),
            Op::Choose { condition, then, otherwise } => {
                let chosen = if integers[condition].is_zero() { otherwise } else { then };
                (integers[id], reals[id]) = (integers[chosen].clone(), reals[chosen]);
            }
            Op::Hinted { value, .. } => {
                (integers[id], reals[id]) = (integers[value].clone(), reals[value])
            }
        }
    }
    match call.root().is_real() {
        true => Number::Real(reals[call.result]),
        false => integers[call.result].clone().into_number(),
    }
}
