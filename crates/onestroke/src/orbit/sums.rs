//! The look-up for degree 1: n steps add (f(x) − x)·G(n), where G(n) = 1 + a + … + aⁿ⁻¹.
//!
//! G does not depend on x, so only two products wait for the state. As G(i + j) = G(i) + aⁱ·G(j),
//! each low byte of n has a table. After b bytes the rest of n counts in units whose multiplier is
//! 1 mod 2^(8b+2), and the binomial series in that ends after three terms on a native word.

use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::Word;
use crate::polynomial::eval::horner;
use crate::polynomial::interpolate::{Factorials, expand_newton_form};
use crate::watch::unwatched;

#[derive(Clone)]
pub(super) struct Sums<W> {
    /// f(x) − x, constant first.
    drift: [W; 2],
    /// For each byte of a count and each of its values, G and the multiplier; then the series.
    words: Arc<[W]>,
}

impl<W: Word> Sums<W> {
    const BYTES: usize = if W::WORD_BITS > 256 { 8 } else { W::WORD_BITS as usize / 32 };
    const TERMS: usize = (W::WORD_BITS as usize - 8 * Self::BYTES).div_ceil(8 * Self::BYTES + 2);

    /// For x → ax + c with `a` odd.
    pub(super) fn new([c, a]: [W; 2]) -> Self {
        let run = |[sum, power]: [W; 2], count: usize| -> Vec<[W; 2]> {
            let next = |&[g, p]: &[W; 2]| Some([g.plus(p.times(sum)), p.times(power)]);
            core::iter::successors(Some([W::NIL, W::UNIT]), next).take(count).collect()
        };
        let mut words = Vec::new();
        let mut unit = [W::UNIT, a];
        for _ in 0..Self::BYTES {
            let table = run(unit, 257);
            words.extend(table[..256].as_flattened());
            unit = table[256];
        }
        let mut series: Vec<W> = run(unit, Self::TERMS + 1).iter().map(|[sum, _]| *sum).collect();
        unwatched(|watch| Factorials::new(series.len()).newton_form(&mut series, 0, watch));
        expand_newton_form(&mut series);
        words.extend(&series[1..]);
        Self { drift: [c, a.minus(W::UNIT)], words: words.into() }
    }

    #[inline(always)]
    pub(super) fn jump(&self, x: W, n: W) -> W {
        let (tables, series) =
            self.words[..512 * Self::BYTES + Self::TERMS].split_at(512 * Self::BYTES);
        let m = n.down(8 * Self::BYTES as u32);
        let low = n.low_u64();
        let mut sum = horner(series, m, W::WORD_BITS).times(m);
        for byte in (0..Self::BYTES).rev() {
            let at = 512 * byte + 2 * usize::from((low >> (8 * byte)) as u8);
            sum = sum.times(tables[at + 1]).plus(tables[at]);
        }
        self.drift[1].times(x).plus(self.drift[0]).times(sum).plus(x)
    }
}
