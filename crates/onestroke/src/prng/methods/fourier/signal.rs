//! Estimates in a grid, where each row has the frequencies of the one before, times one number.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use microfft::Complex32;

use crate::dynamics::affine;

/// A relation names each cell and its sign in 16 bits.
pub(super) const MOST_CELLS: usize = 1 << 14;
/// A period is looked for among the gaps from one estimate to so many others.
const PERIODS_TRIED: usize = 64;
/// An empty cell spoils each relation that has it, and a typical relation has this many cells.
const TYPICAL_ORDER: f64 = 6.0;

/// What an empty cell is taken to cost, in estimates, in each way of choosing a stretch.
const PENALTIES: [f64; 3] = [0.0, 1.0, TYPICAL_ORDER - 1.0];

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
pub(super) struct Dimensions {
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
    /// The step of its first estimate.
    first: u64,
    rows: usize,
    /// By the step within a period, and the harmonic.
    columns: BTreeMap<(u64, u64), usize>,
    /// With their steps counted from the first.
    estimates: Vec<Estimate>,
}

/// The base must be odd.
fn power(base: u64, exponent: u64) -> u64 {
    affine::jump([0, base], 1, exponent, u64::BITS)
}

/// The run of estimates that is worth most, where each is worth 1 and each empty cell `penalty` less.
fn best_run(estimates: &[Estimate], cells_a_step: f64, penalty: f64) -> &[Estimate] {
    let mut best = 0..0;
    let mut best_worth = 0.0;
    let mut start = 0;
    let mut worth = 0.0;
    for (index, estimate) in estimates.iter().enumerate() {
        let gap = estimate.step.wrapping_sub(estimates[index.saturating_sub(1)].step);
        worth -= penalty * (gap as f64 * cells_a_step - 1.0);
        if worth < 0.0 || index == 0 {
            (start, worth) = (index, 0.0);
        }
        worth += 1.0;
        if worth > best_worth {
            (best, best_worth) = (start..index + 1, worth);
        }
    }
    &estimates[best]
}

impl Grid {
    /// `None` if it has too many cells. With a `penalty` for an empty cell, it leaves out the columns
    /// that are mostly empty, and what lies beyond a long gap.
    fn new(all: &[Estimate], period: u64, penalty: f64) -> Option<Self> {
        let column = |estimate: &Estimate| (estimate.step % period, estimate.harmonic);
        let mut counts = BTreeMap::new();
        all.iter().for_each(|estimate| *counts.entry(column(estimate)).or_insert(0) += 1);
        let fullest: usize = *counts.values().max()?;
        counts.retain(|_, count| penalty == 0.0 || 2 * *count > fullest);
        let kept: Vec<Estimate> =
            all.iter().copied().filter(|own| counts.contains_key(&column(own))).collect();
        let run = best_run(
            &kept,
            counts.len() as f64 / period as f64,
            if period == u64::MAX { 0.0 } else { penalty },
        );
        let first = run.first()?.step;
        let estimates: Vec<Estimate> =
            run.iter().map(|own| Estimate { step: own.step.wrapping_sub(first), ..*own }).collect();
        let rows = usize::try_from(estimates.iter().map(|estimate| estimate.step / period).max()?)
            .ok()?
            .checked_add(1)?;
        let mut columns = BTreeMap::new();
        for estimate in &estimates {
            let next = columns.len();
            columns.entry(column(estimate)).or_insert(next);
            columns.len().checked_mul(rows).filter(|&cells| cells <= MOST_CELLS)?;
        }
        Some(Self { period, first, rows, columns, estimates })
    }

    /// Each row lets a relation serve once more.
    fn merit(&self) -> f64 {
        let filled = self.estimates.len() as f64 / (self.rows * self.columns.len()) as f64;
        self.rows as f64 * libm::pow(filled.min(1.0), TYPICAL_ORDER)
    }

    /// Where the calls never repeat, there is one long row.
    fn best(estimates: &[Estimate], penalty: f64) -> Option<Self> {
        // The middle is likelier than either end to be in the longest regular run.
        let middle = &estimates[estimates.len() / 2..];
        let gaps = middle
            .iter()
            .take(PERIODS_TRIED)
            .map(|estimate| estimate.step.wrapping_sub(middle[0].step));
        let span = estimates.last()?.step.wrapping_sub(estimates[0].step);
        let mut best: Option<Self> = None;
        for period in [1].into_iter().chain(gaps).chain([u64::MAX]).filter(|&period| period > 0) {
            let most_rows = ((span / period) as f64 + 1.0).min(estimates.len() as f64);
            if best.as_ref().is_none_or(|best| best.merit() < most_rows - 1.0 || best.merit() < 1.0)
            {
                let grids = Self::new(estimates, period, penalty).into_iter().chain(best);
                best = grids.max_by(|a, b| a.merit().total_cmp(&b.merit()));
            }
        }
        best
    }
}

impl Signal {
    /// Of all the estimates, and of their most regular stretches if those differ.
    pub(super) fn candidates(estimates: &[Estimate], multiplier: u64) -> Vec<Self> {
        let mut signals: Vec<Self> = Vec::new();
        for penalty in PENALTIES {
            let Some(grid) = Grid::best(estimates, penalty) else { continue };
            let is_full = grid.estimates.len() == grid.rows * grid.columns.len() && grid.rows > 1;
            signals.extend(Self::new(grid, multiplier));
            if is_full {
                break;
            }
        }
        signals
    }

    fn new(
        Grid { period, first, rows, columns, estimates }: Grid,
        multiplier: u64,
    ) -> Option<Self> {
        let unseen_bits = columns.keys().map(|(_, harmonic)| harmonic.trailing_zeros()).min()?;
        let ratio = power(multiplier, period);
        let cells = rows * columns.len();
        let mut frequencies = vec![0; cells];
        let mut values = vec![Complex32::ZERO; cells];
        for (&(step, harmonic), &column) in &columns {
            frequencies[column] = harmonic
                .unbounded_shr(unseen_bits)
                .wrapping_mul(power(multiplier, first.wrapping_add(step)));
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

    pub(super) fn dimensions(&self) -> Dimensions {
        let energy: f64 = self.values.iter().map(|value| f64::from(value.norm_sqr())).sum();
        Dimensions {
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
