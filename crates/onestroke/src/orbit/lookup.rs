//! Both directions of an orbit as 256 polynomials each, for words of 64 and 128 bits.
//!
//! The low byte of a position picks a polynomial in the rest of it, whose value is the state; the
//! same shape of table leads back. Each has one term for each byte of the word. The tables are
//! built for the whole word, since a one-stroke map of three bits or more is one at every width.

use alloc::vec;
use alloc::vec::Vec;

use crate::dynamics::table::sample_rows;
use crate::polynomial::eval::{cubic, horner};
use crate::polynomial::interpolate::{Factorials, expand_newton_form};
use crate::watch::unwatched;
use crate::{Polynomial, Word};

#[derive(Clone)]
pub(super) struct Lookup<W> {
    states: Vec<W>,
    positions: Vec<W>,
}

impl<W: Word> Lookup<W> {
    pub(super) const FITS: bool = W::WORD_BITS == 64 || W::WORD_BITS == 128;
    pub(super) const EMPTY: Self = Self { states: Vec::new(), positions: Vec::new() };
    const TERMS: usize = W::WORD_BITS as usize / 8;

    pub(super) fn new(f: &Polynomial<W>) -> Self {
        // Below three bits a one-stroke map only adds f(0), and adding it works at every width.
        let rotation = [f.eval(W::NIL), W::UNIT];
        let terms = if f.width() < 3 { &rotation } else { f.terms() };
        let shape = (8, Self::TERMS);
        let mut states = unwatched(|watch| sample_rows(terms, W::NIL, shape, W::WORD_BITS, watch));
        let mut positions = vec![W::NIL; states.len()];

        let factorials = Factorials::new(Self::TERMS);
        let interpolate = |row: &mut [W]| {
            let row = &mut row[..Self::TERMS];
            unwatched(|watch| factorials.newton_form(row, 8, watch));
            expand_newton_form(row);
        };
        for (r, row) in states.chunks_exact_mut(Self::TERMS).enumerate() {
            interpolate(row);
            let class = usize::from(row[0].low_u64() as u8);
            let inverse = &mut positions[class * Self::TERMS..][..Self::TERMS];
            Self::find_first_of_class(row, inverse);
            inverse.iter_mut().for_each(|m| *m = m.up(8).plus(W::small(r as u64)));
            interpolate(inverse);
        }
        Self { states, positions }
    }

    /// For the i-th smallest state that `row` takes, sets `found[i]`, from 0, to where it does.
    ///
    /// The coefficient of m^j has more than 7j factors of two, and the linear one has exactly 8.
    /// So a step along the slope at 0 gains 7 bits, and the j-th step needs only j + 1 terms.
    fn find_first_of_class(row: &[W], found: &mut [W]) {
        let inverse_slope = row[1].down(8).odd_inverse(W::WORD_BITS);
        let class = row[0].low_bits(8);
        for round in 1..=(W::WORD_BITS as usize - 8).div_ceil(7) {
            let terms = &row[..Self::TERMS.min(round + 1)];
            for (i, m) in found.iter_mut().enumerate() {
                let target = class.plus(W::small(256 * i as u64));
                let error = horner(terms, *m, W::WORD_BITS).minus(target);
                *m = m.minus(error.down(8).times(inverse_slope));
            }
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, n: W) -> W {
        Self::look_up(&self.states, n)
    }

    #[inline(always)]
    pub(super) fn position(&self, x: W) -> W {
        Self::look_up(&self.positions, x)
    }

    /// Estrin's scheme: two more products than Horner's rule, and under half its latency.
    #[inline(always)]
    fn look_up(table: &[W], key: W) -> W {
        let start = usize::from(key.low_u64() as u8) * Self::TERMS;
        let row = &table[..256 * Self::TERMS][start..start + Self::TERMS];
        let m = key.down(8);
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
