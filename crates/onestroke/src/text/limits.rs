//! The limits on a text's size, and on the work that reading it may take.

pub(super) const MAX_TEXT_BYTES: usize = 16 << 20;
pub(super) const MAX_TOKENS: usize = 1 << 20;
pub(super) const MAX_NESTING: usize = 256;
/// More doubts than this would only bury the first.
pub(super) const MOST_DOUBTS: usize = 8;
pub(super) const MAX_NUMBER_BITS: u64 = 65_536;
/// The products of 64-bit limbs that working out one text may take: a second or two's worth.
pub(super) const TEXT_WORK: u64 = 1 << 30;
/// Text up to this degree keeps the coefficients that were written; beyond it, it is reduced.
pub(super) const WRITTEN_DEGREE: usize = 4096;
