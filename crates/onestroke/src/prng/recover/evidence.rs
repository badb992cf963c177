//! Some clues that hold together, and how many states they can be expected to leave.

use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::call::log2;
use crate::map::{Modulus, Shared};
use crate::prng::clue::Clue;

/// The state that a search finds first: the earliest that its clues speak of.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::prng) struct Base {
    /// Its event, and how many draws of that event's call lead to it.
    pub(super) event: usize,
    pub(super) draw: u8,
    /// The steps to it from the start, with no redraws.
    pub(super) step: BigUint,
}

#[derive(Clone)]
pub(in crate::prng) struct Evidence {
    /// The map on only those low bits that some result depends on.
    pub(in crate::prng) map: Shared,
    pub(in crate::prng) modulus: BigUint,
    /// In the order of their events.
    pub(in crate::prng) clues: Vec<Clue>,
    pub(super) base: Base,
    /// The bits shown by results that give no clue, less those that tell a result's cases apart.
    pub(super) loose_bits: f64,
    pub(in crate::prng) results: usize,
}

impl Evidence {
    pub(in crate::prng) fn width(&self) -> u32 {
        self.map.modulus().width()
    }

    /// The low bits of a state that a clue depends on. Other moduli have only one level.
    pub(in crate::prng) fn level(&self, clue: &Clue) -> u32 {
        match self.map.modulus() {
            Modulus::Width(_) => clue.outer.bits() as u32 - 1,
            other => other.width(),
        }
    }

    /// The bits of a state below a level.
    pub(in crate::prng) fn size(&self, level: u32) -> f64 {
        if level == self.width() { log2(&self.modulus) } else { level.into() }
    }

    /// 0, and the levels that have clues, ascending and ending with the whole state.
    pub(super) fn levels(&self) -> Vec<u32> {
        let mut levels = alloc::vec![0, self.width()];
        for level in self.clues.iter().map(|clue| self.level(clue)) {
            if let Err(place) = levels.binary_search(&level) {
                levels.insert(place, level);
            }
        }
        levels
    }

    /// The logarithm of the wrong states mod 2^`level` that the clues leave. Clues about low bits
    /// say nothing of higher ones, so the worst cut decides.
    pub(super) fn left_at(&self, level: u32) -> f64 {
        let left = |cut: u32| {
            let above =
                self.clues.iter().filter(|clue| (cut + 1..=level).contains(&self.level(clue)));
            self.size(level) - f64::from(cut) - above.map(|clue| clue.bits).sum::<f64>()
        };
        self.levels()
            .into_iter()
            .filter(|&cut| cut < level.max(1))
            .map(left)
            .fold(f64::MIN, f64::max)
    }

    /// The same for whole states, after all the results.
    pub(in crate::prng) fn left(&self) -> f64 {
        self.left_at(self.width()) - self.loose_bits
    }

    pub(in crate::prng) fn bits(&self) -> f64 {
        self.clues.iter().map(|clue| clue.bits).sum::<f64>() + self.loose_bits
    }

    /// The evidence as it might be with this many more results like those so far.
    pub(super) fn with_more(&self, more: usize) -> Self {
        let count = self.clues.len() * (self.results + more) / self.results.max(1);
        let lap = self.clues.last().map_or(BigUint::ZERO, |clue| clue.step.clone()).max(1u8.into());
        let copy = |index: usize| {
            let clue = &self.clues[index % self.clues.len()];
            Clue { step: &clue.step + &lap * (index / self.clues.len()), ..clue.clone() }
        };
        Self {
            clues: (0..count).map(copy).collect(),
            loose_bits: self.loose_bits * (self.results + more) as f64 / self.results.max(1) as f64,
            results: self.results + more,
            ..self.clone()
        }
    }
}
