//! Bulk filling of 64-bit states by a difference engine: vector additions only, at any degree.
//!
//! Each position mod 64 is a lane, and a lane's states are a polynomial in time with 11 terms, so
//! ten additions step it. With 64 lanes one vector's differences fit in the registers, and a block
//! of rows fits in the first-level cache.

use alloc::vec::Vec;

use fearless_simd::{Level, dispatch, prelude::*};

use crate::dynamics::table::sample_rows;
use crate::polynomial::interpolate::{Factorials, differences};
use crate::watch::unwatched;
use crate::{Polynomial, Word};

const LANE_BITS: u32 = 6;
pub(super) const LANES: usize = 1 << LANE_BITS;
const TERMS: usize = 64usize.div_ceil(LANE_BITS as usize);
/// The rows that one vector of lanes fills before the next takes its turn.
const BLOCK_ROWS: usize = 32;

#[derive(Clone)]
pub(super) struct Lanes {
    /// The j-th difference of the lane that starts at each position below 2·`LANES`, so that a
    /// fill can start at any position with its lanes side by side.
    differences: Vec<[u64; 2 * LANES]>,
    factorials: Factorials<u64>,
}

impl Lanes {
    /// For the cycle through `start`. A wider word than 64 bits gets no rows.
    pub(super) fn new<W: Word>(f: &Polynomial<W>, start: W) -> Self {
        let rows = if W::WORD_BITS == 64 { TERMS } else { 0 };
        let samples =
            unwatched(|watch| sample_rows(f.terms(), start, (LANE_BITS, rows), 64, watch));
        let mut table = alloc::vec![[0; 2 * LANES]; rows];
        for (lane, samples) in samples.as_chunks::<TERMS>().0.iter().enumerate() {
            let mut column = samples.map(W::low_u64);
            unwatched(|watch| differences(&mut column, LANE_BITS, watch));
            for (j, row) in table.iter_mut().enumerate() {
                row[lane] = column[j];
                row[lane + LANES] = column[j].wrapping_add(*column.get(j + 1).unwrap_or(&0));
            }
        }
        Self { differences: table, factorials: Factorials::new(TERMS) }
    }

    /// Fills whole rows with the states from position `n` on, each ANDed with `mask`.
    pub(super) fn fill(&self, level: Level, n: u64, mask: u64, rows: &mut [[u64; LANES]]) {
        // C(m, i) lacks its top bits, but multiplies only differences with 6i factors of two.
        let mut binomials = [0; TERMS];
        let mut falling = 1u64;
        for (i, binomial) in binomials.iter_mut().enumerate() {
            *binomial = self.factorials.divide(falling, i);
            falling = falling.wrapping_mul((n >> LANE_BITS).wrapping_sub(i as u64));
        }
        let offset = n as usize % LANES;
        dispatch!(level, simd => self.run(simd, offset, &binomials, mask, rows));
    }

    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        offset: usize,
        binomials: &[u64; TERMS],
        mask: u64,
        rows: &mut [[u64; LANES]],
    ) {
        let step = S::u64s::LEN;
        let table = &self.differences[..TERMS];
        let mut engine = [[0; LANES]; TERMS];
        // Newton's series moves each difference from row 0 to row m.
        for lane in (0..LANES).step_by(step) {
            let load = |j: usize| S::u64s::from_slice(simd, &table[j][offset + lane..][..step]);
            for (j, moved) in engine.iter_mut().enumerate() {
                let mut sum = load(j);
                for (i, &binomial) in binomials.iter().enumerate().take(TERMS - j).skip(1) {
                    sum += load(j + i) * binomial;
                }
                sum.store_slice(&mut moved[lane..lane + step]);
            }
        }

        for block in rows.chunks_mut(BLOCK_ROWS) {
            for lane in (0..LANES / step).map(|i| i * step) {
                let mut d = [S::u64s::splat(simd, 0); TERMS];
                for (d, saved) in d.iter_mut().zip(&engine) {
                    *d = S::u64s::from_slice(simd, &saved[lane..lane + step]);
                }
                for row in block.iter_mut() {
                    (d[0] & mask).store_slice(&mut row[lane..lane + step]);
                    for j in 0..TERMS - 1 {
                        d[j] += d[j + 1];
                    }
                }
                for (d, saved) in d.iter().zip(&mut engine) {
                    d.store_slice(&mut saved[lane..lane + step]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::LANES;
    use crate::OneStroke;

    #[test]
    fn every_back_end_agrees_with_stepping() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        for level in crate::simd::all_levels() {
            for (width, degree) in [(64, 1), (64, 2), (64, 3), (64, 40), (63, 5), (31, 3), (2, 3)] {
                let f = OneStroke::<u64>::random(width, degree, &mut rng).unwrap();
                let lanes = f.orbit().lanes;
                for n in [0, rng.next_u64(), u64::MAX - 100] {
                    let mut rows = [[0; LANES]; 70];
                    lanes.fill(level, n, u64::MAX >> (64 - width), &mut rows);
                    let steps = core::iter::successors(Some(f.jump(0, n)), |&x| Some(f.eval(x)));
                    assert!(steps.take(70 * LANES).eq(rows.into_iter().flatten()), "{level:?} {f}");
                }
            }
        }
    }
}
