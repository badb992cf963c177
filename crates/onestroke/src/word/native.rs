//! The processor's own integers as words.

use core::cmp::Ordering;

use num_bigint::BigUint;

use super::{Arithmetic, Word};

macro_rules! native_word {
    ($word:ty { $($extra:item)* }) => {
        impl Word for $word {}

        impl Arithmetic for $word {
            const WORD_BITS: u32 = <$word>::BITS;
            const NIL: Self = 0;
            const UNIT: Self = 1;

            #[inline(always)]
            fn small(value: u64) -> Self {
                value.into()
            }

            #[inline(always)]
            fn low_u64(self) -> u64 {
                self as u64
            }

            #[inline]
            fn of_big(value: &BigUint) -> Self {
                let mut digits = value.iter_u64_digits().map(Self::small);
                digits.next().unwrap_or(0) | digits.next().unwrap_or(0).up(64)
            }

            #[inline]
            fn to_big(self) -> BigUint {
                self.into()
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn times_low(self, other: Self, _bits: u32) -> Self {
                self.wrapping_mul(other)
            }

            #[inline(always)]
            fn up(self, shift: u32) -> Self {
                self.unbounded_shl(shift)
            }

            #[inline(always)]
            fn down(self, shift: u32) -> Self {
                self.unbounded_shr(shift)
            }

            #[inline(always)]
            fn and(self, mask: Self) -> Self {
                self & mask
            }

            #[inline(always)]
            fn low_bits(self, bits: u32) -> Self {
                self & !Self::MAX.unbounded_shl(bits)
            }

            #[inline(always)]
            fn twos(self) -> u32 {
                self.trailing_zeros()
            }

            #[inline(always)]
            fn ones(self) -> u32 {
                self.count_ones()
            }

            #[inline(always)]
            fn order(&self, other: &Self) -> Ordering {
                self.cmp(other)
            }

            #[inline(always)]
            fn below(self, limit: usize) -> Option<usize> {
                (self < limit as Self).then_some(self as usize)
            }

            $($extra)*
        }
    };
}

native_word!(u64 {
    #[inline(always)]
    fn as_u64s(words: &mut [u64]) -> Option<&mut [u64]> {
        Some(words)
    }

    #[inline(always)]
    fn of_u64s(words: &mut [u64]) -> Option<&mut [u64]> {
        Some(words)
    }
});
native_word!(u128 {});
