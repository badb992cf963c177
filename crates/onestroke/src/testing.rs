//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// This many seeded cases, times `ONESTROKE_TEST_SCALE`.
pub(crate) fn config(cases: u32) -> Config {
    let scale = std::env::var("ONESTROKE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let cases = cases * scale;
    let rng_seed = RngSeed::Fixed(1);
    Config { cases, rng_seed, failure_persistence: None, ..Config::default() }
}
