//! A polynomial's value at a far point, from its values at 0 … D−1, in O(D) products.
//!
//! Lagrange's weights are integers here, and each follows from the one before:
//!
//! ```text
//! L(0) = ±C(m−1, D−1)        L(i) = −L(i−1) · (m−i+1)(D−i) / ((m−i)·i)
//! ```
//!
//! Their factors of two are counted apart, which leaves only odd divisors. Those are put off by
//! scaling the running sum instead, and all that remains of them at the end is the odd part of
//! (D−1)!, squared. No table of differences is built, and each value is used once, in order.

use crate::Word;
use crate::polynomial::interpolate::odd_part;
use crate::watch::Watched;

/// The value at `m`, right in its low `bits` bits. `value` is called for 0, 1, … in turn, and
/// `m` must be at least `count`.
#[inline(always)]
pub(crate) fn extrapolate<W: Word>(
    m: W,
    count: usize,
    bits: u32,
    mut value: impl FnMut(usize) -> Watched<W>,
) -> Watched<W> {
    // Kummer: C(a + b, a) has as many factors of two as a + b has carries.
    let mut twos =
        (count - 1).count_ones() + m.minus(W::small(count as u64)).ones() - m.minus(W::UNIT).ones();
    let mut sum = value(0)?.up(twos);
    let mut weight = W::UNIT;
    let mut factorial = W::UNIT;
    let mut gap = m;
    let mut gap_twos = m.twos();
    let mut odd_gap = gap.down(gap_twos);
    for i in 1..count {
        weight = weight.times_low(odd_gap.times_small(odd_part(count - i)), bits);
        twos += gap_twos + (count - i).trailing_zeros();

        gap = gap.minus(W::UNIT);
        gap_twos = gap.twos();
        odd_gap = gap.down(gap_twos);
        twos -= gap_twos + i.trailing_zeros();
        factorial = factorial.times_small(odd_part(i));

        // Subtracting the sum so far at each node gives the weights their alternating signs.
        let scaled = sum.times_low(odd_gap.times_small(odd_part(i)), bits);
        sum = value(i)?.times_low(weight, bits).up(twos).minus(scaled);
    }
    Ok(sum.times_low(factorial.times_low(factorial, bits).odd_inverse(bits), bits))
}
