//! A run of states with an end.

use alloc::boxed::Box;
use core::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::limits::check_array_width;
use super::map::DynMap;
use super::polynomial::DynPolynomial;
use crate::map::{Plan, Run};
use crate::watch::Watch;
use crate::{Error, Period};

/// A run of states that is computed as it is read, in constant memory.
///
/// ```
/// use onestroke::front::{DynPolynomial, Watch};
///
/// let f = DynPolynomial::parse("4x^3 + x + 1", Some(4), Watch::SILENT)?;
/// let mut states = f.sequence(&0.into(), &2.into(), &4.into(), 6, Watch::SILENT)?;
/// assert_eq!(states.repeats_after(), Some(4));
/// assert_eq!(states.next_state(Watch::SILENT)?, Some(6u8.into()));
/// let mut rest = [0; 8];
/// assert_eq!(states.fill(&mut rest, Watch::SILENT)?, 5);
/// assert_eq!(rest[..5], [10, 14, 2, 6, 10]);
/// # Ok::<(), onestroke::Error>(())
/// ```
pub struct Sequence {
    source: Box<dyn Run>,
    width: u32,
    remaining: u128,
    repeats_after: Option<u128>,
}

impl DynMap {
    /// A run of states. See [`DynPolynomial::sequence`].
    pub fn sequence(
        &self,
        from: &BigInt,
        skip: &BigInt,
        stride: &BigInt,
        count: u128,
        watch: Watch<'_>,
    ) -> Result<Sequence, Error> {
        let (source, shape) = self.map.clone().run(&Plan { from, skip, stride, count }, watch)?;
        let distinct = match stride.bits() {
            0 => Some(1),
            _ => shape.and_then(|shape| distinct_states(&shape, stride.magnitude())),
        };
        let repeats_after = distinct.filter(|&distinct| distinct < count);
        Ok(Sequence { source, width: self.width(), remaining: count, repeats_after })
    }
}

impl DynPolynomial {
    /// `count` states, `stride` steps apart, of which the first is `skip` steps after `from`. See
    /// [`Sequence`] for an example.
    pub fn sequence(
        &self,
        from: &BigInt,
        skip: &BigInt,
        stride: &BigInt,
        count: u128,
        watch: Watch<'_>,
    ) -> Result<Sequence, Error> {
        self.0.sequence(from, skip, stride, count, watch)
    }
}

impl Sequence {
    /// The number of different states in the run, if it is so long that it must repeat.
    pub fn repeats_after(&self) -> Option<u128> {
        self.repeats_after
    }

    /// The next state, or `None` at the end.
    pub fn next_state(&mut self, watch: Watch<'_>) -> Result<Option<BigUint>, Error> {
        if self.remaining == 0 {
            return Ok(None);
        }
        let state = self.source.next(watch)?;
        self.remaining -= 1;
        Ok(Some(state))
    }

    /// Writes the next states to `out` and returns how many, which is fewer than it holds only at
    /// the end. The width must be 64 or less. An interruption ends the run, since some states are lost.
    pub fn fill(&mut self, out: &mut [u64], watch: Watch<'_>) -> Result<usize, Error> {
        check_array_width(self.width)?;
        let count = self.remaining.min(out.len() as u128) as usize;
        self.source.fill(&mut out[..count], watch).inspect_err(|_| self.remaining = 0)?;
        self.remaining -= count as u128;
        Ok(count)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sequence").field("remaining", &self.remaining).finish_non_exhaustive()
    }
}

/// The different states that a stride other than 0 meets on an orbit of this shape.
fn distinct_states(period: &Period, stride: &BigUint) -> Option<u128> {
    let on_tail = (stride + period.tail - 1u8) / stride;
    let on_cycle = &period.length / period.length.gcd(stride);
    (on_tail + on_cycle).try_into().ok()
}
