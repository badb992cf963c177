//! The operations of a call, and what each does to its numbers.

use core::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::interval::Interval;
use crate::presets::model::{Hint, Kept};

/// A node's place in its call. Its operands come before it.
pub(crate) type Id = usize;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) bounds: Bounds,
}

/// A node's type, and ends that its value never passes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Bounds {
    Integers(Interval<BigInt>),
    Reals(Interval<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    /// `word` is the same number, if that fits.
    Integer {
        value: BigInt,
        word: i128,
    },
    Real(f64),
    /// The state as it stands, after this many of the call's draws.
    State {
        draws: u8,
    },
    /// The state after a step, and after more until it is one that is `kept`. The step is taken
    /// only if the `guard` is not 0. `ordinal` counts the call's draws from 1.
    Draw {
        ordinal: u8,
        kept: Option<Kept>,
        guard: Option<Id>,
    },
    Integers(IntegerOp, Id, Id),
    Abs(Id),
    Reals(RealOp, Precision, Id, Id),
    Function(RealFunction, Precision, Id),
    /// An integer as the nearest float.
    ToReal(Precision, Id),
    /// The nearest double to the quotient of two integers.
    Quotient(Id, Id),
    /// A float as an integer, toward 0.
    Truncate(Id),
    /// 1 or 0, for two integers or two floats.
    Compare(Test, Id, Id),
    /// The condition is 1 or 0.
    Choose {
        condition: Id,
        then: Id,
        otherwise: Id,
    },
    /// The value itself, with a way from it to a state.
    Hinted {
        hint: Hint,
        value: Id,
        state: Id,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntegerOp {
    Add,
    Multiply,
    /// A quotient that is rounded down, and its remainder, which has the divisor's sign.
    FloorDivide,
    Modulo,
    /// A quotient that is rounded toward 0, and its remainder, which has the dividend's sign.
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Least,
    Greatest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RealOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Least,
    Greatest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RealFunction {
    /// Only the rounding to the node's precision.
    Identity,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    /// The nearest whole number. Halves go away from 0 in C's `round`, up in Java's, and to the even
    /// neighbour in `rint`.
    RoundAway,
    RoundUp,
    RoundEven,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Less,
    Equal,
}

/// A float of either precision is held as a double.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Op {
    pub(super) fn operands_mut(&mut self) -> impl Iterator<Item = &mut Id> {
        let operands = match self {
            Self::Integer { .. } | Self::Real(_) | Self::State { .. } => [None, None, None],
            Self::Draw { guard, .. } => [guard.as_mut(), None, None],
            Self::Abs(a) | Self::Function(.., a) | Self::ToReal(_, a) | Self::Truncate(a) => {
                [Some(a), None, None]
            }
            Self::Integers(_, a, b)
            | Self::Reals(.., a, b)
            | Self::Quotient(a, b)
            | Self::Compare(_, a, b)
            | Self::Hinted { value: a, state: b, .. } => [Some(a), Some(b), None],
            Self::Choose { condition, then, otherwise } => {
                [Some(condition), Some(then), Some(otherwise)]
            }
        };
        operands.into_iter().flatten()
    }
}

impl Node {
    /// # Panics
    ///
    /// If it is a float. A call is typed when it is built, so its readers know.
    pub(crate) fn integers(&self) -> &Interval<BigInt> {
        match &self.bounds {
            Bounds::Integers(bounds) => bounds,
            Bounds::Reals(_) => unreachable!("a float was taken for an integer"),
        }
    }

    /// # Panics
    ///
    /// If it is an integer.
    pub(crate) fn reals(&self) -> Interval<f64> {
        match self.bounds {
            Bounds::Reals(bounds) => bounds,
            Bounds::Integers(_) => unreachable!("an integer was taken for a float"),
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        matches!(self.bounds, Bounds::Reals(_))
    }

    pub(crate) fn constant(&self) -> Option<&BigInt> {
        if let Op::Integer { value, .. } = &self.op { Some(value) } else { None }
    }

    pub(crate) fn real_constant(&self) -> Option<f64> {
        if let Op::Real(value) = self.op { Some(value) } else { None }
    }
}

/// What the operations need of an integer. The words and `BigInt` have it.
pub(crate) trait Operand:
    Integer
    + Clone
    + ToPrimitive
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
}

impl Operand for i64 {}
impl Operand for i128 {}
impl Operand for BigInt {}

impl IntegerOp {
    /// The builder has seen to it that no divisor is 0, and that every shift is in range.
    #[inline(always)]
    pub(crate) fn apply<N: Operand>(self, a: N, b: N) -> N {
        let count = |b: N| b.to_u32().unwrap_or(0);
        match self {
            Self::Add => a + b,
            Self::Multiply => a * b,
            Self::FloorDivide => a.div_floor(&b),
            Self::Modulo => a.mod_floor(&b),
            Self::Divide => a / b,
            Self::Remainder => a % b,
            Self::ShiftLeft => a << count(b),
            Self::ShiftRight => a >> count(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Least => a.min(b),
            Self::Greatest => a.max(b),
        }
    }
}

impl Precision {
    /// A double has over twice a float's bits, so to round the result of one operation twice, first
    /// to a double, does no harm.
    #[inline]
    pub(crate) fn round(self, value: f64) -> f64 {
        if self == Self::Single { (value as f32).into() } else { value }
    }
}

impl RealOp {
    #[inline]
    pub(crate) fn apply(self, precision: Precision, a: f64, b: f64) -> f64 {
        precision.round(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => libm::fmod(a, b),
            Self::Least => a.min(b),
            Self::Greatest => a.max(b),
        })
    }
}

impl RealFunction {
    #[inline]
    pub(crate) fn apply(self, precision: Precision, a: f64) -> f64 {
        precision.round(match self {
            Self::Identity => a,
            Self::Abs => a.abs(),
            Self::Sqrt => libm::sqrt(a),
            Self::Floor => libm::floor(a),
            Self::Ceil => libm::ceil(a),
            Self::Trunc => libm::trunc(a),
            Self::RoundAway => libm::round(a),
            Self::RoundUp => libm::floor(a) + f64::from(u8::from(a - libm::floor(a) >= 0.5)),
            Self::RoundEven => libm::rint(a),
        })
    }
}

impl Test {
    #[inline]
    pub(crate) fn apply<T: PartialOrd>(self, a: &T, b: &T) -> bool {
        if self == Self::Less { a < b } else { a == b }
    }
}
