//! The public face of the tables: one question at a time.

use alloc::sync::Arc;
use core::fmt;

use super::lanes::Lanes;
use super::method::Method;
use super::rows::Rows;
use crate::watch::{Watch, Watched};
use crate::{OneStroke, Polynomial, Word};

/// The cycle of a [`OneStroke`], with tables for random access. Position 0 is state 0, and
/// positions and states are read mod 2^w. Clones share the tables.
///
/// # Complexity
///
/// With `u64` the tables take 43 KiB and a look-up 9 products, at any degree; with `u128`, 128 KiB.
/// Wider words take 2 MiB at 512 bits, up to 8 MiB to 4,096, 21 MiB at 8,192 and 85 MiB at 16,384.
///
/// ```
/// use onestroke::{OneStroke, Polynomial};
///
/// let orbit = OneStroke::try_from(Polynomial::<u64>::new(4, &[1, 1, 0, 4])?)?.orbit();
/// assert_eq!((orbit.at(2), orbit.position(6)), (6, 2));
/// assert_eq!((orbit.jump(6, 7), orbit.jump_back(9, 7), orbit.distance(6, 9)), (9, 6, 7));
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone)]
pub struct Orbit<W> {
    pub(super) polynomial: Polynomial<W>,
    /// The state at position 0.
    pub(super) start: W,
    /// The largest state.
    pub(super) mask: W,
    pub(super) method: Method<W>,
    /// The difference engine, which has no rows unless the word is `u64`.
    pub(super) lanes: Arc<Lanes>,
}

impl<W: Word> OneStroke<W> {
    /// Builds the tables that make each later jump or distance a look-up. See [`Orbit`] for an
    /// example and the cost.
    pub fn orbit(&self) -> Orbit<W> {
        crate::watch::unwatched(|watch| Orbit::new(self, watch))
    }
}

impl<W: Word> Orbit<W> {
    /// The polynomial must be one-stroke.
    pub(super) fn new(f: &Polynomial<W>, watch: Watch<'_>) -> Watched<Self> {
        let method = Method::new(f, W::NIL, f.width(), |x| x, watch)?;
        Ok(Self::with(f, W::NIL, method))
    }

    pub(super) fn with(f: &Polynomial<W>, start: W, method: Method<W>) -> Self {
        let mask = W::UNIT.negated().low_bits(f.width());
        Self { polynomial: f.clone(), start, mask, method, lanes: Lanes::new(f, start).into() }
    }

    // The low bits of a state and of its position depend only on each other, so the look-ups need
    // no masks, and each public method masks once.
    #[inline(always)]
    pub(super) fn masked(&self, value: W) -> W {
        value.and(self.mask)
    }

    /// The position of a state on the cycle, which has this key.
    #[inline(always)]
    pub(super) fn locate(&self, key: W, x: W) -> W {
        match &self.method {
            Method::Affine { positions, .. } | Method::Tables { positions, .. } => {
                positions.look_up(key)
            }
            _ if Method::<W>::HAS_ROWS => unreachable!("the word decides the method"),
            Method::Secants(table) => table.position(x),
            Method::Formulas => {
                self.polynomial.distance(self.start, x).expect("it is on the cycle")
            }
        }
    }

    /// The state `n` steps after 0. See [`Orbit`] for an example.
    #[inline(always)]
    pub fn at(&self, n: W) -> W {
        self.masked(match &self.method {
            Method::Affine { sums, .. } => sums.jump(self.start, n),
            Method::Tables { states, .. } => states.look_up(n),
            _ if Method::<W>::HAS_ROWS => unreachable!("the word decides the method"),
            Method::Secants(table) => table.at(n),
            Method::Formulas => self.polynomial.jump(self.start, n),
        })
    }

    /// The number of steps from 0 to `x`. See [`Orbit`] for an example.
    #[inline]
    pub fn position(&self, x: W) -> W {
        self.masked(self.locate(x, x))
    }

    /// The state `n` steps after `x`. See [`Orbit`] for an example.
    #[inline(always)]
    pub fn jump(&self, x: W, n: W) -> W {
        self.masked(match &self.method {
            Method::Affine { sums, .. } => sums.jump(x, n),
            Method::Tables { states, positions } => {
                let row = positions.row(x.low_u64() as u8);
                // The constant term has the position's low byte, so the second row loads meanwhile.
                let next = states.row(row[0].plus(n).low_u64() as u8);
                Rows::value(next, Rows::value(row, x.down(8)).plus(n).down(8))
            }
            _ if Method::<W>::HAS_ROWS => unreachable!("the word decides the method"),
            Method::Secants(table) => table.at(table.position(x).plus(n)),
            Method::Formulas => self.polynomial.jump(x, n),
        })
    }

    /// The state `n` steps before `x`. See [`Orbit`] for an example.
    #[inline]
    pub fn jump_back(&self, x: W, n: W) -> W {
        self.jump(x, n.negated())
    }

    /// The number of steps from `x` to `y`, below 2^w. See [`Orbit`] for an example.
    #[inline]
    pub fn distance(&self, x: W, y: W) -> W {
        self.masked(self.locate(y, y).minus(self.locate(x, x)))
    }
}

impl<W: Word> fmt::Debug for Orbit<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Orbit").field("polynomial", &self.polynomial).finish_non_exhaustive()
    }
}
