#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

// Each layer uses only those before it: words; polynomials; dynamics, orbits and the paper; the
// generator, the shuffle and the presets; the front.
mod dynamics;
mod error;
#[cfg(feature = "front")]
pub mod front;
mod orbit;
pub mod paper;
mod polynomial;
mod presets;
mod rng;
mod shuffle;
mod simd;
mod watch;
mod word;

/// Runs the Rust example in the project's README, which the file links to.
#[cfg(doctest)]
#[doc = include_str!("../tests/samples/project-readme.md")]
struct ProjectReadme;

pub use dynamics::cycles::{Cycles, Period};
pub use dynamics::one_stroke::OneStroke;
pub use dynamics::permutation::Permutation;
pub use error::Error;
pub use orbit::Orbit;
pub use orbit::states::States;
pub use polynomial::Polynomial;
pub use polynomial::criteria::Condition;
pub use polynomial::fit::Fit;
pub use polynomial::preimages::ResidueClass;
pub use presets::Preset;
pub use rng::OneStrokeRng;
pub use shuffle::Shuffle;
pub use shuffle::iter::ShuffleIter;
pub use word::Word;
pub use {crypto_bigint, num_bigint, rand_core};
