//! Consecutive states of an orbit, one at a time or in bulk.

use core::iter::FusedIterator;

use super::lanes::LANES;
use super::tables::Orbit;
use crate::{Word, simd, threads};

/// Below this many states, look-ups are quicker than starting the difference engine.
const FEWEST_FOR_LANES: usize = 4 * LANES;

/// An endless iterator over an [`Orbit`]'s states, whose `nth` takes constant time.
///
/// ```
/// use onestroke::{OneStroke, Polynomial};
///
/// let orbit = OneStroke::try_from(Polynomial::<u64>::new(4, &[1, 1, 0, 4])?)?.orbit();
/// let mut states = orbit.iter_from(2);
/// let mut three = [0; 3];
/// states.fill(&mut three);
/// assert_eq!(three, [6, 7, 4]);
/// assert_eq!(states.nth(16_000_000), Some(5));
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct States<'a, W: Word> {
    orbit: &'a Orbit<W>,
    position: W,
    /// The state before `position`, where a step from it is cheaper than a look-up.
    previous: Option<W>,
}

impl<W: Word> Orbit<W> {
    /// The states from position `n` on, round and round. See [`States`] for an example.
    pub fn iter_from(&self, n: W) -> States<'_, W> {
        States { orbit: self, position: n, previous: None }
    }
}

impl<W: Word> States<'_, W> {
    /// Writes the next states to `out`, and moves past them. With `u64` this runs on the widest
    /// vector instructions that the processor has, and a long slice uses all its cores. See
    /// [`States`] for an example.
    pub fn fill(&mut self, out: &mut [W]) {
        let words = f64::from(W::WORD_BITS / 64);
        let nanoseconds = if W::WORD_BITS == 64 { 0.4 } else { 2.0 * words * words };
        if threads::for_work(out.len() as f64 * nanoseconds) == 1 {
            return self.fill_here(out);
        }
        threads::fill_all(out, nanoseconds, |first, out| {
            self.orbit.iter_from(self.position.plus(W::small(first as u64))).fill_here(out);
        });
        self.skip_states(out.len());
    }

    fn fill_here(&mut self, out: &mut [W]) {
        if let Some(out) = W::as_u64s(out)
            && out.len() >= FEWEST_FOR_LANES
        {
            // Start the rows on a cache line, so that no store straddles two.
            let (head, rest) = out.split_at_mut(out.as_ptr().addr().wrapping_neg() % 64 / 8);
            let (rows, tail) = rest.as_chunks_mut();
            head.fill_with(|| self.step().low_u64());
            self.orbit.lanes.fill(
                simd::level(),
                self.position.low_u64(),
                self.orbit.mask.low_u64(),
                rows,
            );
            self.skip_states(rows.len() * LANES);
            tail.fill_with(|| self.step().low_u64());
        } else {
            out.fill_with(|| self.step());
        }
    }

    #[inline]
    fn step(&mut self) -> W {
        let f = &self.orbit.polynomial;
        let state = self.previous.map_or_else(|| self.orbit.at(self.position), |x| f.eval(x));
        self.position = self.position.plus(W::UNIT);
        // A native look-up costs about three steps of a cubic, but waits for nothing.
        let cheap_terms = if W::WORD_BITS <= 128 { W::WORD_BITS / 32 } else { f.width() / 16 };
        self.previous = (f.terms().len() <= cheap_terms as usize).then_some(state);
        state
    }

    fn skip_states(&mut self, count: usize) {
        if count > 0 {
            self.position = self.position.plus(W::small(count as u64));
            self.previous = None;
        }
    }
}

impl<W: Word> Iterator for States<'_, W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        Some(self.step())
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<W> {
        self.skip_states(n);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl<W: Word> FusedIterator for States<'_, W> {}
