//! Jumps at degree 1, in O(√w) products and with no branch on the bits of the count.
//!
//! The low k bits of the count are taken by squaring. The map is then x → (1 + u)x + c with u
//! divisible by 2^(k+2), and m more steps add (ux + c)·Σ C(m, j+1)·uʲ, a series that ends after
//! w/(k+2) terms.

use crate::Word;
use crate::polynomial::interpolate::odd_part;

/// The state `n` steps after `x` under x → ax + c with `a` odd, right in its low `bits` bits.
#[inline]
pub(crate) fn jump<W: Word>([mut c, mut a]: [W; 2], mut x: W, n: W, bits: u32) -> W {
    // Near √w both halves cost the same. A native word fixes the bounds, so that the loops unroll.
    let size = if W::WORD_BITS <= 128 { W::WORD_BITS } else { bits };
    let squarings = 1 << (size.ilog2() / 2).max(1);
    for bit in 0..squarings {
        let stepped = a.times_low(x, bits).plus(c);
        x = core::hint::select_unpredictable(n.down(bit).parity() == 1, stepped, x);
        c = c.times_low(a.plus(W::UNIT), bits);
        a = a.times_low(a, bits);
    }

    // Horner's rule on the series, as a fraction with an odd denominator.
    let (m, u) = (n.down(squarings), a.minus(W::UNIT));
    let (mut numerator, mut denominator) = (W::UNIT, W::UNIT);
    for j in (1..size.div_ceil(squarings + 2) as usize).rev() {
        let ratio = m.minus(W::small(j as u64)).times_low(u.down((j + 1).trailing_zeros()), bits);
        denominator = denominator.times_small(odd_part(j + 1));
        numerator = numerator.times_low(ratio, bits).plus(denominator);
    }
    let scale = m.times_low(denominator.odd_inverse(bits), bits);
    x.plus(u.times_low(x, bits).plus(c).times_low(scale, bits).times_low(numerator, bits))
}
