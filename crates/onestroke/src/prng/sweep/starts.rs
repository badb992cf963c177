//! The states that a sweep tries, each known by its index.

use num_bigint::BigUint;

use crate::Error;
use crate::map::ring::{Plain, Ring, Small};

/// The state of an index, if it has one.
pub(in crate::prng) type StateAt<'a> = dyn Fn(u64) -> Result<Option<BigUint>, Error> + Sync + 'a;

/// A sweep counts in a word, and far fewer than this are within the limit on work.
const MOST_STARTS: u64 = 1 << 62;

pub(in crate::prng) enum Starts<'a> {
    /// `first`, `first + stride`, … in a ring.
    Progression { ring: Small, first: u64, stride: u64, count: u64 },
    /// Runs of `len` successive states. Only the first of each is asked for, at `cost`.
    Orbits { state_at: &'a StateAt<'a>, len: u64, count: u64, cost: f64 },
}

impl Starts<'_> {
    /// Every state, unless there are far too many.
    pub(in crate::prng) fn all(modulus: &BigUint) -> Option<Self> {
        Self::progression(modulus, &BigUint::ZERO, &1u8.into(), modulus)
    }

    pub(in crate::prng) fn progression(
        modulus: &BigUint,
        first: &BigUint,
        stride: &BigUint,
        count: &BigUint,
    ) -> Option<Self> {
        let (ring, count) =
            (Small::fits(modulus).then(|| Small::new(modulus))?, Self::counted(count)?);
        Some(Self::Progression { first: ring.of(first), stride: ring.of(stride), ring, count })
    }

    pub(in crate::prng) fn counted(count: &BigUint) -> Option<u64> {
        u64::try_from(count).ok().filter(|&count| count <= MOST_STARTS)
    }

    pub(super) fn count(&self) -> u64 {
        match *self {
            Self::Progression { count, .. } | Self::Orbits { count, .. } => count,
        }
    }

    pub(in crate::prng) fn state(&self, index: u64) -> Result<Option<BigUint>, Error> {
        match self {
            Self::Progression { ring, first, stride, .. } => {
                Ok(Some(ring.mul_add(stride, &index, first).into()))
            }
            Self::Orbits { state_at, .. } => state_at(index),
        }
    }
}
