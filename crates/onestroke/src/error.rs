//! The one error type.

use alloc::string::String;
use core::ops::Range;

use crate::Condition;

/// Why a call gave no result: the answer is no, or the input is bad.
///
/// ```
/// use onestroke::{Error, OneStroke, Polynomial};
///
/// let even_increment = Polynomial::<u64>::new(64, &[2, 5])?;
/// let error = OneStroke::try_from(even_increment).unwrap_err();
/// assert_eq!(error.to_string(), "not one-stroke: a0 is 0 mod 2, and must be 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two states have the same image, so the map cannot be undone.
    #[error("not a permutation: {0}")]
    NotPermutation(Condition),
    /// The map has more than one cycle.
    #[error("not one-stroke: {0}")]
    NotOneStroke(Condition),
    /// The target does not lie on the orbit of the start.
    #[error("unreachable: the orbit of {from} never visits {to}")]
    #[non_exhaustive]
    Unreachable {
        /// The start, in decimal.
        from: String,
        /// The target, in decimal.
        to: String,
    },
    /// No polynomial makes this state together with those before it.
    #[error("no polynomial explains the state at index {index} together with those before it")]
    #[non_exhaustive]
    NoFit {
        /// The state's place in the list, from 0.
        index: usize,
    },
    /// Text that is no polynomial, integer or preset.
    #[error("{message}")]
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// The bytes of the text that are at fault.
        span: Range<usize>,
    },
    /// An argument outside its range, or work beyond a stated limit.
    #[error("{0}")]
    OutOfRange(String),
    /// The caller's watch asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// Any other no, with its reason: no state fits some results, or a map mod another number than
    /// 2^w does not permute.
    #[error("{0}")]
    No(String),
}

impl Error {
    /// Whether the question was sound and its answer is no, as opposed to bad input.
    ///
    /// ```
    /// use onestroke::{Permutation, Polynomial};
    ///
    /// let square = Polynomial::<u64>::new(64, &[0, 0, 1])?;
    /// assert!(Permutation::try_from(square).unwrap_err().is_no());
    /// assert!(!Polynomial::<u64>::new(65, &[1]).unwrap_err().is_no());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn is_no(&self) -> bool {
        use Error::{No, NoFit, NotOneStroke, NotPermutation, Unreachable};
        matches!(
            self,
            NotPermutation(_) | NotOneStroke(_) | Unreachable { .. } | NoFit { .. } | No(_)
        )
    }
}

/// Builds an [`Error::OutOfRange`] from format arguments.
macro_rules! out_of_range {
    ($($format:tt)*) => { $crate::Error::OutOfRange(alloc::format!($($format)*)) };
}
pub(crate) use out_of_range;
