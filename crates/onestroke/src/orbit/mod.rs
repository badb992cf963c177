//! Random access to a one-stroke map's cycle, through tables.

mod lanes;
mod lookup;
pub(crate) mod states;

use core::fmt;

use crate::dynamics::table::Table;
use crate::watch::{Watch, Watched};
use crate::{Polynomial, States, Word};
use lanes::Lanes;
use lookup::Lookup;

/// The cycle of a [`OneStroke`](crate::OneStroke), with tables for random access. Position 0 is
/// state 0, and positions and states are read mod 2^w.
///
/// # Complexity
///
/// With `u64` the tables take 43 KiB and a look-up 9 products, at any degree; with `u128`, 128 KiB.
/// Wider words take up to 8 MiB to 4,096 bits, 22 MiB at 8,192 and 86 MiB at 16,384.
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
    polynomial: Polynomial<W>,
    /// Empty for wide words.
    lookup: Lookup<W>,
    /// For wide words only.
    table: Option<Table<W>>,
    /// For 64-bit words only.
    lanes: Option<Lanes>,
}

impl<W: Word> Orbit<W> {
    /// The polynomial must be one-stroke.
    pub(crate) fn new(f: &Polynomial<W>, watch: Watch<'_>) -> Watched<Self> {
        let (lookup, table) = if Lookup::<W>::FITS {
            (Lookup::new(f), None)
        } else {
            (Lookup::EMPTY, Some(Table::new(f, W::NIL, watch)?))
        };
        let lanes = (W::WORD_BITS == 64).then(|| Lanes::new(|n| lookup.at(W::small(n)).low_u64()));
        Ok(Self { polynomial: f.clone(), lookup, table, lanes })
    }

    /// The table of a wide word; known at compile time to be `None` for a native one.
    #[inline(always)]
    fn table(&self) -> Option<&Table<W>> {
        if Lookup::<W>::FITS { None } else { self.table.as_ref() }
    }

    // The low bits of a state and of its position depend only on each other, so the two
    // look-ups need no masks, and each public method masks once.
    #[inline(always)]
    fn unmasked_at(&self, n: W) -> W {
        self.table().map_or_else(|| self.lookup.at(n), |table| table.at(n))
    }

    #[inline(always)]
    fn unmasked_position(&self, x: W) -> W {
        self.table().map_or_else(|| self.lookup.position(x), |table| table.position(x))
    }

    #[inline(always)]
    fn mask(&self, value: W) -> W {
        value.low_bits(self.polynomial.width())
    }

    /// The state `n` steps after 0. See [`Orbit`] for an example.
    #[inline]
    pub fn at(&self, n: W) -> W {
        self.mask(self.unmasked_at(n))
    }

    /// The number of steps from 0 to `x`. See [`Orbit`] for an example.
    #[inline]
    pub fn position(&self, x: W) -> W {
        self.mask(self.unmasked_position(x))
    }

    /// The state `n` steps after `x`. See [`Orbit`] for an example.
    #[inline]
    pub fn jump(&self, x: W, n: W) -> W {
        self.at(self.unmasked_position(x).plus(n))
    }

    /// The state `n` steps before `x`. See [`Orbit`] for an example.
    #[inline]
    pub fn jump_back(&self, x: W, n: W) -> W {
        self.jump(x, n.negated())
    }

    /// The number of steps from `x` to `y`, below 2^w. See [`Orbit`] for an example.
    #[inline]
    pub fn distance(&self, x: W, y: W) -> W {
        self.mask(self.unmasked_position(y).minus(self.unmasked_position(x)))
    }

    /// The states from position `n` on, round and round. See [`States`] for an example.
    pub fn iter_from(&self, n: W) -> States<'_, W> {
        States::new(self, n)
    }
}

impl<W: Word> fmt::Debug for Orbit<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Orbit").field("polynomial", &self.polynomial).finish_non_exhaustive()
    }
}
