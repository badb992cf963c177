//! The choice of vector instructions.

use fearless_simd::Level;

/// The best level of this processor, or the compile-time baseline without `std`.
#[inline]
pub(crate) fn level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Whether vectors hold at least four words. With only two, a 64-bit product made of 32-bit
/// ones is slower than the scalar instruction.
#[inline]
pub(crate) fn has_wide_vectors(level: Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return level.as_avx2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    {
        let _ = level;
        false
    }
}

/// Every back end that this processor can run, the portable one first.
#[cfg(test)]
pub(crate) fn all_levels() -> alloc::vec::Vec<Level> {
    let mut levels = alloc::vec![Level::fallback(), Level::baseline(), level()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(level().as_sse4_2().map(Level::Sse4_2));
        levels.extend(level().as_avx2().map(Level::Avx2));
    }
    levels
}
