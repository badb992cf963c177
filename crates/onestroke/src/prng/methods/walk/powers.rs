//! A block of states at degree 1 mod 2^w, each straight from the first: step j is x → ax + c.
//!
//! A state stands in the top bits of a word.

use alloc::vec::Vec;

use fearless_simd::{prelude::*, u32x8, u64x4};

use crate::map::Shared;
use crate::map::ring::low_word;
use crate::word::Arithmetic;

pub(super) struct Powers {
    /// The halves of each multiplier.
    high: Vec<u32>,
    low: Vec<u32>,
    constants: Vec<u64>,
}

impl Powers {
    pub(super) fn new(map: &Shared, count: usize) -> Option<Self> {
        let terms = map.terms();
        let width = map.modulus().width();
        if terms.len() != 2 || width > 64 || !map.modulus().is_binary() {
            return None;
        }
        let (c, a) = (low_word(&terms[0]) << (64 - width), low_word(&terms[1]));
        let next =
            |&(power, constant): &(u64, u64)| Some((power.times(a), constant.times(a).plus(c)));
        let (powers, constants): (Vec<u64>, _) =
            core::iter::successors(Some((1, 0)), next).take(count).unzip();
        let half = |shift: u32| powers.iter().map(|power| (power >> shift) as u32).collect();
        Some(Self { high: half(32), low: half(0), constants })
    }

    pub(super) fn at(&self, steps: usize, x: u64) -> u64 {
        (u64::from(self.high[steps]) << 32 | u64::from(self.low[steps]))
            .times(x)
            .plus(self.constants[steps])
    }

    /// Fills whole vectors with the tops from `x` on.
    #[inline(always)]
    pub(super) fn tops<S: Simd>(&self, simd: S, x: u64, out: &mut [u32]) {
        let (x_high, x_low) = ((x >> 32) as u32, x as u32);
        let halves = self.high.as_chunks().0.iter().zip(self.low.as_chunks().0);
        let maps = halves.zip(self.constants.as_chunks::<8>().0);
        for (out, ((high, low), constants)) in out.as_chunks_mut().0.iter_mut().zip(maps) {
            let (high, low) = (u32x8::load_array_ref(simd, high), u32x8::load_array_ref(simd, low));
            let (first, second) = low.widening_mul(x_low);
            let first = (first + u64x4::from_slice(simd, &constants[..4])) >> 32;
            let second = (second + u64x4::from_slice(simd, &constants[4..])) >> 32;
            (high * x_low + low * x_high + first.relaxed_narrow(second)).store_array(out);
        }
    }
}
