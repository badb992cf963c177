//! Estimates in a grid, where each row has the frequencies of the one before, times one number.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use microfft::Complex32;

use crate::dynamics::affine;

/// A relation names each cell and its sign in 16 bits.
pub(super) const MOST_CELLS: usize = 1 << 14;
/// A period is looked for among the gaps from the first estimate to so many others.
const PERIODS_TRIED: usize = 64;
/// An empty cell spoils each relation that has it, and a typical relation has this many cells.
const TYPICAL_ORDER: f64 = 6.0;

/// The expected value of exp(2πi·t/2^64), where t is `harmonic`·a^`step`·x for the start x.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) step: u64,
    pub(super) harmonic: u64,
    pub(super) value: Complex32,
}

pub(super) struct Signal {
    /// The low bits of a state that it depends on. Its frequencies count mod 2^this.
    pub(super) width: u32,
    pub(super) columns: usize,
    /// From a frequency to the one in the next row.
    pub(super) ratio: u64,
    /// Row by row. A cell with no estimate has the value 0.
    pub(super) frequencies: Vec<u64>,
    pub(super) values: Vec<Complex32>,
}

/// What a plan needs to know of a signal.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub(super) width: u32,
    pub(super) cells: usize,
    pub(super) columns: usize,
    /// The mean of the values' squares.
    pub(super) strength: f64,
    pub(super) are_all_odd: bool,
}

/// The places of estimates, if the calls repeat after `period` steps.
struct Grid {
    period: u64,
    rows: usize,
    /// By the step within a period, and the harmonic.
    columns: BTreeMap<(u64, u64), usize>,
}

/// The base must be odd.
fn power(base: u64, exponent: u64) -> u64 {
    affine::jump([0, base], 1, exponent, u64::BITS)
}

impl Grid {
    /// `None` if it has too many cells.
    fn new(estimates: &[Estimate], period: u64) -> Option<Self> {
        let rows = usize::try_from(estimates.iter().map(|estimate| estimate.step / period).max()?)
            .ok()?
            .checked_add(1)?;
        let mut columns = BTreeMap::new();
        for estimate in estimates {
            let next = columns.len();
            columns.entry((estimate.step % period, estimate.harmonic)).or_insert(next);
            columns.len().checked_mul(rows).filter(|&cells| cells <= MOST_CELLS)?;
        }
        Some(Self { period, rows, columns })
    }

    /// Each row lets a relation serve once more.
    fn merit(&self, estimates: usize) -> f64 {
        let filled = estimates as f64 / (self.rows * self.columns.len()) as f64;
        self.rows as f64 * libm::pow(filled.min(1.0), TYPICAL_ORDER)
    }

    /// Where the calls never repeat, there is one long row.
    fn best(estimates: &[Estimate]) -> Option<Self> {
        let gaps = estimates
            .iter()
            .take(PERIODS_TRIED)
            .map(|estimate| estimate.step.wrapping_sub(estimates[0].step));
        let mut best: Option<Self> = None;
        for period in [1].into_iter().chain(gaps).chain([u64::MAX]).filter(|&period| period > 0) {
            let merit = |grid: &Self| grid.merit(estimates.len());
            let most_rows = estimates.last()?.step / period;
            if best.as_ref().is_none_or(|best| merit(best) <= most_rows as f64 + 1.0) {
                best = best
                    .into_iter()
                    .chain(Self::new(estimates, period))
                    .max_by(|a, b| merit(a).total_cmp(&merit(b)));
            }
        }
        best
    }
}

impl Signal {
    /// `None` if there are no estimates.
    pub(super) fn new(estimates: &[Estimate], multiplier: u64) -> Option<Self> {
        let Grid { period, rows, columns } = Grid::best(estimates)?;
        let unseen_bits = columns.keys().map(|(_, harmonic)| harmonic.trailing_zeros()).min()?;
        let (ratio, cells) = (power(multiplier, period), rows * columns.len());
        let (mut frequencies, mut values) = (vec![0; cells], vec![Complex32::ZERO; cells]);
        for (&(step, harmonic), &column) in &columns {
            frequencies[column] =
                harmonic.unbounded_shr(unseen_bits).wrapping_mul(power(multiplier, step));
        }
        for cell in columns.len()..cells {
            frequencies[cell] = frequencies[cell - columns.len()].wrapping_mul(ratio);
        }
        for estimate in estimates {
            let column = columns[&(estimate.step % period, estimate.harmonic)];
            values[(estimate.step / period) as usize * columns.len() + column] = estimate.value;
        }
        Some(Self {
            width: u64::BITS - unseen_bits,
            columns: columns.len(),
            ratio,
            frequencies,
            values,
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    pub(super) fn outline(&self) -> Outline {
        let energy: f64 = self.values.iter().map(|value| f64::from(value.norm_sqr())).sum();
        Outline {
            width: self.width,
            cells: self.values.len(),
            columns: self.columns,
            strength: energy / self.values.len() as f64,
            are_all_odd: self.frequencies[..self.columns]
                .iter()
                .all(|frequency| frequency % 2 == 1),
        }
    }
}
