//! An expression in one variable, with its constant parts already worked out.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::Span;

pub(crate) enum Node {
    Constant(BigInt),
    Variable,
    Sum(Vec<Node>),
    Product(Vec<Node>),
    Power(Box<Node>, BigUint),
    /// Under a modulus, a mask or a cast.
    Wrapped(Box<Node>, Wrap),
}

pub(crate) struct Wrap {
    pub(super) bits: u32,
    pub(super) signed: bool,
    pub(super) span: Span,
}

impl Node {
    pub(super) fn from_coefficients(coefficients: &[u64]) -> Self {
        let term = |(j, &a): (usize, &u64)| {
            let power = Self::Power(Self::Variable.into(), j.into());
            Self::Product(vec![Self::Constant(a.into()), power])
        };
        Self::Sum(coefficients.iter().enumerate().map(term).collect())
    }

    /// Works out a wrapped constant that has become an operand. Until then its modulus might have
    /// been the width of a constant polynomial.
    pub(super) fn settle(self) -> Self {
        let Self::Wrapped(inner, wrap) = self else { return self };
        match inner.settle() {
            Self::Constant(value) => {
                let modulus = BigInt::from(1) << wrap.bits;
                let offset = if wrap.signed { &modulus >> 1 } else { BigInt::ZERO };
                Self::Constant(((value + &offset) & (modulus - 1)) - offset)
            }
            inner => Self::Wrapped(inner.into(), wrap),
        }
    }

    pub(super) fn negated(self) -> Self {
        match self.settle() {
            Self::Constant(value) => Self::Constant(-value),
            node => Self::Product(vec![Self::Constant((-1).into()), node]),
        }
    }

    /// The degree if no terms cancel; it saturates.
    pub(super) fn degree(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Variable => 1,
            Self::Sum(terms) => terms.iter().map(Self::degree).max().unwrap_or(0),
            Self::Product(factors) => {
                factors.iter().map(Self::degree).fold(0, usize::saturating_add)
            }
            Self::Power(base, n) => {
                base.degree().max(1).saturating_mul(n.try_into().unwrap_or(usize::MAX))
            }
            Self::Wrapped(inner, _) => inner.degree(),
        }
    }

    /// A modulus that loses bits below `width`. Wider ones change nothing.
    pub(super) fn narrow_part(&self, width: u32) -> Option<&Wrap> {
        match self {
            Self::Constant(_) | Self::Variable => None,
            Self::Sum(parts) | Self::Product(parts) => {
                parts.iter().find_map(|part| part.narrow_part(width))
            }
            Self::Wrapped(_, wrap) if wrap.bits < width => Some(wrap),
            Self::Power(inner, _) | Self::Wrapped(inner, _) => inner.narrow_part(width),
        }
    }
}
