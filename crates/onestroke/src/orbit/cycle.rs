//! Tables for any cycle of any polynomial.
//!
//! By Theorem 2 a cycle is four whole classes mod 2^e, visited in turn. A state's *key* is its
//! class's place in that turn, with the state's bits from e up above it. Keys run through their range
//! as the states of a one-stroke map do, so the same tables serve.

use super::method::Method;
use super::tables::Orbit;
use crate::dynamics::table::Table;
use crate::watch::{Watch, Watched};
use crate::{Polynomial, Word};

#[derive(Clone)]
pub(crate) struct Cycle<W> {
    orbit: Orbit<W>,
    /// `None` for a one-stroke map, whose states are their own keys.
    keys: Option<Keys<W>>,
    /// The cycle has 2^`bits` states.
    bits: u32,
}

#[derive(Clone, Copy)]
struct Keys<W> {
    /// The first four states.
    lap: [W; 4],
    /// The lowest bit that one step changes, and that two steps do; 0 if they change none.
    turns: [W; 2],
    e: u32,
    bits: u32,
}

impl<W: Word> Keys<W> {
    /// The key, and bits of which some are set if the state is not on the cycle.
    #[inline(always)]
    fn of(&self, y: W) -> (W, W) {
        let is_set = |from: W, bit: W| usize::from(y.minus(from).and(bit) != W::NIL);
        let odd = is_set(self.lap[0], self.turns[0]);
        let r = odd + 2 * is_set(self.lap[odd], self.turns[1]);
        let offset = y.minus(self.lap[r]);
        (
            offset.down(self.e).up(2).plus(W::small(r as u64)).low_bits(self.bits),
            offset.low_bits(self.e),
        )
    }
}

impl<W: Word> Cycle<W> {
    /// The tables of the cycle that `start` lies on. A one-stroke map's start must be 0.
    pub(crate) fn new(f: &Polynomial<W>, start: W, watch: Watch<'_>) -> Watched<Self> {
        if f.is_one_stroke() {
            return Ok(Self { orbit: Orbit::new(f, watch)?, keys: None, bits: f.width() });
        }
        let start = start.low_bits(f.width());
        let ((lap, e), bits) = (f.first_lap(start), f.cycle_exponent(start));
        let turns = [1, 2].map(|r| W::UNIT.up(lap[r].minus(start).twos()));
        let keys = Keys { lap, turns, e, bits };
        let method = Method::new(f, start, bits, |x| keys.of(x).0, watch)?;
        Ok(Self { orbit: Orbit::with(f, start, method), keys: Some(keys), bits })
    }

    /// About how many jumps without tables cost as much as building them.
    pub(crate) fn break_even(f: &Polynomial<W>) -> usize {
        match (Method::<W>::HAS_ROWS, f.terms().len()) {
            (true, ..=2) => 2000,
            // The table back to positions costs about three times the first.
            (true, _) => 4 * Table::break_even(f),
            (false, _) => Table::break_even(f),
        }
    }

    /// Its position 0 is this cycle's start. Only `at` and `iter_from` are right on every cycle.
    #[inline]
    pub(crate) fn orbit(&self) -> &Orbit<W> {
        &self.orbit
    }

    #[inline]
    pub(crate) fn holds(&self, y: W) -> bool {
        self.keys.is_none_or(|keys| keys.of(y).1 == W::NIL)
    }

    #[inline]
    pub(crate) fn position(&self, y: W) -> Option<W> {
        let (key, stray) = self.keys.as_ref().map_or((y, W::NIL), |keys| keys.of(y));
        (stray == W::NIL).then(|| self.orbit.locate(key, y).low_bits(self.bits))
    }

    /// From a state on the cycle.
    #[inline]
    pub(crate) fn jump(&self, x: W, n: W) -> W {
        match (&self.keys, &self.orbit.method) {
            (None, _) | (_, Method::Affine { .. } | Method::Formulas) => self.orbit.jump(x, n),
            (Some(keys), _) => self.orbit.at(self.orbit.locate(keys.of(x).0, x).plus(n)),
        }
    }

    #[inline]
    pub(crate) fn distance(&self, x: W, y: W) -> Option<W> {
        Some(self.position(y)?.minus(self.position(x)?).low_bits(self.bits))
    }

    /// The steps from a position to each state, and whether all of those are on the cycle.
    pub(crate) fn distance_each(&self, start: W, states: &[W], out: &mut [W]) -> bool {
        let mut strays = 0;
        let mask = W::UNIT.negated().low_bits(self.bits);
        match self.keys {
            None => out.copy_from_slice(states),
            Some(keys) => {
                for (&y, out) in states.iter().zip(&mut *out) {
                    let (key, stray) = keys.of(y);
                    (*out, strays) = (key, strays | usize::from(stray != W::NIL));
                }
            }
        }
        self.orbit.locate_each(states, out, |position| position.minus(start).and(mask));
        strays == 0
    }
}
