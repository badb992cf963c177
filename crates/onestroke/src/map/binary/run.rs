//! States at a fixed stride, by stepping, jumping or tables, whichever the count repays.

use alloc::boxed::Box;
use alloc::sync::Arc;

use num_bigint::BigUint;

use super::tables::Binary;
use crate::dynamics::fate::Fate;
use crate::dynamics::jump::Steps;
use crate::dynamics::table::Table;
use crate::map::{Plan, Run};
use crate::watch::{Watch, Watched};
use crate::{Error, Period, Word};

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

struct Walker<W> {
    map: Arc<Binary<W>>,
    stride: Steps<W>,
    /// Whether to build a table once the run is on its cycle.
    wants_table: bool,
    cursor: Cursor<W>,
}

pub(super) fn start<W: Word>(
    map: Arc<Binary<W>>,
    plan: &Plan<'_>,
    watch: Watch<'_>,
) -> Result<(Box<dyn Run>, Option<Period>), Error> {
    let (from, skip) = (map.state(plan.from)?, map.steps(plan.skip)?);
    let stride = map.steps(plan.stride)?;
    let f = &map.f;
    let first = f.jump_watched(from, skip, watch)?;

    let span = usize::try_from(plan.stride.magnitude() * plan.count).unwrap_or(usize::MAX);
    let shape = f.period_within(first, span, watch)?;

    let count = usize::try_from(plan.count).unwrap_or(usize::MAX);
    let is_short = map.is_short(stride) || stride.below(2).is_some();
    let upcoming = if is_short { count / 128 } else { count.saturating_sub(1) };
    let wants_orbit = if is_short { W::WORD_BITS == 64 } else { W::WORD_BITS <= 128 };
    let orbit = if wants_orbit { map.orbit(upcoming, watch)? } else { None };
    let cursor = orbit.map_or(Cursor::First(first), |orbit| Cursor::Orbit(orbit.position(first)));
    let wants_table = !is_short && upcoming > 2 * Table::break_even(f).min(usize::MAX / 2);
    Ok((Box::new(Walker { map, stride, wants_table, cursor }), shape))
}

impl<W: Word> Walker<W> {
    #[inline]
    fn advance(&mut self, watch: Watch<'_>) -> Watched<W> {
        let (f, stride) = (&self.map.f, self.stride);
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
            Cursor::Orbit(position) => return Ok(self.map.built_orbit().at(take(position))),
        };
        self.cursor = Cursor::After(state);
        Ok(state)
    }
}

impl<W: Word> Run for Walker<W> {
    fn next(&mut self, watch: Watch<'_>) -> Result<BigUint, Error> {
        Ok(self.advance(watch)?.to_big())
    }

    fn fill(&mut self, out: &mut [u64], watch: Watch<'_>) -> Result<(), Error> {
        let total = out.len();
        let Some(out) = W::of_u64s(out) else { unreachable!("the width was checked") };
        for (index, block) in out.chunks_mut(1 << 14).enumerate() {
            watch.tick(index << 14, total)?;
            if let Cursor::Orbit(position) = &mut self.cursor
                && self.stride.low == W::UNIT
            {
                self.map.built_orbit().iter_from(*position).fill(block);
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
