//! Big integers as words.

use alloc::format;
use alloc::string::{String, ToString};

use num_bigint::{BigInt, Sign};

use crate::error::out_of_range;
use crate::{Error, Word};

/// The integer mod the size of the word.
#[inline]
pub(super) fn wrap<W: Word>(value: &BigInt) -> W {
    let magnitude = W::of_big(value.magnitude());
    if value.sign() == Sign::Minus { magnitude.negated() } else { magnitude }
}

/// A state, signed or unsigned. One that fits neither way is far more often a forgotten width than
/// an intent, so it is refused rather than reduced.
#[inline]
pub(super) fn state<W: Word>(value: &BigInt, width: u32) -> Result<W, Error> {
    let bits = value.bits() + u64::from(value.sign() == Sign::Minus);
    let is_lowest = || bits == u64::from(width) + 1 && value.trailing_zeros() == Some(bits - 2);
    if bits <= width.into() || value.sign() == Sign::Minus && is_lowest() {
        Ok(wrap::<W>(value).low_bits(width))
    } else {
        Err(too_wide(value, width))
    }
}

#[cold]
pub(super) fn too_wide(value: &BigInt, width: u32) -> Error {
    let shown: String = match value.bits() {
        ..=256 => value.to_string(),
        bits => format!("a number of {bits} bits"),
    };
    out_of_range!(
        "{shown} does not fit the width of {width} bits: a state lies in -2^{} ... 2^{width} - 1",
        width - 1
    )
}
