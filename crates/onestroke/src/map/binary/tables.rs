//! A polynomial on one word type, and the choice of when its tables repay.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::any::Any;
use core::panic::RefUnwindSafe;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::{BigInt, Sign};
use once_cell::race::OnceBox;

use crate::dynamics::jump::Steps;
use crate::dynamics::table::Table;
use crate::map::{Map, Modulus, convert};
use crate::watch::{Watch, Watched};
use crate::{Error, Orbit, Polynomial, Word};

/// A polynomial, and its tables once it has been asked enough.
pub(crate) struct Binary<W> {
    pub(crate) f: Polynomial<W>,
    pub(super) modulus: Modulus,
    pub(super) one_stroke: bool,
    orbit: OnceBox<Orbit<W>>,
    questions: AtomicUsize,
}

// A panic while the tables are built leaves them unset, and nothing else changes.
impl<W> RefUnwindSafe for Binary<W> {}

impl<W: Word> From<Polynomial<W>> for Binary<W> {
    fn from(f: Polynomial<W>) -> Self {
        let (one_stroke, modulus) = (f.is_one_stroke(), Modulus::Width(f.width()));
        Self { f, modulus, one_stroke, orbit: OnceBox::new(), questions: AtomicUsize::new(0) }
    }
}

impl<W: Word> Binary<W> {
    pub(crate) fn of(map: &dyn Map) -> Option<&Self> {
        (map as &dyn Any).downcast_ref()
    }

    /// The tables, if the questions so far and those `upcoming` cost as much as building them.
    /// A list of unknown length so pays at most about twice the best choice.
    #[inline]
    pub(crate) fn orbit(&self, upcoming: usize, watch: Watch<'_>) -> Watched<Option<&Orbit<W>>> {
        if !self.one_stroke || self.orbit.get().is_some() {
            return Ok(self.orbit.get());
        }
        // A native orbit has a second table, which costs about three times the first.
        let tables = if W::WORD_BITS <= 128 { 4 } else { 1 };
        let upcoming = upcoming.min(1 << 16);
        let asked = self.questions.fetch_add(upcoming, Ordering::Relaxed).saturating_add(upcoming);
        if asked <= Table::break_even(&self.f).saturating_mul(tables) {
            return Ok(None);
        }
        self.orbit.get_or_try_init(|| Orbit::new(&self.f, watch).map(Box::new)).map(Some)
    }

    #[inline]
    pub(crate) fn built_orbit(&self) -> &Orbit<W> {
        self.orbit.get().expect("tables stay once they are built")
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
