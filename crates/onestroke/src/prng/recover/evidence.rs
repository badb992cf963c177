//! The clues in a list of events, and how many states they can be expected to leave.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use crate::Error;
use crate::map::{Modulus, Shared};
use crate::modular;
use crate::prng::clue::{Clue, log2};
use crate::prng::script::{Event, bits_shown};
use crate::watch::Watch;

/// Later results are only replayed, so thousands cost little more than enough.
const MOST_READ: usize = 4096;

pub(crate) struct Evidence {
    /// The map on only those low bits that some result depends on.
    pub(crate) map: Shared,
    pub(in crate::prng) modulus: BigUint,
    pub(in crate::prng) clues: Vec<Clue>,
    /// The first event that was seen, and the steps to its first state: the *base*.
    pub(super) base: (usize, BigUint),
    /// The bits shown by results that give no clue.
    pub(super) loose_bits: f64,
    /// The results that were read.
    pub(super) results: usize,
}

/// The same polynomial mod a divisor of its modulus.
pub(in crate::prng) fn narrowed(
    f: &Shared,
    divisor: &BigUint,
    watch: Watch<'_>,
) -> Result<Shared, Error> {
    let modulus = Modulus::of(divisor.clone());
    if modulus == *f.modulus() {
        return Ok(f.clone());
    }
    let terms: Vec<BigInt> = f.terms().into_iter().map(Into::into).collect();
    modular::new(&modulus, &terms, watch)
}

impl Evidence {
    pub(crate) fn new(f: &Shared, events: &[Event], watch: Watch<'_>) -> Result<Self, Error> {
        let mut modulus = f.modulus().value();
        // A call that redraws looks at every bit, even if its result was not seen.
        let used = |event: &Event| match event {
            Event::Call(call, _) if event.seen().is_some() || call.redraw_chance() > 0.0 => {
                call.bits_used()
            }
            _ => Some(1),
        };
        if let (&Modulus::Width(width), Some(bits)) =
            (f.modulus(), events.iter().try_fold(1, |most, event| Some(used(event)?.max(most))))
        {
            modulus >>= u64::from(width).saturating_sub(bits);
        }
        let map = narrowed(f, &modulus, watch)?;
        let size = log2(&modulus);
        let enough =
            if map.degree() <= 1 { 3.0 * size + 64.0 } else { size * (size / 4.0 + 3.0) + 64.0 };

        let base = (0, BigUint::ZERO);
        let mut evidence =
            Self { map, modulus, clues: Vec::new(), base, loose_bits: 0.0, results: 0 };
        let (mut step, mut top_bits) = (BigUint::ZERO, 0.0);
        for (event, entry) in events.iter().enumerate() {
            if let Some((call, wanted)) = entry.seen() {
                // A poor generator's results repeat each other, so a fair number are always read.
                if evidence.results == MOST_READ || top_bits > enough && evidence.results >= 48 {
                    break;
                }
                if evidence.results == 0 {
                    evidence.base = (event, &step + 1u8);
                }
                evidence.results += 1;
                let integers = wanted.integers(call);
                let loose = bits_shown(call, &integers);
                let clues = Clue::of(call, integers, &evidence.modulus);
                evidence.loose_bits += if clues.is_empty() { loose } else { 0.0 };
                for clue in clues {
                    top_bits += if clue.outer == evidence.modulus { clue.bits } else { 0.0 };
                    evidence.clues.push(Clue { step: clue.step + &step, event, ..clue });
                }
            }
            step += entry.steps();
        }
        Ok(evidence)
    }

    /// The low bits of a state that a clue depends on. Other moduli have only one level.
    pub(in crate::prng) fn level(&self, clue: &Clue) -> u32 {
        match self.map.modulus() {
            Modulus::Width(_) => clue.outer.bits() as u32 - 1,
            other => other.width(),
        }
    }

    /// The bits of a state below a level.
    pub(super) fn size(&self, level: u32) -> f64 {
        if level == self.map.modulus().width() { log2(&self.modulus) } else { level.into() }
    }

    /// 0, and the levels that have clues, ascending and ending with the whole state.
    pub(super) fn levels(&self) -> Vec<u32> {
        let levels = self.clues.iter().map(|clue| self.level(clue));
        let mut levels: Vec<u32> = levels.chain([0, self.map.modulus().width()]).collect();
        levels.sort_unstable();
        levels.dedup();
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
    pub(crate) fn left(&self) -> f64 {
        self.left_at(self.map.modulus().width()) - self.loose_bits
    }

    pub(in crate::prng) fn bits(&self) -> f64 {
        self.clues.iter().map(|clue| clue.bits).sum::<f64>() + self.loose_bits
    }

    /// The evidence as it might be with this many more results like those so far.
    pub(super) fn with_more(&self, more: usize) -> Self {
        let count = self.clues.len() * (self.results + more) / self.results.max(1);
        let lap = self.clues.last().map_or(BigUint::ZERO, |clue| clue.step.clone());
        let copy = |index: usize| {
            let clue = &self.clues[index % self.clues.len()];
            Clue { step: &clue.step + &lap * (index / self.clues.len()), ..clue.clone() }
        };
        Self {
            map: self.map.clone(),
            modulus: self.modulus.clone(),
            clues: (0..count).map(copy).collect(),
            base: self.base.clone(),
            loose_bits: self.loose_bits * (self.results + more) as f64 / self.results.max(1) as f64,
            results: self.results + more,
        }
    }
}
