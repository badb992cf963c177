//! The one error type.

use alloc::string::String;
use core::fmt;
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Two states have the same image, so the map cannot be undone.
    NotPermutation(Condition),
    /// The map has more than one cycle.
    NotOneStroke(Condition),
    /// The target does not lie on the orbit of the start.
    #[non_exhaustive]
    Unreachable {
        /// The start, in decimal.
        from: String,
        /// The target, in decimal.
        to: String,
    },
    /// No polynomial makes this state together with those before it.
    #[non_exhaustive]
    NoFit {
        /// The state's place in the list, from 0.
        index: usize,
    },
    /// Text that is no polynomial, integer or preset.
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// The bytes of the text that are at fault.
        span: Range<usize>,
    },
    /// An argument outside its range, or work beyond a stated limit.
    OutOfRange(String),
    /// The caller's watch asked to stop.
    Interrupted,
    /// Any other no, with its reason: no state fits some results, or a map mod another number than
    /// 2^w does not permute.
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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotPermutation(condition) => write!(f, "not a permutation: {condition}"),
            Self::NotOneStroke(condition) => write!(f, "not one-stroke: {condition}"),
            Self::Unreachable { from, to } => {
                write!(f, "unreachable: the orbit of {from} never visits {to}")
            }
            Self::NoFit { index } => write!(
                f,
                "no polynomial explains the state at index {index} together with those before it"
            ),
            Self::Interrupted => f.write_str("interrupted"),
            Self::Syntax { message, .. } | Self::OutOfRange(message) | Self::No(message) => {
                f.write_str(message)
            }
        }
    }
}

impl core::error::Error for Error {}

/// Builds an [`Error::OutOfRange`] from format arguments.
macro_rules! out_of_range {
    ($($format:tt)*) => { $crate::Error::OutOfRange(alloc::format!($($format)*)) };
}
pub(crate) use out_of_range;
