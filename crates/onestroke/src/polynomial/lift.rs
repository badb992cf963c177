//! Solving f(x) = y where f permutes, by Newton's iteration.
//!
//! f′ is odd everywhere, so each round doubles the correct bits of x and of 1/f′(x). That makes
//! log w rounds, and a wide word pays full price for the last one only.

use super::eval;
use crate::Word;

/// A solution and the inverse of the slope there, both right in as many bits as the rounds so far.
#[derive(Clone, Copy)]
pub(crate) struct Lift<W> {
    pub(crate) x: W,
    inverse_slope: W,
}

/// The correct bits after each round, from 1 before the first up to `bits`.
pub(crate) fn rounds(bits: u32) -> impl Iterator<Item = u32> {
    (0..bits.next_power_of_two().ilog2()).rev().map(move |left| ((bits - 1) >> left) + 1)
}

impl<W: Word> Lift<W> {
    #[inline]
    pub(crate) fn start(terms: &[W], y: W) -> Self {
        Self { x: W::small((terms[0].parity() ^ y.parity()) as u64), inverse_slope: W::UNIT }
    }

    #[inline(always)]
    pub(crate) fn refine(&mut self, terms: &[W], y: W, bits: u32) {
        let half = bits.div_ceil(2);
        let product = eval::slope(terms, self.x, half).times_low(self.inverse_slope, half);
        self.inverse_slope = self.inverse_slope.times_low(W::small(2).minus(product), half);
        let error = eval::at(terms, self.x, bits).minus(y);
        self.x = self.x.minus(error.times_low(self.inverse_slope, bits));
    }
}

/// The x below 2^`bits` with f(x) ≡ y.
#[inline]
pub(crate) fn solve<W: Word>(terms: &[W], y: W, bits: u32) -> W {
    if let [c, a] = *terms {
        return y.minus(c).times_low(a.odd_inverse(bits), bits).low_bits(bits);
    }
    let mut lift = Lift::start(terms, y);
    for bits in rounds(bits) {
        lift.refine(terms, y, bits);
    }
    lift.x.low_bits(bits)
}
