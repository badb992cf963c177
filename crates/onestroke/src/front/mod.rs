//! The engine at a width chosen at run time: text and big integers in, big integers out.
//!
//! The command line and the Python package are built on this module. It picks the word type,
//! checks every argument against the stated limits, and builds tables when they repay.
//!
//! ```
//! use onestroke::front::{DynPolynomial, Watch, parse_integer};
//!
//! let f = DynPolynomial::parse("2x² + 3x + 1 mod 2^512", None, Watch::SILENT)?;
//! let (zero, steps) = (0.into(), parse_integer("10^150")?);
//! let far = f.jump(&zero, &steps, Watch::SILENT)?.into();
//! assert_eq!(&f.distance(&zero, &far, Watch::SILENT)?, steps.magnitude());
//! # Ok::<(), onestroke::Error>(())
//! ```

mod columns;
mod construct;
mod convert;
mod draw;
mod emit;
mod engine;
mod limits;
mod observations;
mod preimages;
mod sequence;
mod text;
mod verdict;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use num_bigint::{BigInt, BigUint};

pub use crate::watch::Watch;
use crate::{Cycles, Error, Period};
pub use columns::Column;
pub use emit::Language;
use engine::Engine;
pub use observations::Observations;
pub use preimages::Preimages;
pub use sequence::Sequence;
pub use text::parse_integer;
pub use verdict::Verdict;

/// A [`Polynomial`](crate::Polynomial) of any width from 1 to 16,384 bits. Clones share tables.
///
/// Its methods mirror that type's. A state must lie in −2^(w−1) … 2^w − 1, and a number of steps
/// may be any integer. Up to 2,048 bits any degree works; above, the limit is 1,024.
///
/// # Errors
///
/// A state or a degree beyond those limits is [`Error::OutOfRange`]. Going backwards on a map that
/// does not permute is [`Error::NotPermutation`]. A [`Watch`] that stops the work gives
/// [`Error::Interrupted`].
///
/// ```
/// use onestroke::front::{DynPolynomial, Watch};
///
/// let f = DynPolynomial::parse("5x + 1", Some(8), Watch::SILENT)?;
/// assert_eq!((f.width(), f.degree()), (8, 1));
/// assert_eq!(f.coefficients(), [1u8.into(), 5u8.into()]);
/// assert!(f.is_permutation() && f.is_one_stroke());
/// assert_eq!(f.eval(&(-1).into())?, 252u8.into());
/// assert_eq!(f.invert(&252.into())?, 255u8.into());
/// assert_eq!(f.period(&0.into(), Watch::SILENT)?.length, 256u32.into());
/// assert_eq!(f.cycles(Watch::SILENT)?.len(), 1);
///
/// let back = f.inverse(Watch::SILENT)?;
/// assert_eq!(back, f.power(&(-1).into(), Watch::SILENT)?);
/// assert_eq!(back.compose(&f, Watch::SILENT)?.to_string(), "x");
/// assert_eq!(format!("{:x}", back.reduce(Watch::SILENT)?), "0xcd*x + 0x33");
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone)]
pub struct DynPolynomial(Arc<dyn Engine>);

impl DynPolynomial {
    /// The number of bits in a state.
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// The highest power with a coefficient other than 0 mod 2^w; 0 for a constant.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The coefficients mod 2^w, constant first, with no zeros at the end.
    pub fn coefficients(&self) -> Vec<BigUint> {
        self.0.coefficients()
    }

    /// Whether no two states have the same image.
    pub fn is_permutation(&self) -> bool {
        self.0.is_permutation()
    }

    /// Whether one cycle visits all 2^w states.
    pub fn is_one_stroke(&self) -> bool {
        self.0.is_one_stroke()
    }

    /// The criteria with their reasons. See [`Verdict`] for an example.
    pub fn verdict(&self, watch: Watch<'_>) -> Result<Verdict, Error> {
        Ok(self.0.verdict(watch)?)
    }

    /// The state after `x`.
    pub fn eval(&self, x: &BigInt) -> Result<BigUint, Error> {
        self.0.eval(x)
    }

    /// The state before `y`, on a permutation.
    pub fn invert(&self, y: &BigInt) -> Result<BigUint, Error> {
        self.0.invert(y)
    }

    /// Every state that maps to `y`. See [`Preimages`] for an example.
    pub fn preimages(&self, y: &BigInt, watch: Watch<'_>) -> Result<Preimages, Error> {
        self.0.preimages(y, watch)
    }

    /// The state `n` steps after `x`. See the [module](self) for an example.
    pub fn jump(&self, x: &BigInt, n: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error> {
        self.0.jump(x, n, watch)
    }

    /// The least number of steps from `x` to `y`, or [`Error::Unreachable`]. See the
    /// [module](self) for an example.
    pub fn distance(&self, x: &BigInt, y: &BigInt, watch: Watch<'_>) -> Result<BigUint, Error> {
        self.0.distance(x, y, watch)
    }

    /// The length of the cycle that `x` ends up on, and of the tail that leads there.
    pub fn period(&self, x: &BigInt, watch: Watch<'_>) -> Result<Period, Error> {
        self.0.period(x, watch)
    }

    /// The number of cycles of each length, by ascending length.
    pub fn cycles(&self, watch: Watch<'_>) -> Result<Vec<Cycles>, Error> {
        self.0.cycles(watch)
    }

    /// The one reduced form of this function.
    pub fn reduce(&self, watch: Watch<'_>) -> Result<Self, Error> {
        self.0.reduce(watch)
    }

    /// The reduced form of x → self(inner(x)). The widths must be equal.
    pub fn compose(&self, inner: &Self, watch: Watch<'_>) -> Result<Self, Error> {
        self.0.compose(&*inner.0, watch)
    }

    /// The reduced polynomial that undoes this one.
    pub fn inverse(&self, watch: Watch<'_>) -> Result<Self, Error> {
        self.0.inverse(watch)
    }

    /// The reduced form of the `n`-th iterate.
    pub fn power(&self, n: &BigInt, watch: Watch<'_>) -> Result<Self, Error> {
        self.0.power(n, watch)
    }
}

impl PartialEq for DynPolynomial {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for DynPolynomial {}

impl Hash for DynPolynomial {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl fmt::Display for DynPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, false)
    }
}

/// Writes the coefficients in hexadecimal, always with `0x` so that the text reads back.
impl fmt::LowerHex for DynPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, true)
    }
}

impl fmt::Debug for DynPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} mod 2^{}", self.width())
    }
}
