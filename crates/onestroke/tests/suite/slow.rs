//! Reference methods that share no code with the engine, and the cases to try them on.

use std::collections::BTreeMap;

use onestroke::Word;
use onestroke::crypto_bigint::Uint;
use onestroke::num_bigint::BigUint;
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub fn cases(count: u64) -> u64 {
    count * std::env::var("ONESTROKE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub fn seeded(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

pub fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

pub fn random_big(rng: &mut Pcg64, bits: u32) -> BigUint {
    let mut bytes = vec![0; bits.div_ceil(8) as usize];
    rng.fill_bytes(&mut bytes);
    BigUint::from_bytes_le(&bytes) % two_to(bits)
}

pub trait TestWord: Word {
    fn of(value: &BigUint) -> Self;
    fn big(self) -> BigUint;

    fn random(rng: &mut Pcg64, bits: u32) -> Self {
        Self::of(&random_big(rng, bits))
    }

    fn from_int(value: u64) -> Self {
        Self::of(&value.into())
    }
}

macro_rules! native_test_word {
    ($($word:ty),*) => {$(
        impl TestWord for $word {
            fn of(value: &BigUint) -> Self {
                value.try_into().unwrap()
            }

            fn big(self) -> BigUint {
                self.into()
            }
        }
    )*};
}
native_test_word!(u64, u128);

impl<const LIMBS: usize> TestWord for Uint<LIMBS> {
    fn of(value: &BigUint) -> Self {
        Self::from_str_radix_vartime(&value.to_str_radix(16), 16).unwrap()
    }

    fn big(self) -> BigUint {
        BigUint::parse_bytes(format!("{self:x}").as_bytes(), 16).unwrap()
    }
}

pub fn horner(coefficients: &[BigUint], x: &BigUint, width: u32) -> BigUint {
    let mask = two_to(width) - 1u8;
    coefficients.iter().rfold(BigUint::ZERO, |sum, a| (sum * x + a) & &mask)
}

/// Coefficients with many factors of two, often around ±x, since that is where maps degenerate.
pub fn skewed(rng: &mut Pcg64, width: u32) -> Vec<BigUint> {
    let degree =
        if rng.random_ratio(1, 10) { rng.random_range(0..24) } else { rng.random_range(1..6) };
    let most_twos = [2, 4, width / 2 + 1, width + 1][rng.random_range(0..4)];
    let mut coefficients: Vec<BigUint> =
        (0..=degree).map(|_| random_big(rng, width) << rng.random_range(0..most_twos)).collect();
    if degree > 0 {
        coefficients[1] +=
            [BigUint::ZERO, two_to(0), two_to(width) - 1u8][rng.random_range(0..3)].clone();
    }
    coefficients.into_iter().map(|a| a % two_to(width)).collect()
}

pub fn words<W: TestWord>(values: &[BigUint]) -> Vec<W> {
    values.iter().map(W::of).collect()
}

/// A small map as the list of its images.
pub struct Graph(pub Vec<u64>);

impl Graph {
    pub fn new(coefficients: &[u64], width: u32) -> Self {
        let size = 1u64 << width;
        let image = |x| coefficients.iter().rfold(0, |sum, a| (sum * x + a % size) % size);
        Self((0..size).map(image).collect())
    }

    pub fn next(&self, x: u64) -> u64 {
        self.0[x as usize]
    }

    /// The states from `x` until one recurs, and the index of that one.
    pub fn walk(&self, mut x: u64) -> (Vec<u64>, usize) {
        let (mut path, mut seen) = (Vec::new(), vec![None; self.0.len()]);
        loop {
            if let Some(tail) = seen[x as usize] {
                return (path, tail);
            }
            seen[x as usize] = Some(path.len());
            path.push(x);
            x = self.next(x);
        }
    }

    pub fn jump(&self, x: u64, n: u128) -> u64 {
        let (path, tail) = self.walk(x);
        let (tail, period) = (tail as u128, (path.len() - tail) as u128);
        path[if n < tail { n } else { tail + (n - tail) % period } as usize]
    }

    pub fn is_permutation(&self) -> bool {
        let mut seen = vec![false; self.0.len()];
        self.0.iter().all(|&y| !std::mem::replace(&mut seen[y as usize], true))
    }

    /// The number of cycles of each length.
    pub fn cycles(&self) -> BTreeMap<u64, u64> {
        let (mut counts, mut first_visit) = (BTreeMap::new(), vec![None; self.0.len()]);
        for start in 0..self.0.len() as u64 {
            let (mut x, mut step) = (start, 0);
            while first_visit[x as usize].is_none() {
                first_visit[x as usize] = Some((start, step));
                (x, step) = (self.next(x), step + 1);
            }
            if let Some((_, earlier)) = first_visit[x as usize].filter(|visit| visit.0 == start) {
                *counts.entry(step - earlier).or_default() += 1;
            }
        }
        counts
    }
}

/// Pearson's statistic for equally likely cells, as a normal deviate (Wilson and Hilferty).
pub fn chi_square_deviate(counts: &[u64]) -> f64 {
    let expected = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
    let statistic: f64 = counts.iter().map(|&n| (n as f64 - expected).powi(2) / expected).sum();
    let freedom = counts.len() as f64 - 1.0;
    let variance = 2.0 / (9.0 * freedom);
    ((statistic / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
}
