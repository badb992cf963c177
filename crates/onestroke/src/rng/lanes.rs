//! Bulk output of the standard polynomial on vector instructions.
//!
//! Lane i holds the state i steps ahead, and moves L steps at a time. The low half then adds a
//! constant, and the high half adds a carry and a quadratic in time, which a difference engine
//! makes with two additions.

use fearless_simd::{Level, dispatch, prelude::*};

use super::standard::{INCREMENT, MULTIPLIER, step, sum_of_squares};
use crate::word::Arithmetic;

/// Below this many outputs, single draws are quicker than setting up the lanes.
pub(super) const FEWEST: usize = 32;
const MOST_LANES: usize = 8;

/// Writes the outputs from `state` on to whole vectors of `out`, and returns how many it wrote.
pub(super) fn fill(level: Level, state: u128, out: &mut [u64]) -> usize {
    dispatch!(level, simd => run(simd, state, out))
}

#[inline(always)]
fn run<S: Simd>(simd: S, mut state: u128, out: &mut [u64]) -> usize {
    let lanes = S::u64s::LEN;
    let stride = INCREMENT.times(lanes as u128);
    let low_stride = stride as u64;
    let gain = |low: u64, laps: u64| {
        sum_of_squares(low.plus(low_stride.times(laps)), lanes as u128).plus((stride >> 64) as u64)
    };
    let third = gain(0, 2).minus(gain(0, 1).times(2)).plus(gain(0, 0));

    let mut start = [[0; MOST_LANES]; 4];
    for lane in 0..lanes {
        let low = state as u64;
        let column = [low, (state >> 64) as u64, gain(low, 0), gain(low, 1).minus(gain(low, 0))];
        start.iter_mut().zip(column).for_each(|(row, value)| row[lane] = value);
        state = step(state);
    }
    let mut low = S::u64s::from_slice(simd, &start[0][..lanes]);
    let mut high = S::u64s::from_slice(simd, &start[1][..lanes]);
    let mut first = S::u64s::from_slice(simd, &start[2][..lanes]);
    let mut second = S::u64s::from_slice(simd, &start[3][..lanes]);
    let (zero, all_ones) = (S::u64s::splat(simd, 0), S::u64s::splat(simd, u64::MAX));

    for chunk in out.chunks_exact_mut(lanes) {
        let h = (high ^ (high >> 32)) * MULTIPLIER;
        let h = (h ^ (h >> 32)) * (low | 1);
        (h ^ (h >> 32)).store_slice(chunk);

        low += low_stride;
        let minus_carry = low.simd_lt(low_stride).select(all_ones, zero);
        high += first - minus_carry;
        first += second;
        second += third;
    }
    out.len() - out.len() % lanes
}

#[cfg(test)]
mod tests {
    use crate::rng::standard::{mix, scatter, step};

    #[test]
    fn every_back_end_agrees_with_single_draws() {
        for level in crate::simd::all_levels() {
            for start in (0..20).map(scatter).chain([0, u64::MAX.into(), u128::MAX]) {
                let mut out = [0; 1000];
                assert_eq!(super::fill(level, start, &mut out), 1000);
                let states = core::iter::successors(Some(start), |&x| Some(step(x)));
                assert!(states.map(mix).take(1000).eq(out), "{level:?} from {start}");
            }
        }
    }
}
