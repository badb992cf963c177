//! Which clues become the rows of a lattice, for one number of guessed bits.
//!
//! More rows leave fewer points in the box, but make the reduction and each node slower.

use alloc::vec::Vec;

use num_integer::Integer;

use super::evidence::Evidence;
use crate::call::log2;
use crate::lattice::expected_nodes;
use crate::polynomial::interpolate::factorial_twos;
use crate::prng::clue::Clue;
use crate::prng::cost;

const MOST_DIMENSIONS: usize = 64;
/// A policy's least number of rows is insisted on only up to this many dimensions.
const MOST_FORCED_DIMENSIONS: usize = 46;
/// A row that shows more is treated as showing this many bits, so that squares fit a double.
pub(super) const MOST_ROW_BITS: u32 = 400;
/// A row that shows less only adds a dimension.
const LEAST_ROW_BITS: f64 = 0.05;
/// A box with over 2^this points is beyond any limit, so its cost is not worked out.
const MOST_POINT_BITS: f64 = 60.0;

/// How a remainder becomes rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Remainders {
    /// One row, its quotient, after its low bits are guessed.
    Quotients,
    /// Two rows, its quotient and its low bits.
    Pairs,
}

#[derive(Clone)]
pub(super) struct Shape {
    /// The low bits that are known before the lattice is searched.
    pub(super) guessed: u32,
    pub(super) remainders: Remainders,
    /// The clue that the base state is read from, if there is one, and the other clues.
    pub(super) first: Option<usize>,
    pub(super) rows: Vec<usize>,
    /// For one guess.
    pub(super) nodes: f64,
    /// Whether the search is long enough to repay a better reduction.
    pub(super) deep: bool,
}

/// A lattice for the bits from `guessed` up to `to`, whose rows are still to be chosen.
pub(super) struct Outline<'a> {
    pub(super) evidence: &'a Evidence,
    pub(super) to: u32,
    pub(super) guessed: u32,
    pub(super) remainders: Remainders,
    /// The boxes to search: one for each guess of each candidate.
    pub(super) guesses: f64,
    /// The nanoseconds from one clue's state to the next one's.
    pub(super) hop: f64,
    pub(super) least_rows: usize,
}

#[derive(Clone, Copy)]
struct Row {
    clue: usize,
    bits: f64,
}

/// A level, and the bits that the rows so far show above it, less those that are unknown there.
struct Cut {
    level: u32,
    surplus: f64,
}

/// The lattice of the rows that have been taken so far.
struct Draft {
    dimensions: usize,
    cuts: Vec<Cut>,
    /// What a nonlinear map's higher powers add to the unknowns.
    power_bits: f64,
}

struct Estimate {
    cost: f64,
    nodes: f64,
    deep: bool,
}

/// Whether the base state mod 2^`to` can be read from this clue's row.
pub(super) fn shows_base(evidence: &Evidence, clue: &Clue, to: u32) -> bool {
    clue.step == evidence.base.step
        && clue.multiplier.bits() == 1
        && log2(&clue.outer) == evidence.size(to)
}

impl Draft {
    /// The logarithm of how few lattice points a box holds. The worst cut decides.
    fn surplus(&self) -> f64 {
        self.cuts.iter().map(|cut| cut.surplus).fold(f64::MAX, f64::min) - self.power_bits
    }
}

impl Outline<'_> {
    /// The best number of rows and its cost, if that is less than `bound`.
    pub(super) fn best(&self, mut bound: f64) -> Option<(Shape, f64)> {
        let mut rows = self.rows();
        let first = rows
            .iter()
            .position(|row| shows_base(self.evidence, &self.evidence.clues[row.clue], self.to));
        let first = first.map(|place| rows.remove(place));
        let (mut draft, mut best) = (self.draft(first), None);
        for taken in 0..=rows.len() {
            if taken > 0 {
                self.take(&mut draft, rows[taken - 1]);
                draft.power_bits += self.power_bits(taken + 1);
            }
            if draft.dimensions > MOST_DIMENSIONS
                || self.reductions() * self.reduction(&draft) > bound
            {
                break;
            }
            let is_too_few = taken < self.least_rows.min(rows.len())
                && draft.dimensions <= MOST_FORCED_DIMENSIONS;
            if is_too_few || draft.surplus() < -MOST_POINT_BITS {
                continue;
            }
            let estimate = self.estimate(&draft);
            if estimate.cost < bound {
                (bound, best) = (estimate.cost, Some((taken, estimate)));
            }
        }
        let (taken, Estimate { cost, nodes, deep }) = best?;
        let (first, rows) =
            (first.map(|row| row.clue), rows[..taken].iter().map(|row| row.clue).collect());
        Some((
            Shape { guessed: self.guessed, remainders: self.remainders, first, rows, nodes, deep },
            cost,
        ))
    }

    fn is_linear(&self) -> bool {
        self.evidence.map.degree() <= 1
    }

    /// The clues that can be rows. Strong ones come first, and of those within a factor of √2, the
    /// early ones.
    fn rows(&self) -> Vec<Row> {
        let row = |(index, clue)| Some(Row { clue: index, bits: self.row_bits(clue)? });
        let mut rows: Vec<Row> = self.evidence.clues.iter().enumerate().filter_map(row).collect();
        // A double's exponent is its logarithm, rounded down.
        let grade = |row: &Row| {
            (row.bits * row.bits * core::f64::consts::SQRT_2).to_bits()
                >> (f64::MANTISSA_DIGITS - 1)
        };
        rows.sort_by(|a, b| grade(b).cmp(&grade(a)));
        rows
    }

    /// The bits that a clue shows as a row, if it can be one.
    fn row_bits(&self, clue: &Clue) -> Option<f64> {
        let (level, is_paired) = (self.evidence.level(clue), self.remainders == Remainders::Pairs);
        let bits = match &clue.remainder {
            _ if level <= self.guessed
                || level > self.to
                || level < self.to && !self.is_linear() =>
            {
                return None;
            }
            None if is_paired && clue.is_implied => return None,
            None => clue.bits.min((level - self.guessed).into()),
            Some(remainder) if is_paired => {
                log2(&remainder.modulus) - log2(&clue.len).max(self.guessed.into())
            }
            Some(remainder) => {
                let common = remainder.modulus.gcd(&clue.outer);
                let is_known =
                    common.count_ones() == 1 && common.bits() <= u64::from(self.guessed) + 1;
                let is_unit = || (&remainder.modulus / &common).gcd(&clue.outer).bits() == 1;
                (is_known && clue.len <= common && is_unit()).then_some(clue.bits)?
            }
        };
        (bits > LEAST_ROW_BITS).then_some(bits.min(MOST_ROW_BITS.into()))
    }

    /// The lattice of only the base state's row, which shows nothing if no clue is about that state.
    fn draft(&self, first: Option<Row>) -> Draft {
        let between = self
            .evidence
            .levels()
            .into_iter()
            .filter(|&level| self.guessed < level && level < self.to && self.is_linear());
        let cut =
            |level: u32| Cut { level, surplus: f64::from(level) - self.evidence.size(self.to) };
        let cuts = between.chain([self.guessed]).map(cut).collect();
        let mut draft = Draft { dimensions: usize::from(first.is_none()), cuts, power_bits: 0.0 };
        if let Some(row) = first {
            self.take(&mut draft, row);
        }
        draft
    }

    fn take(&self, draft: &mut Draft, row: Row) {
        let clue = &self.evidence.clues[row.clue];
        draft.dimensions +=
            1 + usize::from(self.remainders == Remainders::Pairs && clue.remainder.is_some());
        for cut in draft.cuts.iter_mut().filter(|cut| cut.level < self.evidence.level(clue)) {
            cut.surplus += row.bits;
        }
    }

    /// Under a nonlinear map each row brings one more power of the unguessed part, as an unknown.
    fn power_bits(&self, power: usize) -> f64 {
        let known = f64::from(self.guessed) * power as f64 + f64::from(factorial_twos(power));
        if self.is_linear() { 0.0 } else { (f64::from(self.to) - known).max(0.0) }
    }

    /// At degree 1, all guesses share one lattice.
    fn reductions(&self) -> f64 {
        if self.is_linear() { 1.0 } else { self.guesses }
    }

    fn reduction(&self, draft: &Draft) -> f64 {
        let bits = self.evidence.size(self.to) - f64::from(self.guessed);
        cost::reduction(draft.dimensions as f64, bits, draft.power_bits)
    }

    fn estimate(&self, draft: &Draft) -> Estimate {
        let (dimensions, points) = (draft.dimensions as f64, libm::exp2(-draft.surplus()));
        // The box is 2 wide, and the lengths' product is its volume over the points in it.
        let mean_length = 2.0 * libm::exp2(draft.surplus() / dimensions);
        let shortest = mean_length / libm::pow(cost::LENGTH_RATIO, (dimensions - 1.0) / 2.0);
        let lengths =
            core::iter::successors(Some(shortest), |length| Some(length * cost::LENGTH_RATIO));
        let nodes = expected_nodes(draft.dimensions, lengths.take(draft.dimensions));

        let one_box = nodes * cost::lattice_node(dimensions) + points * cost::POINT;
        let reducing = self.reductions() * self.reduction(draft);
        let cost = reducing + self.guesses * (one_box + cost::guess(dimensions, self.hop));
        Estimate { cost, nodes: nodes + points, deep: self.guesses * one_box > reducing }
    }
}
