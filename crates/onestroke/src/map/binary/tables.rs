//! A polynomial on one word type, and the choice of when its tables repay.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::sync::Arc;
use core::any::Any;
use core::panic::RefUnwindSafe;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::{BigInt, Sign};
use once_cell::race::OnceBox;

use crate::dynamics::fate::Fate;
use crate::dynamics::jump::Steps;
use crate::map::{Map, Modulus, convert};
use crate::orbit::cycle::Cycle;
use crate::watch::{Watch, Watched};
use crate::{Error, Orbit, Polynomial, Word};

/// The cycles whose tables are kept.
const KEPT: usize = 4;

/// Borrowed if they are kept. Either way it is a pointer, which every single question passes on.
type Tables<'a, W> = Cow<'a, Arc<Cycle<W>>>;

/// A polynomial, and the tables of the first cycles that it has been asked enough about.
pub(crate) struct Binary<W> {
    pub(crate) f: Polynomial<W>,
    pub(super) modulus: Modulus,
    pub(super) one_stroke: bool,
    cycles: [OnceBox<Arc<Cycle<W>>>; KEPT],
    /// Those that no table has answered, since the last was built.
    questions: AtomicUsize,
}

// A panic while the tables are built leaves them unset, and nothing else changes.
impl<W> RefUnwindSafe for Binary<W> {}

impl<W: Word> From<Polynomial<W>> for Binary<W> {
    fn from(f: Polynomial<W>) -> Self {
        let one_stroke = f.is_one_stroke();
        let modulus = Modulus::Width(f.width());
        let cycles = [const { OnceBox::new() }; KEPT];
        Self { f, modulus, one_stroke, cycles, questions: AtomicUsize::new(0) }
    }
}

impl<W: Word> Binary<W> {
    pub(crate) fn of(map: &dyn Map) -> Option<&Self> {
        (map as &dyn Any).downcast_ref()
    }

    pub(super) fn has_room(&self) -> bool {
        self.cycles[KEPT - 1].get().is_none()
    }

    /// The tables of the cycle that `x` lies on, if the questions so far and those `upcoming` cost
    /// as much as building them. A list of unknown length so pays at most about twice the best choice.
    #[inline]
    pub(super) fn cycle(
        &self,
        x: W,
        upcoming: usize,
        watch: Watch<'_>,
    ) -> Watched<Option<Tables<'_, W>>> {
        let mut kept = self.cycles.iter().map_while(OnceBox::get);
        match kept.find(|cycle| self.one_stroke || cycle.holds(x)) {
            Some(cycle) => Ok(Some(Cow::Borrowed(cycle))),
            None if upcoming == 0 => Ok(None),
            None => self.build(x, upcoming, watch),
        }
    }

    fn build(&self, x: W, upcoming: usize, watch: Watch<'_>) -> Watched<Option<Tables<'_, W>>> {
        let upcoming = upcoming.min(1 << 16);
        let free = self.cycles.iter().find(|slot| slot.get().is_none());
        // Tables that cannot be kept must repay at once.
        let before = free.map_or(0, |_| self.questions.fetch_add(upcoming, Ordering::Relaxed));
        if before.saturating_add(upcoming) <= Cycle::break_even(&self.f) {
            return Ok(None);
        }
        self.questions.store(0, Ordering::Relaxed);
        let cycle = Arc::new(Cycle::new(&self.f, if self.one_stroke { W::NIL } else { x }, watch)?);
        Ok(Some(match free.map(|slot| (slot.set(Box::new(cycle.clone())), slot.get())) {
            Some((Ok(()), Some(kept))) => Cow::Borrowed(kept),
            _ => Cow::Owned(cycle),
        }))
    }

    /// The tables of a one-stroke map, on the same terms.
    #[inline]
    pub(super) fn orbit(&self, upcoming: usize, watch: Watch<'_>) -> Watched<Option<&Orbit<W>>> {
        if !self.one_stroke {
            return Ok(None);
        }
        self.cycle(W::NIL, upcoming, watch)?;
        Ok(self.cycles[0].get().map(|cycle| cycle.orbit()))
    }

    #[inline]
    fn fate(&self, x: W) -> Fate {
        if self.one_stroke { Fate::Circles } else { self.f.fate(x) }
    }

    /// A jump, which counts as this many questions.
    #[inline]
    pub(super) fn leap(&self, x: W, n: Steps<W>, questions: usize, watch: Watch<'_>) -> Watched<W> {
        let (entry, left) = match self.fate(x) {
            _ if self.is_short(n) => return self.f.jump_watched(x, n, watch),
            Fate::Circles => (x, n.low),
            Fate::Enters if n.below(1).is_none() => (self.f.eval(x), n.low.minus(W::UNIT)),
            _ => return self.f.jump_watched(x, n, watch),
        };
        match self.cycle(entry, questions, watch)? {
            Some(cycle) => Ok(cycle.jump(entry, left)),
            None => self.f.jump_watched(x, n, watch),
        }
    }

    /// A distance, in the same way.
    #[inline]
    pub(super) fn steps_between(
        &self,
        x: W,
        y: W,
        questions: usize,
        watch: Watch<'_>,
    ) -> Watched<Option<W>> {
        let (entry, before) = match self.fate(x) {
            Fate::Circles => (x, W::NIL),
            Fate::Enters if x.minus(y).twos() < self.f.width() => (self.f.eval(x), W::UNIT),
            _ => return self.f.distance_watched(x, y, watch),
        };
        match self.cycle(entry, questions, watch)? {
            Some(cycle) => Ok(cycle.distance(entry, y).map(|steps| steps.plus(before))),
            None => self.f.distance_watched(x, y, watch),
        }
    }

    #[inline]
    pub(crate) fn state(&self, value: &BigInt) -> Result<W, Error> {
        convert::state(value, self.f.width())
    }

    /// A count of steps, which only a permutation can take backwards.
    #[inline]
    pub(crate) fn steps(&self, n: &BigInt) -> Result<Steps<W>, Error> {
        let backwards = n.sign() == Sign::Minus;
        if backwards && !self.f.is_permutation() {
            self.f.require(false)?;
        }
        let exact = !backwards && n.bits() <= W::WORD_BITS.into();
        Ok(Steps { low: convert::wrap(n), exact })
    }

    /// Whether walking `n` steps is as quick as a look-up.
    pub(crate) fn is_short(&self, n: Steps<W>) -> bool {
        let steps = self.f.width() as usize / 8 / self.f.terms().len().max(1);
        W::WORD_BITS > 128 && n.low.below(steps).or(n.low.negated().below(steps / 4)).is_some()
    }

    pub(crate) fn unreachable(x: W, y: W) -> Error {
        Error::Unreachable { from: x.to_big().to_string(), to: y.to_big().to_string() }
    }
}
