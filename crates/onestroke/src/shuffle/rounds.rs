//! The keyed permutation behind a long shuffle.
//!
//! Each round is x(2x + a) + b, which permutes by Rivest's criterion and carries bits upward, then
//! a shift and XOR that carries them downward. The rounds permute the least power of two that
//! holds the range, and are repeated on a value that falls outside it: under two passes on average.

use fearless_simd::{Level, dispatch};
use rand_core::Rng;

use super::quadratic;
use crate::word::Arithmetic;

/// With six, pairs of positions fail chi-square within four million consecutive seeds.
const ROUNDS: usize = 8;
const BATCH: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Rounds {
    len: u64,
    bits: u32,
    /// a, which is odd, and b.
    keys: [[u64; 2]; ROUNDS],
    /// 1/a², for the way back.
    inverse_squares: [u64; ROUNDS],
}

/// One pass through the rounds, in words of the given type, which must hold the range.
macro_rules! permute {
    ($rounds:expr, $x:expr, $word:ty) => {{
        let (mask, shift) = ($rounds.mask() as $word, $rounds.shift());
        let mut x = $x as $word;
        for [a, b] in $rounds.keys {
            x = x.wrapping_mul((x << 1).wrapping_add(a as $word)).wrapping_add(b as $word) & mask;
            x ^= x >> shift;
        }
        x
    }};
}

impl Rounds {
    pub(super) fn new(len: u64, rng: &mut impl Rng) -> Self {
        let keys = core::array::from_fn(|_| [rng.next_u64() | 1, rng.next_u64()]);
        let inverse_squares = keys.map(|[a, _]| a.times(a).odd_inverse(64));
        Self { len, bits: (len - 1).ilog2() + 1, keys, inverse_squares }
    }

    #[inline(always)]
    fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// At least half the bits, so that the XOR undoes itself.
    #[inline(always)]
    fn shift(&self) -> u32 {
        self.bits.div_ceil(2)
    }

    #[inline]
    pub(super) fn value(&self, mut x: u64) -> u64 {
        loop {
            x = permute!(self, x, u64);
            if x < self.len {
                return x;
            }
        }
    }

    pub(super) fn index(&self, mut x: u64) -> u64 {
        loop {
            // With x = az, a round is a²(2z² + z) + b, so one fixed map is left to undo.
            for (&[a, b], &scale) in self.keys.iter().zip(&self.inverse_squares).rev() {
                let target = (x ^ x >> self.shift()).minus(b).times(scale);
                x = quadratic::solve(target, self.bits).times(a) & self.mask();
            }
            if x < self.len {
                return x;
            }
        }
    }

    /// Replaces indices with their values. Each pass runs on all that are still out of range
    /// together, so it has no branch to mispredict and the compiler turns it into vector code.
    pub(super) fn values(&self, level: Level, indices: &mut [u64]) {
        for batch in indices.chunks_mut(BATCH) {
            let mut pending = batch.len();
            let mut places: [u8; BATCH] = core::array::from_fn(|i| i as u8);
            let mut values = [0; BATCH];
            values[..pending].copy_from_slice(batch);
            while pending > 0 {
                dispatch!(level, _ => self.pass(&mut values[..pending]));
                let mut kept = 0;
                for i in 0..pending {
                    let (place, value) = (places[i], values[i]);
                    batch[usize::from(place)] = value;
                    (places[kept], values[kept]) = (place, value);
                    kept += usize::from(value >= self.len);
                }
                pending = kept;
            }
        }
    }

    #[inline(always)]
    fn pass(&self, values: &mut [u64]) {
        if self.bits <= 32 {
            let mut narrow = [0u32; BATCH];
            let narrow = &mut narrow[..values.len()];
            narrow.iter_mut().zip(&*values).for_each(|(low, x)| *low = *x as u32);
            for x in narrow.iter_mut() {
                *x = permute!(self, *x, u32);
            }
            values.iter_mut().zip(narrow).for_each(|(x, low)| *x = u64::from(*low));
        } else {
            for x in values {
                *x = permute!(self, *x, u64);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use rand::SeedableRng;

    use super::Rounds;

    #[test]
    fn every_back_end_agrees_with_single_look_ups() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        for level in crate::simd::all_levels() {
            for len in [700, 1 << 32, (1 << 32) + 1, u64::MAX] {
                let rounds = Rounds::new(len, &mut rng);
                let mut values: Vec<u64> = (len - 700..len).collect();
                rounds.values(level, &mut values);
                assert!((len - 700..len).map(|i| rounds.value(i)).eq(values), "{level:?} {len}");
            }
        }
    }

    #[test]
    fn walks_stay_short_just_above_a_power_of_two() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(2);
        for k in 6..64 {
            let rounds = Rounds::new((1 << k) + 1, &mut rng);
            let passes = |start: u64| {
                let walk = core::iter::successors(Some(start), |&x| Some(permute!(rounds, x, u64)));
                1 + walk.skip(1).position(|x| x < rounds.len).unwrap()
            };
            let walks: Vec<usize> = (0..rounds.len.min(4000)).map(passes).collect();
            assert!(walks.iter().sum::<usize>() * 10 < walks.len() * 21, "mean at 2^{k} + 1");
            assert!(walks.iter().all(|&passes| passes < 40), "longest at 2^{k} + 1");
        }
    }
}
