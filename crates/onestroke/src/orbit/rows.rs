//! One direction of an orbit as 256 polynomials, for words of up to 512 bits.
//!
//! The low byte of a position picks a polynomial in the rest of it, whose value is the state. The
//! same shape of table leads back from a state's key. Each has one term for each byte, and the
//! coefficient of mʲ has more than 7j factors of two.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use crate::Word;
use crate::polynomial::eval::cubic;
use crate::polynomial::interpolate::{Factorials, differences, expand_newton_form, factorial_twos};
use crate::watch::{Watch, Watched};

/// Above this, a table back to positions takes seconds to build.
pub(super) const MOST_ROW_BITS: u32 = 512;

#[derive(Clone)]
pub(super) struct Rows<W>(Arc<[W]>);

impl<W: Word> Rows<W> {
    pub(super) const TERMS: usize = W::WORD_BITS as usize / 8;

    /// From the samples of a cycle, right in their low `bits` bits: row r has the states r,
    /// r + 256, … steps on.
    pub(super) fn of_states(mut samples: Vec<W>, bits: u32, watch: Watch<'_>) -> Watched<Self> {
        let factorials = Factorials::new(Self::TERMS);
        for (r, row) in samples.chunks_exact_mut(Self::TERMS).enumerate() {
            Self::tick(watch, r)?;
            differences(row, 0, Watch::SILENT)?;
            for (j, term) in row.iter_mut().enumerate() {
                *term = factorials.divide(term.low_bits(bits), j);
            }
            expand_newton_form(row);
        }
        Ok(Self(samples.into()))
    }

    /// From the keys of those samples, on a cycle of length 2^`bits`.
    ///
    /// Keys are as far apart as their positions are, 2-adically. So in Newton's form on a row's keys
    /// the j-th product has the factors of two of j!, and one can divide by it as by that.
    pub(super) fn of_positions(keys: &[W], bits: u32, watch: Watch<'_>) -> Watched<Self> {
        let mut table = vec![W::NIL; keys.len()];
        let terms = Self::TERMS.min(bits.div_ceil(8).max(1) as usize);
        let mut nodes = vec![W::NIL; terms];
        for (r, keys) in keys.chunks_exact(Self::TERMS).enumerate() {
            Self::tick(watch, r)?;
            let row = &mut table
                [usize::from(keys[0].low_bits(bits).low_u64() as u8) * Self::TERMS..][..terms];
            for j in 0..terms {
                nodes[j] = keys[j].down(8);
                let mut error = W::small((256 * j + r) as u64);
                let mut product = W::UNIT;
                for (term, &node) in row[..j].iter().zip(&nodes) {
                    error = error.minus(term.times(product));
                    product = product.times(nodes[j].minus(node));
                }
                let twos = factorial_twos(j);
                row[j] = error
                    .low_bits(bits)
                    .down(twos)
                    .times(product.down(twos).odd_inverse(bits - 7 * j as u32));
            }
            for (first, &node) in nodes.iter().enumerate().rev() {
                for i in first..terms - 1 {
                    row[i] = row[i].minus(row[i + 1].times(node));
                }
            }
        }
        // On a short cycle the rest of a key's low byte means nothing.
        table.truncate(Self::TERMS << bits.min(8));
        Ok(Self(table.repeat(256 >> bits.min(8)).into()))
    }

    fn tick(watch: Watch<'_>, row: usize) -> Watched<()> {
        if W::WORD_BITS > 128 { watch.tick(row, 256) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn row(&self, low: u8) -> &[W] {
        &self.0[..256 * Self::TERMS][usize::from(low) * Self::TERMS..][..Self::TERMS]
    }

    #[inline(always)]
    pub(super) fn look_up(&self, key: W) -> W {
        Self::value(self.row(key.low_u64() as u8), key.down(8))
    }

    /// Replaces each key with what `finish` makes of its look-up.
    ///
    /// Horner's rule has the fewest products, and four rows abreast hide its latency.
    #[inline(always)]
    pub(super) fn look_up_each(&self, keys: &mut [W], finish: impl Fn(W) -> W) {
        let abreast = if W::WORD_BITS == 64 { keys.len() / 4 * 4 } else { 0 };
        let (fours, rest) = keys.split_at_mut(abreast);
        for keys in fours.as_chunks_mut::<4>().0 {
            let rows = keys.map(|key| self.row(key.low_u64() as u8));
            let mut sums = rows.map(|row| row[7]);
            for j in (0..7).rev() {
                for i in 0..4 {
                    sums[i] = sums[i].times(keys[i].down(8)).plus(rows[i][j]);
                }
            }
            *keys = sums.map(&finish);
        }
        rest.iter_mut().for_each(|key| *key = finish(self.look_up(*key)));
    }

    /// Estrin's scheme: two more products than Horner's rule, and under half its latency.
    #[inline(always)]
    pub(super) fn value(row: &[W], m: W) -> W {
        if const { W::WORD_BITS > MOST_ROW_BITS } {
            unreachable!("a word this wide has no rows");
        }
        if const { W::WORD_BITS != 64 && W::WORD_BITS != 128 } {
            return W::horner_by_bytes(row, m);
        }
        let square = m.times(m);
        let fourth = square.times(square);
        let low = cubic([row[0], row[1], row[2], row[3]], m, square);
        let mut high = cubic([row[4], row[5], row[6], row[7]], m, square);
        if W::WORD_BITS == 128 {
            // From m⁹ on, the low half of each coefficient is 0, so 64-bit products will do.
            let top = |j: usize| row[j].down(64).low_u64();
            let (m, square) = (m.low_u64(), square.low_u64());
            let ninth = cubic([0, top(9), top(10), top(11)], m, square);
            let twelfth = cubic([top(12), top(13), top(14), top(15)], m, square);
            let rest = twelfth.wrapping_mul(fourth.low_u64()).wrapping_add(ninth);
            high = high.plus(row[8].plus(W::small(rest).up(64)).times(fourth));
        }
        high.times(fourth).plus(low)
    }
}
