//! Reference methods that share no code with the engine, and the cases to try them on.

use std::collections::BTreeMap;

use onestroke::Word;
use onestroke::crypto_bigint::Uint;
use onestroke::num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rand::{Rng, SeedableRng};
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

/// Runs a test on this many seeded cases, and shrinks one that fails. The test also gets a generator
/// for choices that do not matter to the failure, such as which states to look at.
#[track_caller]
pub fn check<S: Strategy>(count: u64, strategy: S, test: impl Fn(S::Value, &mut Pcg64)) {
    let (cases, rng_seed) = (cases(count) as u32, RngSeed::Fixed(1));
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let result =
        TestRunner::new(config).run(&(strategy, any::<u64>().no_shrink()), |(case, seed)| {
            test(case, &mut seeded(seed));
            Ok(())
        });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// A number below 2^`bits`.
pub fn big(bits: u32) -> impl Strategy<Value = BigUint> + Clone {
    vec(any::<u32>(), bits.div_ceil(32) as usize)
        .prop_map(move |digits| BigUint::new(digits) % two_to(bits))
}

/// Coefficients with many factors of two, often around ±x, since that is where maps degenerate.
pub fn skewed(width: u32) -> impl Strategy<Value = Vec<BigUint>> {
    let terms = move |most_twos: u32| {
        let term = (big(width), 0..most_twos).prop_map(|(a, twos)| a << twos);
        prop_oneof![9 => vec(term.clone(), 2..7), 1 => vec(term, 1..25)]
    };
    (prop_oneof![terms(2), terms(4), terms(width / 2 + 1), terms(width + 1)], 0..3usize).prop_map(
        move |(mut terms, sign)| {
            if let Some(linear) = terms.get_mut(1) {
                *linear += &[BigUint::ZERO, two_to(0), two_to(width) - 1u8][sign];
            }
            terms.into_iter().map(|a| a % two_to(width)).collect()
        },
    )
}

/// One of these widths, and skewed coefficients for it.
pub fn skewed_at(widths: impl Strategy<Value = u32>) -> impl Strategy<Value = (u32, Vec<BigUint>)> {
    widths.prop_flat_map(|width| (Just(width), skewed(width)))
}

pub fn words<W: TestWord>(values: &[BigUint]) -> Vec<W> {
    values.iter().map(W::of).collect()
}

/// A small map as the list of its images.
pub struct Graph(pub Vec<u64>);

impl Graph {
    pub fn new(coefficients: &[u64], width: u32) -> Self {
        Self::modulo(coefficients, 1 << width)
    }

    pub fn modulo(coefficients: &[u64], size: u64) -> Self {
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
