//! Solving s(m) = y for a sequence s(m) = f^(2^k·m)(x), with k ≥ 2.
//!
//! (s(m) − s(0)) / 2^e is a power series in m whose linear coefficient is odd and whose higher
//! ones are even. So if m is right in h bits, the secant through m and m + 2^h gives 2h + 2. Only
//! values of s are needed, and only the last round needs them in full.

use crate::Word;
use crate::watch::Watched;

/// The m below 2^(`width` − `e`) with s(m) ≡ y, where s(1) − s(0) has `e` factors of two and
/// y − s(0) has at least as many. `s(m, bits)` must be right in its low `bits` bits.
pub(crate) fn solve<W: Word>(
    y: W,
    e: u32,
    width: u32,
    mut s: impl FnMut(W, u32) -> Watched<W>,
) -> Watched<W> {
    let goal = width - e;
    let mut m = W::NIL;
    let mut known = 0;
    // h + 2 doubles each round, so halving goal + 2 gives the cheapest schedule.
    for rounds_left in (0..(goal + 1).ilog2()).rev() {
        let next = ((goal + 1) >> rounds_left) - 1;
        let (shift, new) = (e + known, next - known);
        let here = s(m, e + next)?;
        let slope = s(m.plus(W::UNIT.up(known)), e + next)?.minus(here).down(shift);
        let step = y.minus(here).down(shift).times_low(slope.odd_inverse(new), new);
        (m, known) = (m.plus(step.low_bits(new).up(known)), next);
    }
    Ok(m)
}
