//! Jumps and distances at degree 1, in O(√w) products and with no branch on the bits of the count.
//!
//! The low k bits of the count are taken by squaring. The map is then x → (1 + u)x + c with u
//! divisible by 2^(k+2), and m more steps add (ux + c)·Σ C(m, j+1)·uʲ, a series that ends after
//! w/(k+2) terms. A distance finds those k bits one at a time, and m as a quotient of two 2-adic
//! logarithms, whose series are as short.

use crate::Word;
use crate::polynomial::interpolate::odd_part;

/// The bits to work in, and those of a count that are taken by squaring. Near √w both halves cost
/// the same. A native word fixes the bounds, so that the loops unroll.
#[inline(always)]
fn split<W: Word>(bits: u32) -> (u32, u32) {
    let size = if W::WORD_BITS <= 128 { W::WORD_BITS } else { bits };
    (size, 1 << (size.ilog2() / 2).max(1))
}

/// The state `n` steps after `x` under x → ax + c with `a` odd, right in its low `bits` bits.
#[inline]
pub(crate) fn jump<W: Word>([mut c, mut a]: [W; 2], mut x: W, n: W, bits: u32) -> W {
    let (size, squarings) = split::<W>(bits);
    for bit in 0..squarings {
        let stepped = a.times_low(x, bits).plus(c);
        x = core::hint::select_unpredictable(n.down(bit).parity() == 1, stepped, x);
        c = c.times_low(a.plus(W::UNIT), bits);
        a = a.times_low(a, bits);
    }

    // Horner's rule on the series, as a fraction with an odd denominator.
    let m = n.down(squarings);
    let u = a.minus(W::UNIT);
    let mut numerator = W::UNIT;
    let mut denominator = W::UNIT;
    for j in (1..size.div_ceil(squarings + 2) as usize).rev() {
        let ratio = m.minus(W::small(j as u64)).times_low(u.down((j + 1).trailing_zeros()), bits);
        denominator = denominator.times_small(odd_part(j + 1));
        numerator = numerator.times_low(ratio, bits).plus(denominator);
    }
    let scale = m.times_low(denominator.odd_inverse(bits), bits);
    x.plus(u.times_low(x, bits).plus(c).times_low(scale, bits).times_low(numerator, bits))
}

/// The least number of steps from `x` to `y` mod 2^`bits` under the same map, if there is one.
#[inline]
pub(crate) fn distance<W: Word>([mut c, mut a]: [W; 2], mut x: W, y: W, bits: u32) -> Option<W> {
    let (size, squarings) = split::<W>(bits);
    let mask = W::UNIT.negated().low_bits(bits);
    let mut low = W::NIL;
    // What 2^i steps add to the start. It has the same factors of two all along the cycle.
    let mut drift = a.times_low(x, bits).plus(c).minus(x);
    for bit in 0..squarings {
        // Those steps are needed exactly if the lowest bit that they change is still wrong.
        let is_needed = y.minus(x).and(drift.and(drift.negated()).and(mask)) != W::NIL;
        x = core::hint::select_unpredictable(is_needed, a.times_low(x, bits).plus(c), x);
        low = low.plus(W::small(is_needed.into()).up(bit));
        drift = drift.times_low(a.plus(W::UNIT), bits);
        c = c.times_low(a.plus(W::UNIT), bits);
        a = a.times_low(a, bits);
    }
    let e = drift.twos().min(bits);
    let gap = y.minus(x);
    let u = a.minus(W::UNIT);
    if gap.twos() < e {
        return None;
    }

    // m more steps add t times the drift at x, where (1 + u)^m = 1 + ut.
    let inverse = u.times_low(x, bits).plus(c).down(e).odd_inverse(bits);
    let t = gap.down(e).times_low(inverse, bits);
    // log(1 + z)/z, times an odd number that does not depend on z.
    let series = |z: W| {
        let mut sum = W::UNIT;
        let mut scale = W::UNIT;
        // m has k bits fewer than the word, which covers the twos that j + 1 takes from zʲ.
        for j in (1..size.div_ceil(squarings + 2) as usize).rev() {
            scale = scale.times_small(odd_part(j + 1));
            sum = scale
                .minus(sum.times_low(z.down((j + 1).trailing_zeros()).times_small(j as u64), bits));
        }
        sum
    };
    let ratio = t.times_low(series(u).odd_inverse(bits), bits);
    let m = ratio.times_low(series(u.times_low(t, bits)), bits);
    Some(m.low_bits(bits - e).up(squarings).plus(low))
}
