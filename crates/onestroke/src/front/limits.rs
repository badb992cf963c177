//! The front's limits. Input beyond them is refused before the work starts.

use crate::Error;
use crate::error::out_of_range;

pub(super) const DEFAULT_WIDTH: u32 = 64;
pub(super) const MAX_WIDTH: u32 = 16_384;

/// Up to this width any degree is fine: reduction leaves about w terms, at O(w²) word operations.
pub(super) const ANY_DEGREE_WIDTH: u32 = 2048;
/// The degree limit above that width.
pub(super) const WIDE_DEGREE: usize = 1024;
/// Text up to this degree keeps the coefficients that were written; beyond it, it is reduced.
pub(super) const WRITTEN_DEGREE: usize = 4096;
/// A list of coefficients, times the width, since reducing it costs that many word operations.
pub(super) const MAX_COEFFICIENT_BITS: usize = 1 << 25;

/// A fit costs the cube of its degree, so above this width the degree is limited.
pub(super) const ANY_FIT_WIDTH: u32 = 512;
pub(super) const WIDE_FIT_DEGREE: usize = 256;
/// A fit reads its states more than once, so it keeps them.
pub(super) const MAX_FIT_BYTES: usize = 256 << 20;

pub(super) const MAX_TEXT_BYTES: usize = 16 << 20;
pub(super) const MAX_TOKENS: usize = 1 << 20;
pub(super) const MAX_NESTING: usize = 256;
pub(super) const MAX_NUMBER_BITS: u64 = 65_536;
/// The products of 64-bit limbs that working out one text may take: a second or two's worth.
pub(super) const TEXT_WORK: u64 = 1 << 30;

pub(super) const MAX_DRAWN_WIDTH: u32 = 8;
pub(super) const MAX_SCATTER_POINTS: usize = 100_000;

pub(super) fn check_width(width: u32) -> Result<(), Error> {
    crate::polynomial::check_width(width, MAX_WIDTH)
}

/// Refuses to make `what`, whose degree may reach `degree`.
pub(super) fn check_degree(width: u32, degree: usize, what: &str) -> Result<(), Error> {
    if width <= ANY_DEGREE_WIDTH || degree <= WIDE_DEGREE {
        return Ok(());
    }
    Err(out_of_range!(
        "{what} may have a degree above {WIDE_DEGREE}, the limit at widths above \
         {ANY_DEGREE_WIDTH} bits"
    ))
}
