//! A call: how a program turns states into one result.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::FromPrimitive;

use super::real::Real;
use crate::Error;
use crate::map::ring::low_word;
use crate::map::{Map, Modulus};

/// What one call of a program gave. It prints as the program's own result does; a fraction as the
/// shortest decimal that reads back at its own precision.
///
/// See [`Prng`](crate::front::Prng) for an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(BigInt),
    /// A fraction of 53 bits.
    Double(f64),
    /// A fraction of 24 bits.
    Float(f32),
    /// `true` or `false`.
    Boolean(bool),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = |value: f64| if value == libm::floor(value) { ".0" } else { "" };
        match *self {
            Self::Integer(ref value) => value.fmt(f),
            Self::Double(value) => write!(f, "{value}{}", point(value)),
            Self::Float(value) => write!(f, "{value}{}", point(value.into())),
            Self::Boolean(value) => value.fmt(f),
        }
    }
}

/// The integer that a call starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// The state after one step.
    State,
    /// The first state below this bound: Java's `nextInt(n)` draws again until it has one.
    Below(u64),
    /// Java's two steps for a long, and for the 53 bits of a double.
    Long,
    Double,
    /// PCG's XSH-RR of the state before the step.
    Pcg32,
    /// PCG's RXS-M-XS of the state after it.
    OpenMc,
}

/// Each holds a positive number, except `Plus`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// A division that rounds down, as `>>` does.
    Floor(BigInt),
    /// The least residue, as a mask of low bits gives it.
    Mod(BigInt),
    /// C's and Java's `%` on a value that may be negative, which keeps its sign.
    Rem(BigInt),
    /// A mask with gaps.
    And(BigInt),
    Times(BigInt),
    Plus(BigInt),
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Integer,
    Boolean,
    Real(Real),
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) text: String,
    pub(crate) source: Source,
    /// Each with the least and greatest value that it is given.
    pub(crate) ops: Vec<(Op, [BigInt; 2])>,
    /// The least and greatest value after them.
    pub(crate) range: [BigInt; 2],
    pub(crate) form: Form,
}

pub(crate) fn two_to(exponent: u32) -> BigInt {
    BigInt::from(1) << exponent
}

impl Op {
    fn apply(&self, value: BigInt) -> BigInt {
        match self {
            Self::Floor(divisor) => value.div_floor(divisor),
            Self::Mod(modulus) => value.mod_floor(modulus),
            Self::Rem(modulus) => value % modulus,
            Self::And(mask) => value & mask,
            Self::Times(factor) => value * factor,
            Self::Plus(term) => value + term,
        }
    }
}

impl Call {
    pub(crate) fn new(source: Source, modulus: &Modulus) -> Self {
        let below = |end: BigInt| [BigInt::ZERO, end - 1];
        let range = match source {
            Source::State => below(modulus.value().into()),
            Source::Below(end) => below(end.into()),
            Source::Long => [i64::MIN.into(), i64::MAX.into()],
            Source::Double => below(two_to(53)),
            Source::Pcg32 => below(two_to(32)),
            Source::OpenMc => below(two_to(64)),
        };
        Self { text: String::new(), source, ops: Vec::new(), range, form: Form::Integer }
    }

    /// Goes on with an operation on integers, in its simplest form.
    pub(crate) fn then(mut self, op: Op) -> Self {
        let [low, high] = &self.range;
        let is_natural = low.sign() != Sign::Minus;
        let range = match &op {
            Op::Rem(n) if is_natural => return self.then(Op::Mod(n.clone())),
            // A remainder that changes nothing still says which bits matter, so it stays.
            Op::Mod(n) if is_natural && high < n => self.range.clone(),
            Op::Mod(n) => [BigInt::ZERO, n - 1],
            Op::Rem(n) => [1 - n, n - 1],
            Op::And(mask) => {
                let unit = two_to(mask.trailing_zeros().unwrap_or(0) as u32);
                let span: BigInt = mask / &unit + 1;
                if span.magnitude().count_ones() == 1 {
                    return self
                        .then(Op::Floor(unit.clone()))
                        .then(Op::Mod(span))
                        .then(Op::Times(unit));
                }
                [BigInt::ZERO, mask.clone()]
            }
            Op::Floor(k) | Op::Times(k) if k.bits() == 1 => return self,
            _ => self.range.clone().map(|end| op.apply(end)),
        };
        let given = core::mem::replace(&mut self.range, range);
        self.ops.push((op, given));
        self
    }

    pub(crate) fn shifted(self, bits: u32) -> Self {
        self.then(Op::Floor(two_to(bits)))
    }

    /// The low bits, read as a signed number.
    pub(crate) fn signed(self, bits: u32) -> Self {
        self.then(Op::Plus(two_to(bits - 1)))
            .then(Op::Mod(two_to(bits)))
            .then(Op::Plus(-two_to(bits - 1)))
    }

    pub(crate) fn over(self, divisor: BigUint, is_single: bool) -> Self {
        Self { form: Form::Real(Real { divisor, is_single, steps: Vec::new() }), ..self }
    }

    /// The steps that it takes, redraws aside.
    pub(crate) fn steps(&self) -> u8 {
        1 + u8::from(matches!(self.source, Source::Long | Source::Double))
    }

    /// The least of Java's states that makes it draw again.
    pub(crate) fn redrawn_from(&self) -> Option<u64> {
        if let Source::Below(end) = self.source { Some(end) } else { None }
    }

    pub(crate) fn redraw_chance(&self) -> f64 {
        self.redrawn_from().map_or(0.0, |end| 1.0 - end as f64 / (1u64 << 48) as f64)
    }

    pub(crate) fn is_scrambled(&self) -> bool {
        matches!(self.source, Source::Pcg32 | Source::OpenMc)
    }

    /// The low bits of a state that the result depends on, if not all do.
    pub(crate) fn bits_used(&self) -> Option<u64> {
        let exponent = |n: &BigInt| (n.magnitude().count_ones() == 1).then(|| n.bits() - 1);
        let mut dropped = 0;
        for (op, _) in self.ops.iter().filter(|_| self.source == Source::State) {
            match op {
                Op::Floor(divisor) => dropped += exponent(divisor)?,
                Op::Mod(modulus) => return Some(dropped + exponent(modulus)?),
                Op::And(mask) => return Some(dropped + mask.bits()),
                Op::Rem(_) => return None,
                Op::Times(_) | Op::Plus(_) => {}
            }
        }
        None
    }

    /// Makes the call from a state, which it moves on, and gives its last integer.
    pub(crate) fn integer(&self, f: &dyn Map, state: &mut BigUint) -> Result<BigInt, Error> {
        let before = low_word(state);
        let mut step = || -> Result<u64, Error> {
            *state = f.eval(&core::mem::take(state).into())?;
            Ok(low_word(state))
        };
        let mut x = step()?;
        let first: BigInt = match self.source {
            Source::State => state.clone().into(),
            Source::Below(end) => {
                while x >= end {
                    x = step()?;
                }
                x.into()
            }
            Source::Long => {
                // The second half is signed, so it may borrow from the first.
                let low = i64::from((step()? >> 16) as i32);
                ((x >> 16 << 32) as i64).wrapping_add(low).into()
            }
            Source::Double => (x >> 22 << 27 | step()? >> 21).into(),
            Source::Pcg32 => {
                (((before >> 18 ^ before) >> 27) as u32).rotate_right((before >> 59) as u32).into()
            }
            Source::OpenMc => {
                let word = (x >> ((x >> 59) + 5) ^ x).wrapping_mul(12_605_985_483_714_917_081);
                (word >> 43 ^ word).into()
            }
        };
        Ok(self.ops.iter().fold(first, |value, (op, _)| op.apply(value)))
    }

    /// The result that a last integer stands for.
    pub(crate) fn value(&self, integer: BigInt) -> Value {
        match &self.form {
            Form::Integer => Value::Integer(integer),
            Form::Boolean => Value::Boolean(integer.bits() > 0),
            Form::Real(real) if real.is_whole() => {
                Value::Integer(BigInt::from_f64(real.of(&integer)).unwrap_or_default())
            }
            Form::Real(real) if real.is_single => Value::Float(real.of(&integer) as f32),
            Form::Real(real) => Value::Double(real.of(&integer)),
        }
    }
}
