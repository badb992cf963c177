//! Polynomials that are known to permute.

use core::fmt;
use core::ops::Deref;

use rand_core::Rng;

use super::random;
use crate::polynomial::lift;
use crate::watch::{Watch, unwatched};
use crate::{Error, Polynomial, Word};

/// A polynomial that permutes the states, so that every step can be undone.
///
/// It dereferences to its [`Polynomial`].
///
/// ```
/// use onestroke::{Permutation, Polynomial};
///
/// let rc6 = Permutation::try_from(Polynomial::<u64>::new(32, &[0, 1, 2])?)?;
/// assert_eq!(rc6.eval(3), 21);
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Permutation<W: Word>(pub(crate) Polynomial<W>);

impl<W: Word> Permutation<W> {
    /// A uniform draw from the permutation polynomials of exactly this degree.
    ///
    /// # Errors
    ///
    /// If the width does not fit the word, or the degree is not from 1 to 4,096.
    ///
    /// ```
    /// use onestroke::{OneStrokeRng, Permutation, rand_core::SeedableRng};
    ///
    /// let f = Permutation::<u64>::random(64, 5, &mut OneStrokeRng::seed_from_u64(1))?;
    /// assert_eq!(f.degree(), 5);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn random<R: Rng + ?Sized>(width: u32, degree: usize, rng: &mut R) -> Result<Self, Error> {
        random::draw(width, degree, random::Goal::Permutation, rng, Watch::SILENT).map(Self)
    }

    /// The state before `y`, in O(log w) evaluations.
    ///
    /// ```
    /// use onestroke::{Permutation, Polynomial};
    ///
    /// let rc6 = Permutation::try_from(Polynomial::<u64>::new(32, &[0, 1, 2])?)?;
    /// assert_eq!(rc6.invert(21), 3);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[inline]
    pub fn invert(&self, y: W) -> W {
        lift::solve(self.terms(), y, self.width())
    }

    /// The state `n` steps before `x`, at the cost of a [`jump`](Polynomial::jump).
    ///
    /// ```
    /// use onestroke::{Permutation, Polynomial};
    ///
    /// let rc6 = Permutation::try_from(Polynomial::<u64>::new(32, &[0, 1, 2])?)?;
    /// assert_eq!(rc6.jump_back(903, 2), 3);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[inline]
    pub fn jump_back(&self, x: W, n: W) -> W {
        self.jump(x, n.negated())
    }

    /// The reduced polynomial that undoes this one.
    ///
    /// # Complexity
    ///
    /// About w inversions and w² more products; two inversions at degree 1.
    ///
    /// ```
    /// use onestroke::{Permutation, Polynomial};
    ///
    /// let f = Permutation::try_from(Polynomial::<u64>::new(32, &[0x6073, 0x41C64E6D])?)?;
    /// assert_eq!(f.inverse().coefficients(), [0x0A3561A1, 0xEEB9EB65]);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self(unwatched(|watch| self.inverse_watched(watch)))
    }
}

impl<W: Word> TryFrom<Polynomial<W>> for Permutation<W> {
    type Error = Error;

    fn try_from(f: Polynomial<W>) -> Result<Self, Error> {
        f.require(false).map(|()| Self(f))
    }
}

impl<W: Word> From<Permutation<W>> for Polynomial<W> {
    fn from(f: Permutation<W>) -> Self {
        f.0
    }
}

impl<W: Word> Deref for Permutation<W> {
    type Target = Polynomial<W>;

    #[inline]
    fn deref(&self) -> &Polynomial<W> {
        &self.0
    }
}

impl<W: Word> fmt::Display for Permutation<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
