//! Many questions at once, on all the cores. A pass does one look-up for each row, so that the rows
//! overlap in the processor and one table stays in its cache.

use super::method::Method;
use super::tables::Orbit;
use crate::{Word, threads};

/// The rows that go through both passes together.
const BLOCK: usize = 512;

impl<W: Word> Orbit<W> {
    /// [`at`](Self::at) for each position. Long slices use all the cores: see
    /// [`set_threads`](crate::set_threads).
    ///
    /// # Panics
    ///
    /// If the slices differ in length. The same holds for the other methods on slices.
    ///
    /// ```
    /// use onestroke::{OneStroke, Polynomial};
    ///
    /// let orbit = OneStroke::try_from(Polynomial::<u64>::new(4, &[1, 1, 0, 4])?)?.orbit();
    /// let mut out = [0; 2];
    /// orbit.at_all(&[2, 9], &mut out);
    /// assert_eq!(out, [6, 9]);
    /// orbit.position_all(&[6, 9], &mut out);
    /// assert_eq!(out, [2, 9]);
    /// orbit.jump_all(&[6, 0], &[7, 1], &mut out);
    /// assert_eq!(out, [9, 1]);
    /// orbit.distance_all(&[6, 0], &[9, 1], &mut out);
    /// assert_eq!(out, [7, 1]);
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[track_caller]
    pub fn at_all(&self, positions: &[W], out: &mut [W]) {
        spread([positions], out, |[n], out| self.at_each(n, out, |n| n));
    }

    /// [`position`](Self::position) for each state. See [`at_all`](Self::at_all).
    #[track_caller]
    pub fn position_all(&self, states: &[W], out: &mut [W]) {
        spread([states], out, |[x], out| {
            out.copy_from_slice(x);
            self.locate_each(x, out, |position| self.masked(position));
        });
    }

    /// [`jump`](Self::jump) for each state and count. See [`at_all`](Self::at_all).
    #[track_caller]
    pub fn jump_all(&self, states: &[W], steps: &[W], out: &mut [W]) {
        spread([states, steps], out, |[x, n], out| self.jump_each(x, n, out, |n| n));
    }

    /// [`distance`](Self::distance) for each pair of states. See [`at_all`](Self::at_all).
    #[track_caller]
    pub fn distance_all(&self, from: &[W], to: &[W], out: &mut [W]) {
        spread([from, to], out, |[x, y], out| self.distance_each(x, y, out));
    }

    /// The state at the position that each argument stands for.
    #[inline(never)]
    pub(crate) fn at_each(&self, arguments: &[W], out: &mut [W], position: impl Fn(W) -> W) {
        let rows = out.iter_mut().zip(arguments.iter().map(|&n| position(n)));
        let mask = self.mask;
        match &self.method {
            Method::Tables { states, .. } => {
                rows.for_each(|(out, n)| *out = n);
                states.look_up_each(out, |x| x.and(mask));
            }
            Method::Affine { sums, .. } => {
                rows.for_each(|(out, n)| *out = sums.jump(self.start, n).and(mask))
            }
            _ => rows.for_each(|(out, n)| *out = self.at(n)),
        }
    }

    /// Replaces the key of each state with what `finish` makes of its position.
    #[inline(never)]
    pub(super) fn locate_each(&self, states: &[W], keys: &mut [W], finish: impl Fn(W) -> W) {
        match &self.method {
            Method::Affine { positions, .. } | Method::Tables { positions, .. } => {
                positions.look_up_each(keys, finish);
            }
            _ => keys
                .iter_mut()
                .zip(states)
                .for_each(|(key, &x)| *key = finish(self.locate(*key, x))),
        }
    }

    #[inline(never)]
    pub(crate) fn jump_each(
        &self,
        starts: &[W],
        counts: &[W],
        out: &mut [W],
        steps: impl Fn(W) -> W,
    ) {
        let rows = out.iter_mut().zip(starts.iter().zip(counts));
        let mask = self.mask;
        match &self.method {
            Method::Tables { states, positions } => {
                out.copy_from_slice(starts);
                positions.look_up_each(out, |position| position);
                out.iter_mut().zip(counts).for_each(|(out, &n)| *out = out.plus(steps(n)));
                states.look_up_each(out, |x| x.and(mask));
            }
            Method::Affine { sums, .. } => {
                rows.for_each(|(out, (&x, &n))| *out = sums.jump(x, steps(n)).and(mask))
            }
            _ => rows.for_each(|(out, (&x, &n))| *out = self.jump(x, steps(n))),
        }
    }

    #[inline(never)]
    pub(crate) fn distance_each(&self, from: &[W], to: &[W], out: &mut [W]) {
        let mut starts = from.to_vec();
        out.copy_from_slice(to);
        self.locate_each(from, &mut starts, |position| position);
        self.locate_each(to, out, |position| position);
        out.iter_mut().zip(starts).for_each(|(out, start)| *out = self.masked(out.minus(start)));
    }
}

#[track_caller]
fn spread<W: Word, const N: usize>(
    arguments: [&[W]; N],
    out: &mut [W],
    answer: impl Fn([&[W]; N], &mut [W]) + Sync,
) {
    assert!(
        arguments.iter().all(|values| values.len() == out.len()),
        "the slices differ in length"
    );
    let words = f64::from(W::WORD_BITS / 64);
    threads::fill_all(out, 2.5 * N as f64 * words * words * words, |first, out| {
        for (start, out) in (first..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
            answer(arguments.map(|values| &values[start..][..out.len()]), out);
        }
    });
}
