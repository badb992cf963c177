//! A weighted basis in floating point: orthonormal axes, and each vector's parts along them.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::basis::{Basis, float, subtract};

/// A part below this share of a vector's length may be only rounding.
const NOISE: f64 = 1.0 / (1u64 << 40) as f64;
/// Larger multiples than this are subtracted exactly, since they would use up a round's precision.
const LARGE: f64 = 4096.0;

pub(super) struct Frame {
    pub(super) n: usize,
    /// The axes, a row each.
    pub(super) axes: Vec<f64>,
    /// Row k has vector k's parts along axes 0 to k.
    pub(super) parts: Vec<f64>,
}

#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|i| sums[i] += a[i] * b[i]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

#[inline(always)]
pub(super) fn take_away(vector: &mut [f64], times: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry -= times * other);
}

pub(super) fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |most, entry| if entry.abs() > most { entry.abs() } else { most })
}

/// The length, scaled first so that no square overflows.
pub(super) fn length(vector: &[f64]) -> f64 {
    let scale = largest(vector).max(f64::MIN_POSITIVE);
    let inverse = 1.0 / scale;
    scale * libm::sqrt(vector.iter().map(|entry| (entry * inverse) * (entry * inverse)).sum())
}

/// The nearest whole number. Adding 1.5·2^52 pushes the fraction out of a double.
#[inline(always)]
pub(super) fn round(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    if value.abs() < SHIFT / 3.0 { (value + SHIFT) - SHIFT } else { libm::round(value) }
}

pub(super) fn weighted(vector: &[BigInt], weights: &[f64]) -> Vec<f64> {
    vector.iter().zip(weights).map(|(entry, weight)| float(entry) * weight).collect()
}

impl Frame {
    /// Gram and Schmidt's process, which on the way shortens any vector that lies far along
    /// earlier ones.
    pub(super) fn new(basis: &mut Basis, weights: &[f64]) -> Self {
        let n = weights.len();
        let mut frame = Self { n, axes: vec![0.0; n * n], parts: vec![0.0; n * n] };
        for k in 0..n {
            let (earlier, rest) = basis.rows.split_at_mut(k);
            let mut tries = 0;
            loop {
                let vector = weighted(&rest[0], weights);
                let size = length(&vector);
                frame.set(k, vector, size);
                let multiples = frame.nearest(&frame.parts[k * n..][..k], size);
                // Each try gains some 40 bits.
                if largest(&multiples) <= LARGE || tries == 64 {
                    break;
                }
                for (&multiple, row) in multiples.iter().zip(&*earlier).filter(|(m, _)| **m != 0.0)
                {
                    subtract(&mut rest[0], multiple, row);
                }
                tries += 1;
            }
        }
        frame
    }

    fn set(&mut self, k: usize, mut vector: Vec<f64>, size: f64) {
        let n = self.n;
        let parts = &mut self.parts[k * n..][..=k];
        parts.fill(0.0);
        // A second pass takes out what rounding left of the first.
        for _ in 0..2 {
            for (part, axis) in parts.iter_mut().zip(self.axes.chunks_exact(n)).take(k) {
                let along = dot(&vector, axis);
                take_away(&mut vector, along, axis);
                *part += along;
            }
        }
        parts[k] = length(&vector).max(size * NOISE * NOISE);
        let inverse = 1.0 / parts[k];
        self.axes[k * n..][..n]
            .iter_mut()
            .zip(vector)
            .for_each(|(out, entry)| *out = entry * inverse);
    }

    /// Babai's nearest plane: the multiples of the first vectors that come closest to a vector of
    /// this size with these parts.
    pub(super) fn nearest(&self, parts: &[f64], size: f64) -> Vec<f64> {
        let mut rest = parts.to_vec();
        for j in (0..rest.len()).rev() {
            let row = &self.parts[j * self.n..][..=j];
            let is_real = rest[j].abs() > size * NOISE;
            rest[j] = if is_real { round((rest[j] / row[j]).clamp(-1e300, 1e300)) } else { 0.0 };
            let (lower, multiple) = rest.split_at_mut(j);
            take_away(lower, multiple[0], row);
        }
        rest
    }
}
