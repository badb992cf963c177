//! An exact basis, and the exact changes that reduction asks of it.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive};

/// As many vectors as each has entries.
pub(crate) struct Basis {
    pub(super) rows: Vec<Vec<BigInt>>,
}

pub(super) fn float(value: &BigInt) -> f64 {
    value.to_f64().unwrap_or(f64::MAX)
}

/// Subtracts a multiple of `row`. The multiplier is a whole number.
pub(super) fn subtract(vector: &mut [BigInt], multiplier: f64, row: &[BigInt]) {
    let multiplier = BigInt::from_f64(multiplier).unwrap_or_default();
    vector.iter_mut().zip(row).for_each(|(entry, other)| *entry -= other * &multiplier);
}

impl Basis {
    /// The lattice of the generators, in which each entry may also change by its modulus. Vector i
    /// of the basis is 0 in its last i entries but one, so that the first vectors are the simplest.
    pub(crate) fn new(mut generators: Vec<Vec<BigInt>>, moduli: &[BigUint]) -> Self {
        let moduli: Vec<BigInt> = moduli.iter().cloned().map(Into::into).collect();
        let mut rows = Vec::new();
        for (column, modulus) in moduli.iter().enumerate() {
            let mut pivot = vec![BigInt::ZERO; moduli.len()];
            pivot[column] = modulus.clone();
            let combine = |s: &BigInt, a: &[BigInt], t: &BigInt, b: &[BigInt]| -> Vec<BigInt> {
                let entry = |j: usize| match j < column {
                    true => BigInt::ZERO,
                    false => (s * &a[j] + t * &b[j]) % &moduli[j],
                };
                (0..moduli.len()).map(entry).collect()
            };
            for generator in &mut generators {
                let (times, rest) = generator[column].div_rem(&pivot[column]);
                if rest.bits() == 0 {
                    if times.bits() > 0 {
                        *generator = combine(&1.into(), generator, &-times, &pivot);
                    }
                    continue;
                }
                let bezout = pivot[column].extended_gcd(&generator[column]);
                let (s, t) = (&generator[column] / &bezout.gcd, &pivot[column] / &bezout.gcd);
                let cleared = combine(&t, generator, &-s, &pivot);
                pivot = combine(&bezout.x, &pivot, &bezout.y, generator);
                pivot[column] = bezout.gcd;
                *generator = cleared;
            }
            generators.retain(|generator| generator.iter().any(|entry| entry.bits() > 0));
            rows.push(pivot);
        }
        rows.reverse();
        Self { rows }
    }

    /// The entry of each column that no later vector of a new basis shares.
    pub(super) fn diagonal(&self) -> Vec<f64> {
        self.rows.iter().rev().enumerate().map(|(j, row)| float(&row[j]).abs()).collect()
    }

    /// Multiplies by a matrix of whole numbers below 2^48, a limb at a time.
    pub(super) fn transform(&mut self, matrix: &[f64]) {
        let n = self.rows.len();
        let limbs = self.rows.iter().flatten().map(|entry| entry.bits().div_ceil(62)).max();
        let limbs = limbs.unwrap_or(0).max(1) as usize;
        let mut split = vec![0i64; n * n * limbs];
        for (entry, out) in self.rows.iter().flatten().zip(split.chunks_exact_mut(limbs)) {
            let mut digits = entry.magnitude().iter_u64_digits();
            let mut held = 0u128;
            let mut count = 0;
            for limb in out {
                if count < 62 {
                    held |= u128::from(digits.next().unwrap_or(0)) << count;
                    count += 64;
                }
                let magnitude = (held & ((1 << 62) - 1)) as i64;
                *limb = if entry.sign() == Sign::Minus { -magnitude } else { magnitude };
                (held, count) = (held >> 62, count - 62);
            }
        }
        let mut sums = vec![0i128; n * limbs];
        for (row, multipliers) in self.rows.iter_mut().zip(matrix.chunks_exact(n)) {
            sums.fill(0);
            for (&multiplier, old) in multipliers.iter().zip(split.chunks_exact(n * limbs)) {
                if multiplier != 0.0 {
                    let multiplier = i128::from(multiplier as i64);
                    sums.iter_mut()
                        .zip(old)
                        .for_each(|(sum, &limb)| *sum += multiplier * i128::from(limb));
                }
            }
            for (entry, sums) in row.iter_mut().zip(sums.chunks_exact(limbs)) {
                *entry = match *sums {
                    [only] => i64::try_from(only).map_or_else(|_| only.into(), Into::into),
                    _ => sums.iter().rfold(BigInt::ZERO, |high, &sum| (high << 62u8) + sum),
                };
            }
        }
    }
}
