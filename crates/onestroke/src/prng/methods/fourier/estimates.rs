//! What a clue says of one or a few frequencies.

use alloc::vec::Vec;
use core::f64::consts::PI;

use num_traits::ToPrimitive;

use super::peaks::polar;
use super::signal::Estimate;
use crate::dynamics::affine;
use crate::map::ring::low_word;
use crate::prng::seen::{Clue, Remainder};

/// Of a remainder, the multiples of its basic frequency that are looked at, and the most kept.
const HARMONICS: u32 = 3;
/// A frequency is kept if its estimate's square is this share of the best one's.
const KEPT_SHARE: f64 = 0.7;
const TURN: f64 = (1u128 << 64) as f64;

/// The mean of exp(2πi·`times`·u/outer) over the u that a clue admits.
struct Mean {
    times: u64,
    length: f64,
    turns: f64,
}

/// The length of the mean of exp(2πi·t), where t is spread evenly over so many turns.
fn sinc(turns: f64) -> f64 {
    if turns == 0.0 { 1.0 } else { libm::sin(PI * turns) / (PI * turns) }
}

fn real(number: &num_bigint::BigUint) -> f64 {
    number.to_f64().unwrap_or(f64::MAX)
}

fn of_window(clue: &Clue) -> Mean {
    let (len, outer) = (real(&clue.len), real(&clue.outer));
    Mean { times: 1, length: sinc(len / outer), turns: (len - 1.0) / 2.0 / outer }
}

/// With k near j·outer/modulus, k·u/outer is j·u/modulus, which the remainder tells, and a drift of
/// under a turn as u goes through its range, which nothing tells.
fn of_remainder(clue: &Clue, Remainder { offset, modulus }: &Remainder) -> Vec<Mean> {
    let (len, size) = (real(&clue.len), real(modulus));
    let middle = ((len - 1.0) / 2.0 - real(offset)) / size;
    let mut means = Vec::new();
    for j in 1..=HARMONICS {
        let scaled = &clue.outer * j;
        let (below, excess) = (low_word(&(&scaled / modulus)), real(&(&scaled % modulus)) / size);
        for (times, drift) in [(below, -excess), (below.wrapping_add(1), 1.0 - excess)] {
            let length = sinc(f64::from(j) * len / size) * sinc(drift);
            means.push(Mean { times, length, turns: f64::from(j) * middle + drift / 2.0 });
        }
    }
    let best = means.iter().map(|mean| mean.length * mean.length).fold(0.0, f64::max);
    means.retain(|mean| mean.length * mean.length >= KEPT_SHARE * best);
    means.truncate(HARMONICS as usize);
    means
}

/// A clue's estimates, under the map x → `multiplier`·x + `increment`. Its modulus divides 2^64.
pub(super) fn estimates(
    clue: &Clue,
    multiplier: u64,
    increment: u64,
) -> impl Iterator<Item = Estimate> {
    let means = clue
        .remainder
        .as_ref()
        .map_or_else(|| [of_window(clue)].into(), |remainder| of_remainder(clue, remainder));
    let step = low_word(&clue.step);
    let factor = low_word(&clue.multiplier);
    let scale = 65 - clue.outer.bits() as u32;
    // The part of u that does not depend on the start.
    let constant = affine::jump([increment, multiplier], 0, step, u64::BITS)
        .wrapping_mul(factor)
        .wrapping_add(low_word(&clue.offset));
    let estimate = move |Mean { times, length, turns }| Estimate {
        step,
        harmonic: times.wrapping_mul(factor) << scale,
        value: polar(length, turns - (times.wrapping_mul(constant) << scale) as f64 / TURN),
    };
    means.into_iter().map(estimate).filter(|estimate| estimate.harmonic != 0)
}
