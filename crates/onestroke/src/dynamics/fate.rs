//! Where a state's orbit ends up, which its lowest bit decides.
//!
//! Mod 2, an orbit reaches a cycle within one step. If f′ is odd along that cycle, f permutes its
//! classes. Otherwise each lap at least halves the distance between any two states, so within
//! 2w + 1 steps every orbit falls into one attracting cycle, of length 1 or 2.

use crate::watch::{Watch, Watched};
use crate::{Polynomial, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// The state lies on a cycle along which f′ is odd.
    Circles,
    /// The state lies on no cycle, and its image circles.
    Enters,
    /// The orbit falls into an attracting cycle.
    Falls,
}

/// How a walk down a falling orbit ended.
pub(crate) enum Fall<W> {
    /// The caller stopped it at this step and state.
    Halted(usize, W),
    /// After `tail` steps it alternates between these two states, which may be equal.
    Landed { tail: usize, cycle: [W; 2] },
}

impl<W: Word> Polynomial<W> {
    #[inline]
    pub(crate) fn fate(&self, x: W) -> Fate {
        let next = usize::from(self.parities[x.parity()]);
        let after = usize::from(self.parities[next]);
        if !(self.odd_slopes[next] && self.odd_slopes[after]) {
            Fate::Falls
        } else if after == x.parity() {
            Fate::Circles
        } else {
            Fate::Enters
        }
    }

    /// Walks a falling orbit, showing `halt` each step and state up to the first on the cycle.
    pub(crate) fn fall(
        &self,
        x: W,
        watch: Watch<'_>,
        mut halt: impl FnMut(usize, W) -> bool,
    ) -> Watched<Fall<W>> {
        let mut pair = [x, self.eval(x)];
        let mut step = 0;
        loop {
            if halt(step, pair[0]) {
                return Ok(Fall::Halted(step, pair[0]));
            }
            watch.tick_wide::<W>(step, 2 * self.width() as usize + 2)?;
            let next = self.eval(pair[1]);
            if next == pair[0] {
                return Ok(Fall::Landed { tail: step, cycle: pair });
            }
            (pair, step) = ([pair[1], next], step + 1);
        }
    }

    /// A circling state and its next three, with e: the number of low bits that four steps leave
    /// as they are. If e < w, the cycle is those four classes mod 2^e, whole.
    pub(crate) fn first_lap(&self, x: W) -> ([W; 4], u32) {
        let mut lap = [x; 4];
        for r in 1..4 {
            lap[r] = self.eval(lap[r - 1]);
        }
        (lap, self.eval(lap[3]).minus(x).twos().min(self.width()))
    }
}
