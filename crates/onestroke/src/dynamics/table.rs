//! One cycle as 2^k polynomials in time, for words of any size.
//!
//! Row r holds m → f^(r + 2^k·m)(start) in Newton's form. Its j-th coefficient has nearly kj
//! factors of two, which a wide product skips, and a value that is wanted in few bits needs only
//! the first few terms.

use alloc::vec;
use alloc::vec::Vec;

use super::secant;
use crate::polynomial::eval;
use crate::polynomial::interpolate::Factorials;
use crate::watch::{Watch, Watched, unwatched};
use crate::{Polynomial, Word};

/// k is the largest whose table fits in this many bytes, within `ROW_BITS`.
const BUDGET: usize = 8 << 20;
/// Below 3 a table is no quicker to build; above 8 it outgrows the cache.
const ROW_BITS: core::ops::RangeInclusive<u32> = 3..=8;

#[derive(Clone)]
pub(crate) struct Table<W> {
    width: u32,
    row_bits: u32,
    terms: usize,
    rows: Vec<W>,
    /// Each row runs through one class mod 2^this, since 2^k steps change no lower bit.
    class_bits: u32,
}

fn row_bits<W: Word>(width: u32) -> u32 {
    let fits = |&k: &u32| (width.div_ceil(k) as usize * size_of::<W>()) << k <= BUDGET;
    ROW_BITS.rev().find(fits).unwrap_or(*ROW_BITS.start()).min(width)
}

/// 2^k rows of `terms` states each: row r has those r, r + 2^k, … steps after `start`.
pub(crate) fn sample_rows<W: Word>(
    f: &[W],
    start: W,
    (row_bits, terms): (u32, usize),
    bits: u32,
    watch: Watch<'_>,
) -> Watched<Vec<W>> {
    let mut rows = vec![W::NIL; terms << row_bits];
    let mut x = start;
    for m in 0..terms {
        for (r, row) in rows.chunks_exact_mut(terms).enumerate() {
            watch.tick_wide::<W>((m << row_bits) + r, terms << row_bits)?;
            row[m] = x;
            x = eval::at(f, x, bits);
        }
    }
    Ok(rows)
}

impl<W: Word> Table<W> {
    /// The table of the cycle through `start`, which must circle.
    pub(crate) fn new(f: &Polynomial<W>, start: W, watch: Watch<'_>) -> Watched<Self> {
        let width = f.width();
        let row_bits = row_bits::<W>(width);
        let terms = width.div_ceil(row_bits) as usize;
        let mut rows = sample_rows(f.terms(), start, (row_bits, terms), width, watch.part(0, 2))?;
        let factorials = Factorials::new(terms);
        for (r, row) in rows.chunks_exact_mut(terms).enumerate() {
            row.iter_mut().for_each(|x| *x = x.low_bits(width));
            factorials.newton_form(row, row_bits, watch.part(1, 2).part(r, 1 << row_bits))?;
        }
        let class_bits = rows[..terms].get(1).map_or(width, |step| step.twos().min(width));
        Ok(Self { width, row_bits, terms, rows, class_bits })
    }

    /// About how many jumps without a table cost as much as building it.
    pub(crate) fn break_even(f: &Polynomial<W>) -> usize {
        if f.terms().len() <= 2 && W::WORD_BITS > 128 {
            // The closed form is quicker than a look-up.
            return usize::MAX;
        }
        // In products of limbs; a subtraction costs about as much for each limb.
        let (width, k) = (u64::from(f.width()), row_bits::<W>(f.width()));
        let (limbs, terms) = (width.div_ceil(64), width.div_ceil(k.into()));
        let product = limbs * (limbs + 1) / 2;
        let step = product * f.terms().len() as u64;
        let build = (terms * (step + terms * limbs / 2)) << k;
        (build / (2 * width * (step + product)) + 1) as usize
    }

    fn row_at(&self, r: usize, m: W, bits: u32) -> W {
        let row = &self.rows[r * self.terms..][..bits.div_ceil(self.row_bits) as usize];
        row.iter().enumerate().rfold(W::NIL, |sum, (j, &coefficient)| {
            sum.times_low(m.minus(W::small(j as u64)), bits).plus(coefficient)
        })
    }

    /// The state `n` steps after the start.
    pub(crate) fn at(&self, n: W) -> W {
        let r = n.low_bits(self.row_bits).low_u64() as usize;
        self.row_at(r, n.down(self.row_bits), self.width).low_bits(self.width)
    }

    /// The steps from the start to `x`, which must be on the cycle.
    pub(crate) fn position(&self, x: W) -> W {
        let e = self.class_bits;
        let r = self.rows.chunks_exact(self.terms).position(|row| row[0].minus(x).twos() >= e);
        let r = r.expect("2^k steps visit every class of the cycle");
        let s = |m, bits| Ok(self.row_at(r, m, bits));
        let m = unwatched(|_| secant::solve(x, e, self.width, s));
        m.up(self.row_bits).plus(W::small(r as u64))
    }
}
