//! Polynomials that are known to have full period.

use core::fmt;
use core::ops::Deref;

use rand_core::Rng;

use super::permutation::Permutation;
use super::random;
use crate::watch::Watch;
use crate::{Error, Polynomial, Word};

/// A polynomial whose one cycle visits all 2^w states. Its methods use no tables.
///
/// It dereferences to its [`Permutation`], and so to its [`Polynomial`].
///
/// ```
/// use onestroke::{OneStroke, Polynomial};
///
/// let f = OneStroke::try_from(Polynomial::<u64>::new(64, &[1, 1, 0, 4])?)?;
/// let far = f.jump(0, 10u64.pow(18));
/// assert_eq!(far, 13_101_117_592_627_838_976);
/// assert_eq!(f.jump_back(far, 10u64.pow(18)), 0);
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OneStroke<W: Word>(Permutation<W>);

impl<W: Word> OneStroke<W> {
    /// A uniform draw from the one-stroke polynomials of exactly this degree.
    ///
    /// # Errors
    ///
    /// If the width does not fit the word, or the degree is not from 1 to 4,096.
    ///
    /// ```
    /// use onestroke::{OneStroke, OneStrokeRng, rand_core::SeedableRng};
    ///
    /// let f = OneStroke::<u128>::random(100, 3, &mut OneStrokeRng::seed_from_u64(1))?;
    /// assert_eq!(f.period(0).length, (1u128 << 100).into());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn random<R: Rng + ?Sized>(width: u32, degree: usize, rng: &mut R) -> Result<Self, Error> {
        random::draw(width, degree, random::Goal::OneStroke, rng, Watch::SILENT)
            .map(|f| Self(Permutation(f)))
    }

    /// The number of steps from `x` to `y`, below 2^w.
    ///
    /// ```
    /// use onestroke::{OneStroke, Polynomial};
    ///
    /// let f = OneStroke::try_from(Polynomial::<u64>::new(4, &[1, 1, 0, 4])?)?;
    /// assert_eq!(f.distance(6, 9), 7);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn distance(&self, x: W, y: W) -> W {
        self.0.distance(x, y).expect("one cycle holds every state")
    }
}

impl<W: Word> TryFrom<Polynomial<W>> for OneStroke<W> {
    type Error = Error;

    fn try_from(f: Polynomial<W>) -> Result<Self, Error> {
        f.require(true).map(|()| Self(Permutation(f)))
    }
}

impl<W: Word> TryFrom<Permutation<W>> for OneStroke<W> {
    type Error = Error;

    fn try_from(f: Permutation<W>) -> Result<Self, Error> {
        Self::try_from(f.0)
    }
}

impl<W: Word> From<OneStroke<W>> for Permutation<W> {
    fn from(f: OneStroke<W>) -> Self {
        f.0
    }
}

impl<W: Word> From<OneStroke<W>> for Polynomial<W> {
    fn from(f: OneStroke<W>) -> Self {
        f.0.0
    }
}

impl<W: Word> Deref for OneStroke<W> {
    type Target = Permutation<W>;

    #[inline]
    fn deref(&self) -> &Permutation<W> {
        &self.0
    }
}

impl<W: Word> fmt::Display for OneStroke<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
