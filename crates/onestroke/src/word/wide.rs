//! crypto-bigint's fixed-size integers as words.
//!
//! The engine's operands are often short (small coefficients, Newton's early rounds) or end in
//! long runs of zeros (high differences). The product skips those limbs, so its cost follows the
//! bits that matter rather than the size of the word.

use core::cmp::Ordering;

use crypto_bigint::{Limb, Uint, UintRef};
use num_bigint::BigUint;

use super::{Arithmetic, Word};

/// Up to this many limbs, the unrolled full product is cheaper than looking for zeros.
const UNROLLED_LIMBS: usize = 8;
/// Above this many limbs a call costs nothing beside the work, and a copy of the work at each of the
/// engine's uses would only be slow to compile.
const INLINED_LIMBS: usize = 16;

/// Does some work on words, in line if they are short.
#[inline(always)]
fn sized<const LIMBS: usize, T>(work: impl FnOnce() -> T) -> T {
    if const { LIMBS <= INLINED_LIMBS } { work() } else { called(work) }
}

#[inline(never)]
fn called<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl<const LIMBS: usize> Word for Uint<LIMBS> {}

impl<const LIMBS: usize> Arithmetic for Uint<LIMBS> {
    const WORD_BITS: u32 = Self::BITS;
    const NIL: Self = Self::ZERO;
    const UNIT: Self = Self::ONE;

    #[inline]
    fn small(value: u64) -> Self {
        Self::from_u64(value)
    }

    #[inline]
    fn low_u64(self) -> u64 {
        let limbs = self.as_words().iter().zip((0..64).step_by(Limb::BITS as usize));
        #[allow(clippy::useless_conversion, reason = "a limb has 32 bits on some targets")]
        limbs.fold(0, |low, (&limb, shift)| low | u64::from(limb) << shift)
    }

    fn of_big(value: &BigUint) -> Self {
        let mut word = Self::ZERO;
        copy_digits(value, word.as_mut_limbs());
        word
    }

    fn to_big(self) -> BigUint {
        joined(self.as_limbs())
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        sized::<LIMBS, _>(|| self.wrapping_add(&other))
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        sized::<LIMBS, _>(|| self.wrapping_sub(&other))
    }

    #[inline]
    fn times_low(self, other: Self, bits: u32) -> Self {
        if const { LIMBS <= UNROLLED_LIMBS } {
            return unrolled_product(&self, 0, &other);
        }
        sized::<LIMBS, _>(|| {
            let mut product = Self::ZERO;
            let limbs = LIMBS.min(bits.div_ceil(Limb::BITS) as usize);
            let out = &mut product.as_mut_limbs()[..limbs];
            multiply(&self.as_limbs()[..limbs], &other.as_limbs()[..limbs], out);
            product
        })
    }

    /// Tables are built almost wholly of these, and a call would add a tenth.
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        if const { LIMBS <= UNROLLED_LIMBS } {
            return unrolled_product(&self, 0, &other);
        }
        self.times_low(other, Self::BITS)
    }

    #[inline]
    fn times_small(mut self, other: u64) -> Self {
        if const { Limb::BITS < u64::BITS } {
            return self.times(Self::small(other));
        }
        sized::<LIMBS, _>(|| {
            let factor = Limb(other as _);
            let mut carry = Limb::ZERO;
            for limb in self.as_mut_limbs() {
                (*limb, carry) = limb.carrying_mul_add(factor, Limb::ZERO, carry);
            }
            self
        })
    }

    #[inline]
    fn up(self, shift: u32) -> Self {
        sized::<LIMBS, _>(|| self.unbounded_shl_vartime(shift))
    }

    #[inline]
    fn down(self, shift: u32) -> Self {
        sized::<LIMBS, _>(|| self.unbounded_shr_vartime(shift))
    }

    #[inline]
    fn and(self, mask: Self) -> Self {
        self & mask
    }

    fn horner_by_bytes(mut terms: &[Self], x: Self) -> Self {
        let mut sum = Self::ZERO;
        // A copy of the loop for each number of low limbs that the sum is known not to have yet.
        macro_rules! stages {
            ($($zeros:literal)*) => {$(
                while $zeros < LIMBS
                    && 7 * terms.len() + 1 >= $zeros * Limb::BITS as usize
                    && let Some(term) = terms.split_off_last()
                {
                    sum = unrolled_product(&sum, $zeros, &x).wrapping_add(term);
                }
            )*};
        }
        stages!(15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0);
        sum
    }

    #[inline]
    fn low_bits(mut self, bits: u32) -> Self {
        let cut = self.as_mut_words().get_mut((bits / Limb::BITS) as usize..);
        if let Some([partial, rest @ ..]) = cut {
            *partial &= (1 << (bits % Limb::BITS)) - 1;
            rest.fill(0);
        }
        self
    }

    #[inline]
    fn twos(self) -> u32 {
        self.trailing_zeros_vartime()
    }

    fn ones(self) -> u32 {
        self.as_words().iter().map(|limb| limb.count_ones()).sum()
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp_vartime(other)
    }

    #[inline]
    fn below(self, limit: usize) -> Option<usize> {
        let low = self.low_u64();
        (low < limit as u64 && self.bit_width_vartime() <= 64).then_some(low as usize)
    }

    fn difference(words: &mut [Self], zeros: u32) {
        // Equal low limbs lend nothing to the high ones.
        let skip = if LIMBS <= UNROLLED_LIMBS { 0 } else { (zeros / Limb::BITS) as usize };
        for i in (1..words.len()).rev() {
            let (before, rest) = words.split_at_mut(i);
            let (low, high) = rest[0].as_mut_limbs().split_at_mut(skip);
            low.fill(Limb::ZERO);
            let subtrahend = &before[i - 1].as_limbs()[skip..];
            UintRef::new_mut(high).borrowing_sub_assign_slice(subtrahend, Limb::ZERO);
        }
    }
}

fn copy_digits(value: &BigUint, limbs: &mut [Limb]) {
    for (digit, shift) in value.iter_u32_digits().zip((0..).step_by(32)) {
        let Some(limb) = limbs.get_mut(shift / Limb::BITS as usize) else { return };
        limb.0 |= crypto_bigint::Word::from(digit) << (shift % Limb::BITS as usize);
    }
}

fn joined(limbs: &[Limb]) -> BigUint {
    let digits = |limb: &Limb| {
        let word = limb.0;
        (0..Limb::BITS).step_by(32).map(move |shift| (word >> shift) as u32)
    };
    BigUint::new(limbs.iter().flat_map(digits).collect())
}

/// The schoolbook product, where the first `zeros` limbs of `a` are 0. With fixed bounds it stays in
/// registers, which the general one does not.
#[inline(always)]
fn unrolled_product<const LIMBS: usize>(
    a: &Uint<LIMBS>,
    zeros: usize,
    b: &Uint<LIMBS>,
) -> Uint<LIMBS> {
    let mut out = [Limb::ZERO; LIMBS];
    for (i, a) in a.as_limbs().iter().enumerate() {
        let mut carry = Limb::ZERO;
        for (j, &b) in b.as_limbs().iter().enumerate() {
            if i >= zeros && i + j < LIMBS {
                (out[i + j], carry) = a.carrying_mul_add(b, out[i + j], carry);
            }
        }
    }
    Uint::new(out)
}

/// Writes the low limbs of `a * b` to `out`, which holds zeros and is as long as each factor.
fn multiply(a: &[Limb], b: &[Limb], out: &mut [Limb]) {
    let ((a_zeros, a), (b_zeros, b)) = (significant(a), significant(b));
    let Some(out) = out.get_mut(a_zeros + b_zeros..) else { return };
    let len = out.len().min(a.len() + b.len());
    let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if !short.is_empty() {
        UintRef::new(short).wrapping_mul(UintRef::new(long), UintRef::new_mut(&mut out[..len]));
    }
}

/// The number of low zero limbs, and the limbs between the zeros at both ends.
fn significant(limbs: &[Limb]) -> (usize, &[Limb]) {
    let end = limbs.iter().rposition(|limb| limb.0 != 0).map_or(0, |last| last + 1);
    let start = limbs[..end].iter().position(|limb| limb.0 != 0).unwrap_or(0);
    (start, &limbs[start..end])
}
