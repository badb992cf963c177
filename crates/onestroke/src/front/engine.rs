//! One interface over every word type, and the choice of when tables repay.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::panic::RefUnwindSafe;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::{BigInt, BigUint, Sign};
use once_cell::race::OnceBox;

use super::limits::check_degree;
use super::sequence::{self, Plan, Sequence};
use super::verdict::{self, Verdict};
use super::{DynPolynomial, Preimages, convert};
use crate::dynamics::algebra::check_same_width;
use crate::dynamics::jump::Steps;
use crate::dynamics::table::Table;
use crate::polynomial::lift;
use crate::watch::{Watch, Watched};
use crate::{Cycles, Error, Orbit, Period, Polynomial, ResidueClass, Word};

/// Evaluates `$body` with `$W` as the smallest word that holds a checked width.
macro_rules! with_word {
    ($width:expr, $W:ident => $body:expr) => {
        with_word!(@ $width, $W, $body, 64: u64, 128: u128, 256: crypto_bigint::U256,
            512: crypto_bigint::U512, 1024: crypto_bigint::U1024, 2048: crypto_bigint::U2048,
            4096: crypto_bigint::U4096, 8192: crypto_bigint::U8192, 16384: crypto_bigint::U16384)
    };
    (@ $width:expr, $W:ident, $body:expr, $($bits:literal: $word:ty),*) => {{
        $crate::front::limits::check_width($width)?;
        match $width.next_power_of_two().max(64) {
            $($bits => {
                type $W = $word;
                $body
            })*
            _ => unreachable!("the width was checked"),
        }
    }};
}
pub(super) use with_word;

pub(super) trait Engine: Any + Send + Sync + RefUnwindSafe {
    fn width(&self) -> u32;
    fn degree(&self) -> usize;
    fn coefficients(&self) -> Vec<BigUint>;
    fn write(&self, f: &mut fmt::Formatter<'_>, hex: bool) -> fmt::Result;
    fn equals(&self, other: &dyn Engine) -> bool;
    fn hash(&self, hasher: &mut dyn core::hash::Hasher);
    fn is_permutation(&self) -> bool;
    fn is_one_stroke(&self) -> bool;
    fn verdict(&self, watch: Watch<'_>) -> Watched<Verdict>;
    fn eval(&self, x: &BigInt) -> Result<BigUint, Error>;
    fn invert(&self, y: &BigInt) -> Result<BigUint, Error>;
    fn preimages(&self, y: &BigInt, watch: Watch<'_>) -> Result<Preimages, Error>;
    fn jump(&self, x: &BigInt, n: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error>;
    fn distance(&self, x: &BigInt, y: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error>;
    fn sequence(self: Arc<Self>, plan: &Plan<'_>, watch: Watch<'_>) -> Result<Sequence, Error>;
    fn period(&self, x: &BigInt, watch: Watch<'_>) -> Result<Period, Error>;
    fn cycles(&self, watch: Watch<'_>) -> Result<Vec<Cycles>, Error>;
    fn reduce(&self, watch: Watch<'_>) -> Result<DynPolynomial, Error>;
    fn compose(&self, inner: &dyn Engine, watch: Watch<'_>) -> Result<DynPolynomial, Error>;
    fn inverse(&self, watch: Watch<'_>) -> Result<DynPolynomial, Error>;
    fn power(&self, n: &BigInt, watch: Watch<'_>) -> Result<DynPolynomial, Error>;
}

/// A polynomial, and its tables once it has been asked enough.
pub(super) struct Core<W> {
    pub(super) f: Polynomial<W>,
    one_stroke: bool,
    orbit: OnceBox<Orbit<W>>,
    questions: AtomicUsize,
}

// A panic while the tables are built leaves them unset, and nothing else changes.
impl<W> RefUnwindSafe for Core<W> {}

impl<W: Word> From<Polynomial<W>> for Core<W> {
    fn from(f: Polynomial<W>) -> Self {
        let one_stroke = f.is_one_stroke();
        Self { f, one_stroke, orbit: OnceBox::new(), questions: AtomicUsize::new(0) }
    }
}

impl<W: Word> Core<W> {
    pub(super) fn of(engine: &dyn Engine) -> Option<&Self> {
        (engine as &dyn Any).downcast_ref()
    }

    /// The tables, if the questions so far and those `upcoming` cost as much as building them.
    /// A list of unknown length so pays at most about twice the best choice.
    #[inline]
    pub(super) fn orbit(&self, upcoming: usize, watch: Watch<'_>) -> Watched<Option<&Orbit<W>>> {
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
    pub(super) fn built_orbit(&self) -> &Orbit<W> {
        self.orbit.get().expect("tables stay once they are built")
    }

    #[inline]
    pub(super) fn state(&self, value: &BigInt) -> Result<W, Error> {
        convert::state(value, self.f.width())
    }

    /// A count of steps, which only a permutation can take backwards.
    #[inline]
    pub(super) fn steps(&self, n: &BigInt) -> Result<Steps<W>, Error> {
        let backwards = n.sign() == Sign::Minus;
        if backwards && !self.f.is_permutation() {
            self.f.require(false)?;
        }
        let exact = !backwards && n.bits() <= W::WORD_BITS.into();
        Ok(Steps { low: convert::wrap(n), exact })
    }

    /// Whether walking `n` steps is as quick as a look-up.
    pub(super) fn is_short(&self, n: Steps<W>) -> bool {
        let steps = self.f.width() as usize / 8 / self.f.terms().len().max(1);
        W::WORD_BITS > 128 && n.low.below(steps).or(n.low.negated().below(steps / 4)).is_some()
    }

    pub(super) fn unreachable(x: W, y: W) -> Error {
        Error::Unreachable { from: x.to_big().to_string(), to: y.to_big().to_string() }
    }
}

impl<W: Word> Engine for Core<W> {
    fn width(&self) -> u32 {
        self.f.width()
    }

    fn degree(&self) -> usize {
        self.f.degree()
    }

    fn coefficients(&self) -> Vec<BigUint> {
        self.f.coefficients().iter().map(|a| a.to_big()).collect()
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, hex: bool) -> fmt::Result {
        self.f.write(f, hex)
    }

    fn equals(&self, other: &dyn Engine) -> bool {
        Self::of(other).is_some_and(|other| self.f == other.f)
    }

    fn hash(&self, mut hasher: &mut dyn core::hash::Hasher) {
        core::hash::Hash::hash(&self.f, &mut hasher);
    }

    fn is_permutation(&self) -> bool {
        self.f.is_permutation()
    }

    fn is_one_stroke(&self) -> bool {
        self.one_stroke
    }

    fn verdict(&self, watch: Watch<'_>) -> Watched<Verdict> {
        verdict::judge(&self.f, watch)
    }

    fn eval(&self, x: &BigInt) -> Result<BigUint, Error> {
        Ok(self.f.eval(self.state(x)?).to_big())
    }

    fn invert(&self, y: &BigInt) -> Result<BigUint, Error> {
        let y = self.state(y)?;
        if !self.f.is_permutation() {
            self.f.require(false)?;
        }
        Ok(lift::solve(self.f.terms(), y, self.f.width()).to_big())
    }

    fn preimages(&self, y: &BigInt, watch: Watch<'_>) -> Result<Preimages, Error> {
        let width = self.f.width();
        let classes = if self.f.is_permutation() {
            alloc::vec![ResidueClass { residue: self.invert(y)?, bits: width }]
        } else {
            let classes = self.f.preimages_watched(self.state(y)?, watch)?.into_iter();
            classes.map(|c| ResidueClass { residue: c.residue.to_big(), bits: c.bits }).collect()
        };
        Ok(Preimages::new(width, classes))
    }

    fn jump(&self, x: &BigInt, n: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error> {
        let (x, n) = (self.state(x)?, self.steps(n)?);
        let orbit = if self.is_short(n) { None } else { self.orbit(1, watch)? };
        Ok(match orbit {
            Some(orbit) => orbit.jump(x, n.low).to_big(),
            None => self.f.jump_watched(x, n, watch)?.to_big(),
        })
    }

    fn distance(&self, x: &BigInt, y: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error> {
        let (x, y) = (self.state(x)?, self.state(y)?);
        let steps = match self.orbit(1, watch)? {
            Some(orbit) => Some(orbit.distance(x, y)),
            None => self.f.distance_watched(x, y, watch)?,
        };
        steps.map(W::to_big).ok_or_else(|| Self::unreachable(x, y))
    }

    fn sequence(self: Arc<Self>, plan: &Plan<'_>, watch: Watch<'_>) -> Result<Sequence, Error> {
        sequence::start(self, plan, watch)
    }

    fn period(&self, x: &BigInt, watch: Watch<'_>) -> Result<Period, Error> {
        Ok(self.f.period_watched(self.state(x)?, watch)?)
    }

    fn cycles(&self, watch: Watch<'_>) -> Result<Vec<Cycles>, Error> {
        if self.f.cycles_need_algebra() {
            let degree = self.f.power_degree(Steps::exactly(W::small(4)));
            check_degree(self.f.width(), degree, "counting cycles needs the 4th iterate, which")?;
        }
        Ok(self.f.cycles_watched(watch)?)
    }

    fn reduce(&self, watch: Watch<'_>) -> Result<DynPolynomial, Error> {
        Ok(DynPolynomial::new(self.f.reduce_watched(watch)?))
    }

    fn compose(&self, inner: &dyn Engine, watch: Watch<'_>) -> Result<DynPolynomial, Error> {
        check_same_width(self.f.width(), inner.width())?;
        let inner = &Self::of(inner).expect("the width decides the word").f;
        let degree = self.f.working_degree() * inner.working_degree();
        check_degree(self.f.width(), degree, "the composition")?;
        Ok(DynPolynomial::new(self.f.compose_watched(inner, watch)?))
    }

    fn inverse(&self, watch: Watch<'_>) -> Result<DynPolynomial, Error> {
        self.f.require(false)?;
        let degree = if self.f.working_degree() == 1 { 1 } else { usize::MAX };
        check_degree(self.f.width(), degree, "the inverse")?;
        Ok(DynPolynomial::new(self.f.inverse_watched(watch)?))
    }

    fn power(&self, n: &BigInt, watch: Watch<'_>) -> Result<DynPolynomial, Error> {
        let n = self.steps(n)?;
        check_degree(self.f.width(), self.f.power_degree(n), "that iterate")?;
        Ok(DynPolynomial::new(self.f.power_watched(n, watch)?))
    }
}
