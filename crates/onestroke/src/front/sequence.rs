//! States at a fixed stride, by stepping, jumping or tables, whichever the count repays.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use num_bigint::{BigInt, BigUint};

use super::engine::Core;
use super::{DynPolynomial, columns};
use crate::dynamics::fate::Fate;
use crate::dynamics::jump::Steps;
use crate::dynamics::table::Table;
use crate::watch::{Watch, Watched};
use crate::{Error, Period, Word};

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
    source: Box<dyn Source>,
    width: u32,
    remaining: u128,
    repeats_after: Option<u128>,
}

pub(super) struct Plan<'a> {
    from: &'a BigInt,
    skip: &'a BigInt,
    stride: &'a BigInt,
    count: u128,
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
        self.0.clone().sequence(&Plan { from, skip, stride, count }, watch)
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
        columns::check_width(self.width)?;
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

trait Source: Send + Sync {
    fn next(&mut self, watch: Watch<'_>) -> Watched<BigUint>;
    fn fill(&mut self, out: &mut [u64], watch: Watch<'_>) -> Watched<()>;
}

enum Cursor<W> {
    /// The first state, not yet given.
    First(W),
    /// The last state given.
    After(W),
    /// The next position in the polynomial's shared orbit.
    Orbit(W),
    /// The next position in a table of this run's own cycle.
    Table(Table<W>, W),
}

struct Run<W> {
    core: Arc<Core<W>>,
    stride: Steps<W>,
    /// Whether to build a table once the run is on its cycle.
    wants_table: bool,
    cursor: Cursor<W>,
}

pub(super) fn start<W: Word>(
    core: Arc<Core<W>>,
    plan: &Plan<'_>,
    watch: Watch<'_>,
) -> Result<Sequence, Error> {
    let (from, skip) = (core.state(plan.from)?, core.steps(plan.skip)?);
    let stride = core.steps(plan.stride)?;
    let (f, width) = (&core.f, core.f.width());
    let first = f.jump_watched(from, skip, watch)?;

    let span = usize::try_from(plan.stride.magnitude() * plan.count).unwrap_or(usize::MAX);
    let distinct = match f.period_within(first, span, watch)? {
        _ if *plan.stride == BigInt::ZERO => Some(1),
        period => period.and_then(|period| distinct_states(&period, plan.stride.magnitude())),
    };

    let count = usize::try_from(plan.count).unwrap_or(usize::MAX);
    let is_short = core.is_short(stride) || stride.below(2).is_some();
    let upcoming = if is_short { count / 128 } else { count.saturating_sub(1) };
    let wants_orbit = if is_short { W::WORD_BITS == 64 } else { W::WORD_BITS <= 128 };
    let orbit = if wants_orbit { core.orbit(upcoming, watch)? } else { None };
    let cursor = orbit.map_or(Cursor::First(first), |orbit| Cursor::Orbit(orbit.position(first)));
    let wants_table = !is_short && upcoming > 2 * Table::break_even(f).min(usize::MAX / 2);
    Ok(Sequence {
        source: Box::new(Run { core, stride, wants_table, cursor }),
        width,
        remaining: plan.count,
        repeats_after: distinct.filter(|&distinct| distinct < plan.count),
    })
}

/// The different states that a stride other than 0 meets on an orbit of this shape.
fn distinct_states(period: &Period, stride: &BigUint) -> Option<u128> {
    let on_tail = (stride + period.tail - 1u8) / stride;
    let on_cycle = (&period.length >> stride.trailing_zeros()?).max(1u8.into());
    (on_tail + on_cycle).try_into().ok()
}

impl<W: Word> Run<W> {
    #[inline]
    fn advance(&mut self, watch: Watch<'_>) -> Watched<W> {
        let (f, stride) = (&self.core.f, self.stride);
        let take = |position: &mut W| core::mem::replace(position, position.plus(stride.low));
        let state = match &mut self.cursor {
            Cursor::First(x) => *x,
            Cursor::After(x) if stride.exact && stride.low == W::UNIT => f.eval(*x),
            Cursor::After(x) if self.wants_table && f.fate(*x) == Fate::Circles => {
                self.cursor = Cursor::Table(Table::new(f, *x, watch)?, stride.low);
                return self.advance(watch);
            }
            Cursor::After(x) => f.jump_watched(*x, stride, watch)?,
            Cursor::Table(table, position) => return Ok(table.at(take(position))),
            Cursor::Orbit(position) => return Ok(self.core.built_orbit().at(take(position))),
        };
        self.cursor = Cursor::After(state);
        Ok(state)
    }
}

impl<W: Word> Source for Run<W> {
    fn next(&mut self, watch: Watch<'_>) -> Watched<BigUint> {
        self.advance(watch).map(W::to_big)
    }

    fn fill(&mut self, out: &mut [u64], watch: Watch<'_>) -> Watched<()> {
        let total = out.len();
        let Some(out) = W::of_u64s(out) else { unreachable!("the width was checked") };
        for (index, block) in out.chunks_mut(1 << 14).enumerate() {
            watch.tick(index << 14, total)?;
            if let Cursor::Orbit(position) = &mut self.cursor
                && self.stride.low == W::UNIT
            {
                self.core.built_orbit().iter_from(*position).fill(block);
                *position = position.plus(W::small(block.len() as u64));
                continue;
            }
            for state in block {
                *state = self.advance(watch)?;
            }
        }
        Ok(())
    }
}
