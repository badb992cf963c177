//! The ways to look along a cycle, and the choice among them.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::rows::{MOST_ROW_BITS, Rows};
use super::sums::Sums;
use crate::dynamics::table::{Table, sample_rows};
use crate::watch::{Watch, Watched};
use crate::{Polynomial, Word};

#[derive(Clone)]
pub(super) enum Method<W> {
    /// Degree 1: a jump from any state, and a table from keys to positions.
    Affine { sums: Sums<W>, positions: Rows<W> },
    /// A table each way.
    Tables { states: Rows<W>, positions: Rows<W> },
    /// The widest words: a table of states, in which positions are found by secants.
    Secants(Arc<Table<W>>),
    /// Degree 1 on the widest words, where the closed forms are quicker than any table.
    Formulas,
}

impl<W: Word> Method<W> {
    pub(super) const HAS_ROWS: bool = W::WORD_BITS <= MOST_ROW_BITS;

    /// For the cycle through `start`, which has 2^`bits` states. A state's key has those bits, and
    /// shares as many low ones with another's as their positions do.
    pub(super) fn new(
        f: &Polynomial<W>,
        start: W,
        bits: u32,
        key: impl Fn(W) -> W,
        watch: Watch<'_>,
    ) -> Watched<Self> {
        let affine = <[W; 2]>::try_from(f.terms()).ok().filter(|[_, a]| a.parity() == 1);
        if !Self::HAS_ROWS {
            return Ok(match affine {
                Some(_) => Self::Formulas,
                None => Self::Secants(Table::new(f, start, watch)?.into()),
            });
        }
        let samples =
            sample_rows(f.terms(), start, (8, Rows::<W>::TERMS), f.width(), watch.part(0, 4))?;
        let keys: Vec<W> = samples.iter().map(|&x| key(x)).collect();
        let positions = Rows::of_positions(&keys, bits, watch.part(1, 3))?;
        Ok(match affine {
            Some(terms) => Self::Affine { sums: Sums::new(terms), positions },
            None => Self::Tables {
                states: Rows::of_states(samples, f.width(), watch.part(7, 8))?,
                positions,
            },
        })
    }
}
