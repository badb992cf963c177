//! Sums of a few frequencies that end in many zero bits, and the waves that they give.
//!
//! Two patterns whose places are d apart cancel once one is moved down by d rows. Their relation
//! still holds when it is moved down as a whole, so each gives a wave for every row that it fits.

use alloc::vec;
use alloc::vec::Vec;

use microfft::Complex32;

use super::patterns::{MOST_TERMS, Pattern, PatternFamily, PatternTerm};
use super::places::Spots;
use super::signal::Signal;
use crate::prng::search::cost::{PATTERN, WAVE_TERM};
use crate::threads;
use crate::watch::{Watch, Watched};

/// The waves of one level take 128 MiB at most.
pub(super) const MOST_WAVES: usize = 1 << 23;
/// Patterns are sorted in parts of this many, each a few milliseconds' work.
const PART: usize = 1 << 16;
/// Under a poor multiplier a great many patterns share a place, and they add nothing to each other.
const MOST_NEIGHBOURS: usize = 64;
const RELATIONS_IN_A_TASK: usize = 1 << 9;

/// An estimate of exp(2πi·`frequency`·x/2^64).
#[derive(Clone, Copy)]
pub(super) struct Wave {
    pub(super) frequency: u64,
    pub(super) value: Complex32,
}

pub(super) struct Waves {
    pub(super) waves: Vec<Wave>,
    /// The sum of the values' squares, which is the score to expect at the true state.
    pub(super) energy: f64,
    /// The relations that they came from.
    pub(super) relations: usize,
}

/// Its terms ascend, and the first is added. Those beyond its order are 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Relation([PatternTerm; 2 * MOST_TERMS]);

impl Waves {
    fn new(waves: Vec<Wave>, relations: usize) -> Self {
        Self {
            energy: waves.iter().map(|wave| f64::from(wave.value.norm_sqr())).sum(),
            waves,
            relations,
        }
    }

    /// Each estimate alone.
    pub(super) fn of_cells(signal: &Signal) -> Self {
        let wave = |(&frequency, &value): (&u64, &Complex32)| Wave {
            frequency: frequency << (u64::BITS - signal.width),
            value,
        };
        Self::new(
            signal.frequencies.iter().zip(&signal.values).map(wave).collect(),
            signal.values.len(),
        )
    }

    /// Those of the relations that two patterns of a family make, mod 2^`zeros`.
    pub(super) fn of_relations(
        signal: &Signal,
        family: PatternFamily,
        zeros: u32,
        watch: Watch<'_>,
    ) -> Watched<Self> {
        let matcher = Matcher { signal, family, zeros };
        let relations = matcher.relations(watch.between(0.0, 0.9))?;
        let work = WAVE_TERM * (relations.len() * signal.rows() * family.terms) as f64;
        let tasks = relations.chunks(RELATIONS_IN_A_TASK);
        let waves =
            threads::map(tasks, work.threads(), watch.between(0.9, 1.0), |relations, _| {
                let mut waves = Vec::new();
                relations.iter().for_each(|relation| matcher.add_waves(relation, &mut waves));
                Watched::Ok(waves)
            })?;
        Ok(Self::new(waves.concat(), relations.len()))
    }
}

struct Matcher<'a> {
    signal: &'a Signal,
    family: PatternFamily,
    zeros: u32,
}

/// Splits patterns into short parts, each of which has lower places than the next.
fn parts<'a>(
    patterns: &'a mut [Pattern],
    threads: usize,
    watch: Watch<'_>,
) -> Watched<Vec<&'a mut [Pattern]>> {
    let mut parts = vec![patterns];
    while parts[0].len() > PART {
        let halves = threads::map(parts.into_iter(), threads, watch.standing(), |part, _| {
            let middle = part.len() / 2;
            part.select_nth_unstable_by_key(middle, |pattern| pattern.place);
            Watched::Ok(<[_; 2]>::from(part.split_at_mut(middle)))
        })?;
        parts = halves.into_flattened();
    }
    Ok(parts)
}

impl Matcher<'_> {
    /// Each one once, up to as many as the limit on waves allows. The few that join two parts are lost.
    fn relations(&self, watch: Watch<'_>) -> Watched<Vec<Relation>> {
        let places = Spots::new(self.signal.ratio, self.zeros);
        let mut patterns = self.family.list(self.signal, &places, watch.between(0.0, 0.2))?;
        let threads = (PATTERN * patterns.len() as f64).threads();
        let parts = parts(&mut patterns, threads, watch.between(0.2, 0.2))?;
        let most = MOST_WAVES / parts.len();
        let found =
            threads::map(parts.into_iter(), threads, watch.between(0.2, 1.0), |part, _| {
                part.sort_unstable_by_key(|pattern| pattern.place);
                Watched::Ok(self.among(part, most))
            })?;
        drop(patterns);
        let mut relations = found.concat();
        relations.sort_unstable();
        relations.dedup();
        let mut waves = 0;
        relations.retain(|relation| {
            waves += self.rows_fitted(relation);
            waves <= MOST_WAVES
        });
        Ok(relations)
    }

    /// Up to about `most` relations between sorted patterns.
    fn among(&self, patterns: &[Pattern], most: usize) -> Vec<Relation> {
        let rows = self.signal.rows() as u64;
        let mut relations = Vec::new();
        for (index, &moved) in patterns.iter().enumerate() {
            let later = patterns[index + 1..].iter().take(MOST_NEIGHBOURS);
            for &fixed in later.take_while(|fixed| fixed.place - moved.place < rows) {
                relations.extend(self.relation(moved, fixed));
            }
            if relations.len() > most {
                break;
            }
        }
        relations
    }

    fn sum(&self, terms: &[PatternTerm]) -> u64 {
        terms.iter().fold(0, |sum, term| sum.wrapping_add(term.frequency(self.signal)))
    }

    /// The relation between two patterns, if it fits the signal, has no cell twice and says anything.
    fn relation(&self, moved: Pattern, fixed: Pattern) -> Option<Relation> {
        let half = self.family.terms;
        let mut all = [PatternTerm::default(); 2 * MOST_TERMS];
        let shift = (fixed.place - moved.place) as usize * self.signal.columns;
        let terms = &mut all[..2 * half];
        for (slot, term) in terms.iter_mut().zip(self.family.terms_of(moved)) {
            *slot = (term.cell() + shift < self.signal.values.len())
                .then(|| PatternTerm(term.0 + 2 * shift as u16))?;
        }
        terms[half..]
            .iter_mut()
            .zip(self.family.terms_of(fixed))
            .for_each(|(slot, term)| *slot = term);
        if self.sum(terms).trailing_zeros() < self.zeros {
            terms[half..].iter_mut().for_each(|term| term.0 ^= 1);
        }
        if !(self.zeros..self.signal.width).contains(&self.sum(terms).trailing_zeros()) {
            return None;
        }
        terms.sort_unstable();
        let flip = terms[0].0 & 1;
        terms.iter_mut().for_each(|term| term.0 ^= flip);
        terms.windows(2).all(|pair| pair[0].cell() != pair[1].cell()).then_some(Relation(all))
    }

    fn rows_fitted(&self, relation: &Relation) -> usize {
        self.signal.rows() - relation.0[2 * self.family.terms - 1].cell() / self.signal.columns
    }

    fn add_waves(&self, relation: &Relation, waves: &mut Vec<Wave>) {
        let (Signal { values, columns, ratio, width, .. }, terms) =
            (self.signal, &relation.0[..2 * self.family.terms]);
        let mut products = vec![Complex32::ONE; self.rows_fitted(relation)];
        for term in terms {
            let sign = if term.is_negative() { -1.0 } else { 1.0 };
            for (product, value) in
                products.iter_mut().zip(values[term.cell()..].iter().step_by(*columns))
            {
                *product *= Complex32::new(value.re, sign * value.im);
            }
        }
        let frequencies =
            core::iter::successors(Some(self.sum(terms) << (u64::BITS - width)), |frequency| {
                Some(frequency.wrapping_mul(*ratio))
            });
        let moved = frequencies.zip(products).map(|(frequency, value)| Wave { frequency, value });
        waves.extend(moved.filter(|wave| wave.value != Complex32::ZERO));
    }
}
