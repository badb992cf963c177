//! Lenstra, Lenstra and Lovász's reduction, in rounds.
//!
//! A round works on doubles alone and records what it does in a small matrix, which is then applied
//! to the exact basis once. For that to be accurate the basis must be nearly reduced already. So the
//! columns start with weights that make the triangular basis a unit one, and each round moves them
//! only some bits toward the weights that were asked for.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::basis::Basis;
use super::frame::{Frame, largest, length, round, take_away, weighted};
use crate::watch::{Watch, Watched};

/// The bits by which one round may change the ratio of two weights.
const ROUND_BITS: f64 = 24.0;
/// A round ends once its matrix has an entry this large, as half the precision is then gone.
const SPENT: f64 = (1u64 << 26) as f64;
/// A part below this share of a vector's own is left: beside far shorter vectors it is rounding.
const SLIGHT: f64 = 1.0 / (1u64 << 20) as f64;
/// How far back a deep insertion looks.
const DEPTH: usize = 12;

struct Pass {
    n: usize,
    parts: Vec<f64>,
    matrix: Vec<f64>,
}

/// A reduced basis, the shortest vector first, of rows that are each 0 before their own column.
pub(crate) fn short_vectors(
    mut rows: Vec<Vec<BigInt>>,
    weights: &[f64],
    watch: Watch<'_>,
) -> Watched<Vec<Vec<BigInt>>> {
    rows.reverse();
    let mut basis = Basis { rows };
    reduce(&mut basis, weights, true, watch)?;
    basis.rows.sort_by_cached_key(|row| length(&weighted(row, weights)).to_bits());
    Ok(basis.rows)
}

/// Reduces a new basis, with each column multiplied by its weight. `deep` insertions take longer,
/// and leave less for a search to do.
pub(super) fn reduce(
    basis: &mut Basis,
    weights: &[f64],
    deep: bool,
    watch: Watch<'_>,
) -> Watched<Frame> {
    let excess: Vec<f64> = basis
        .diagonal()
        .iter()
        .zip(weights)
        .map(|(&d, &w)| libm::log2(d) + libm::log2(w))
        .collect();
    let top = excess.iter().copied().fold(f64::MIN, f64::max);
    let spread = excess.iter().map(|excess| top - excess).fold(0.0, f64::max);
    let rounds = libm::ceil(spread / ROUND_BITS).max(1.0) as usize;
    for done in 1..=rounds {
        let left = spread * (1.0 - done as f64 / rounds as f64);
        // A column that is still held up has the diagonal of the largest, less the bits fed so far.
        let lift = |excess: &f64| libm::exp2((top - excess - (spread - left)).max(0.0));
        let weights: Vec<f64> =
            weights.iter().zip(&excess).map(|(w, excess)| w * lift(excess)).collect();
        for _ in 0..32 {
            watch.tick(done - 1, rounds)?;
            let mut round = Pass::new(Frame::new(basis, &weights));
            let is_done = match done == rounds {
                true => round.sweep(0.99, 1) && (!deep || round.sweep(0.99, DEPTH)),
                false => round.sweep(0.6, 1),
            };
            basis.transform(&round.matrix);
            if is_done {
                break;
            }
        }
    }
    Ok(Frame::new(basis, weights))
}

impl Pass {
    fn new(Frame { n, parts, .. }: Frame) -> Self {
        let mut matrix = vec![0.0; n * n];
        matrix.iter_mut().step_by(n + 1).for_each(|entry| *entry = 1.0);
        Self { n, parts, matrix }
    }

    /// Tells whether it came to an end before its precision did.
    fn sweep(&mut self, quality: f64, depth: usize) -> bool {
        let n = self.n;
        let mut k = 1;
        for _ in 0..400 * n * n {
            if k >= n {
                return true;
            }
            if !self.shorten(k, k - 1) {
                return false;
            }
            let mut place = self.better_place(k, 1, quality);
            if place.is_none() {
                if !(0..k - 1).rev().all(|j| self.shorten(k, j)) {
                    return false;
                }
                place = if depth > 1 { self.better_place(k, depth, quality) } else { None };
            }
            if let Some(place) = place {
                (place + 1..=k).rev().for_each(|k| self.swap(k));
            }
            k = place.map_or(k + 1, |place| place.max(1));
        }
        true
    }

    /// The first of the last `depth` places at which vector k would be shorter than the one there.
    #[inline(always)]
    fn better_place(&self, k: usize, depth: usize, quality: f64) -> Option<usize> {
        let n = self.n;
        let row = &self.parts[k * n..][..=k];
        (k.saturating_sub(depth)..k).find(|&place| {
            let inverse = 1.0 / self.parts[place * n + place];
            row[place..].iter().map(|part| (part * inverse) * (part * inverse)).sum::<f64>()
                < quality
        })
    }

    /// Takes the nearest multiple of vector j from vector k, and tells whether the round can go on.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize) -> bool {
        let n = self.n;
        let (earlier, row) = self.parts.split_at_mut(k * n);
        let other = &earlier[j * n..][..=j];
        if row[j].abs() <= 0.51 * other[j].abs() + SLIGHT * row[k].abs() {
            return true;
        }
        let multiple = round(row[j] / other[j]);
        let (earlier, steps) = self.matrix.split_at_mut(k * n);
        let steps = &mut steps[..n];
        let other_steps = &earlier[j * n..][..n];
        // The matrix must stay exact.
        if multiple.abs() > 1e3 && multiple.abs() * largest(other_steps) > SPENT * 4096.0 {
            return false;
        }
        take_away(row, multiple, other);
        take_away(steps, multiple, other_steps);
        steps.iter().fold(true, |fits, step| fits & (step.abs() < SPENT))
    }

    /// Exchanges vectors k − 1 and k, and turns two axes so that the parts stay triangular.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        let n = self.n;
        for (rows, used) in [(&mut self.parts, k + 1), (&mut self.matrix, n)] {
            let (earlier, row) = rows.split_at_mut(k * n);
            earlier[(k - 1) * n..][..used].swap_with_slice(&mut row[..used]);
        }
        let (a, b) = (self.parts[(k - 1) * n + k - 1], self.parts[(k - 1) * n + k]);
        let size = length(&[a, b]);
        let (cos, sin) = (a / size, b / size);
        for row in self.parts[(k - 1) * n..].chunks_exact_mut(n) {
            (row[k - 1], row[k]) =
                (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
        }
        self.parts[(k - 1) * n + k] = 0.0;
    }
}
