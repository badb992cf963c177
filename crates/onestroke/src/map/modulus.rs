//! A modulus, with the powers of two told apart.

use core::fmt;

use num_bigint::{BigInt, BigUint, Sign};

use super::convert::shown;
use super::limits::{MAX_MODULUS_BITS, check_width};
use crate::Error;
use crate::error::out_of_range;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Modulus {
    /// 2^w, for this w.
    Width(u32),
    /// No power of two.
    Other(BigUint),
}

impl Modulus {
    /// Checks the limits.
    pub(crate) fn new(value: &BigInt) -> Result<Self, Error> {
        if value.sign() != Sign::Plus || value.bits() < 2 {
            return Err(out_of_range!("the modulus must be 2 or more, not {}", shown(value)));
        }
        match Self::of(value.magnitude().clone()) {
            Self::Width(width) => Self::of_width(width),
            _ if value.bits() > MAX_MODULUS_BITS => Err(out_of_range!(
                "a modulus that is no power of two must be below 2^{MAX_MODULUS_BITS}"
            )),
            other => Ok(other),
        }
    }

    pub(crate) fn of_width(width: u32) -> Result<Self, Error> {
        check_width(width).map(|()| Self::Width(width))
    }

    /// The value must be positive.
    pub(crate) fn of(value: BigUint) -> Self {
        match value.count_ones() {
            1 => Self::Width(u32::try_from(value.bits() - 1).unwrap_or(u32::MAX)),
            _ => Self::Other(value),
        }
    }

    pub(crate) fn value(&self) -> BigUint {
        match self {
            Self::Width(width) => BigUint::from(1u8) << width,
            Self::Other(value) => value.clone(),
        }
    }

    /// The number of bits that hold a state.
    pub(crate) fn width(&self) -> u32 {
        match self {
            Self::Width(width) => *width,
            Self::Other(value) => value.bits() as u32,
        }
    }

    pub(crate) fn is_binary(&self) -> bool {
        matches!(self, Self::Width(_))
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Width(width) => write!(f, "2^{width}"),
            Self::Other(value) => value.fmt(f),
        }
    }
}
