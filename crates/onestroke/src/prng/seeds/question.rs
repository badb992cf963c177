//! A question about a range of seeds, and its answers.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::rule::Rule;
use crate::Error;
use crate::call::{Interval, Stepper};
use crate::prng::outcome::Setback;
use crate::prng::script::Event;
use crate::watch::Stopped;

/// A seed that explains some results. See [`RecoverOptions`](crate::front::RecoverOptions) for an
/// example.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Seeded {
    /// As it is in the range that was given, so it may be negative.
    pub seed: BigInt,
    /// The steps between seeding and the first call.
    pub steps: BigUint,
    /// The state after those steps, from which the first call started.
    pub state: BigUint,
}

#[derive(Clone)]
pub(in crate::prng) struct Question<'a> {
    pub(in crate::prng) stepper: &'a Stepper,
    pub(in crate::prng) events: &'a [Event],
    pub(in crate::prng) rule: &'a Rule,
    pub(in crate::prng) seeds: Interval<BigInt>,
    /// The steps between seeding and the first call. None is negative.
    pub(in crate::prng) skips: Interval<BigInt>,
    /// The answers that may be kept.
    pub(in crate::prng) most: usize,
}

impl Question<'_> {
    pub(super) fn seed_count(&self) -> f64 {
        self.seeds.count().to_f64().unwrap_or(f64::MAX)
    }

    pub(super) fn skip_count(&self) -> f64 {
        self.skips.count().to_f64().unwrap_or(f64::MAX)
    }
}

/// Why a question has no whole answer.
pub(in crate::prng) enum Refusal {
    /// There are more answers than may be kept. At least so many more results would leave one.
    TooMany {
        more_results: Option<usize>,
    },
    /// A sweep of 2^`most_bits` pairs of a seed and a number of steps would be within the limit.
    Beyond {
        most_bits: f64,
    },
    Other(Setback),
}

impl From<Setback> for Refusal {
    fn from(setback: Setback) -> Self {
        match setback {
            Setback::TooMany | Setback::ExpectsTooMany => Self::TooMany { more_results: None },
            other => Self::Other(other),
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Other(error.into())
    }
}

impl From<Stopped> for Refusal {
    fn from(stopped: Stopped) -> Self {
        Self::Other(stopped.into())
    }
}
