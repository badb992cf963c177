//! The likeliest values of some bits of a state, given those below them, by one transform.

use alloc::vec;
use alloc::vec::Vec;
use core::f64::consts::TAU;

use microfft::Complex32;

use super::relations::Wave;
use crate::word::Arithmetic;

/// The bits that one transform ranks. Its table then fits a processor's second cache.
pub(super) const RANKED_BITS: u32 = 14;
/// An angle is rounded to 1/2^this of a turn, which costs a millionth of a score.
const ANGLE_BITS: u32 = 10;

#[derive(Clone, Copy)]
pub(super) struct Peak {
    pub(super) low_bits: u64,
    pub(super) score: f32,
}

/// `length`·exp(2πi·`turns`).
pub(super) fn polar(length: f64, turns: f64) -> Complex32 {
    let (sine, cosine) = libm::sincos(TAU * turns);
    Complex32::new((length * cosine) as f32, (length * sine) as f32)
}

/// Keeps the `most` highest, the highest first.
pub(super) fn keep_best(peaks: &mut Vec<Peak>, most: usize) {
    peaks.sort_by(|a, b| b.score.total_cmp(&a.score));
    peaks.truncate(most);
}

pub(super) struct Ranker {
    /// Turns backwards, by each fraction of the circle.
    turns: Vec<Complex32>,
}

impl Ranker {
    pub(super) fn new() -> Self {
        let count = 1 << ANGLE_BITS;
        Self {
            turns: (0..count)
                .map(|step| polar(1.0, -(f64::from(step) + 0.5) / f64::from(count)))
                .collect(),
        }
    }

    /// The ways to go on from the `known` low bits of `start` that score above `least`, which is
    /// positive. The waves must depend on no higher bits than those that are ranked.
    pub(super) fn peaks(&self, waves: &[Wave], start: u64, known: u32, least: f32) -> Vec<Peak> {
        let low = start.low_bits(known);
        let turns = &self.turns[..1 << ANGLE_BITS];
        let mut table = vec![Complex32::ZERO; 1 << RANKED_BITS];
        let table: &mut [_; 1 << RANKED_BITS] =
            table.as_mut_slice().try_into().expect("that is its length");
        for wave in waves {
            let turn =
                turns[(wave.frequency.wrapping_mul(low) >> (u64::BITS - ANGLE_BITS)) as usize];
            table[(wave.frequency << known >> (u64::BITS - RANKED_BITS)) as usize] +=
                wave.value * turn;
        }
        let scores = microfft::complex::cfft_16384(table).iter().zip(0u64..);
        scores
            .filter(|(score, _)| score.re > least)
            .map(|(score, high)| Peak { low_bits: low | high << known, score: score.re })
            .collect()
    }
}
