//! Halves of relations: a few cells of a signal, with signs, of which the first is in the first row.

use alloc::vec;
use alloc::vec::Vec;

use super::places::Spots;
use super::signal::Signal;
use crate::prng::search::cost::PATTERN;
use crate::threads;
use crate::watch::{Watch, Watched};

pub(super) const MOST_TERMS: usize = 6;

/// A cell's index times two, and 1 more if its frequency is taken away.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PatternTerm(pub(super) u16);

/// Which patterns to list.
#[derive(Clone, Copy)]
pub(super) struct PatternFamily {
    pub(super) terms: usize,
    /// They lie within so many first cells.
    pub(super) span: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Pattern {
    /// Of the sum of its frequencies.
    pub(super) place: u64,
    /// Its terms, in fields of equal width.
    packed: u64,
}

impl PatternTerm {
    pub(super) fn cell(self) -> usize {
        usize::from(self.0 >> 1)
    }

    pub(super) fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn frequency(self, signal: &Signal) -> u64 {
        let frequency = signal.frequencies[self.cell()];
        if self.is_negative() { frequency.wrapping_neg() } else { frequency }
    }
}

pub(super) fn choose(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |ways, i| ways * n.saturating_sub(i) as f64 / (i + 1) as f64)
}

impl PatternFamily {
    fn field_bits(self) -> usize {
        (u64::BITS as usize / self.terms).min(u16::BITS as usize)
    }

    /// The longest span whose cells fit the fields.
    pub(super) fn most_span(self) -> usize {
        1 << (self.field_bits() - 1)
    }

    /// The ways to sign a pattern. Its negative is the same pattern.
    pub(super) fn signings(self) -> f64 {
        f64::from(1 << (self.terms - 1))
    }

    pub(super) fn count(self, columns: usize) -> f64 {
        let later = choose(self.span.saturating_sub(columns), self.terms);
        (choose(self.span, self.terms) - later) * self.signings()
    }

    pub(super) fn terms_of(self, pattern: Pattern) -> impl Iterator<Item = PatternTerm> {
        let bits = self.field_bits();
        (0..self.terms).map(move |index| {
            PatternTerm((pattern.packed >> (index * bits) & ((1 << bits) - 1)) as u16)
        })
    }

    /// All its patterns, by their last cells.
    pub(super) fn list(
        self,
        signal: &Signal,
        places: &Spots,
        watch: Watch<'_>,
    ) -> Watched<Vec<Pattern>> {
        let below = |span: usize| Self { span, ..self }.count(signal.columns) as usize;
        let mut patterns = vec![Pattern::default(); below(self.span)];
        let threads = (PATTERN * patterns.len() as f64).threads();
        let mut rest = &mut patterns[..];
        let stretches = (0..self.span).map(|last| {
            (last, rest.split_off_mut(..below(last + 1) - below(last)).expect("the counts add up"))
        });
        threads::map(stretches, threads, watch, |(last, stretch), _| {
            let mut lister =
                Lister { signal, places, bits: self.field_bits(), out: stretch.iter_mut() };
            lister.extend(self.terms - 1, last, signal.frequencies[last], 2 * last as u64);
            Watched::Ok(())
        })?;
        Ok(patterns)
    }
}

struct Lister<'a> {
    signal: &'a Signal,
    places: &'a Spots,
    bits: usize,
    out: core::slice::IterMut<'a, Pattern>,
}

impl Lister<'_> {
    /// Adds `left` more terms, from the cells below `end`, to those with this sum.
    fn extend(&mut self, left: usize, end: usize, sum: u64, packed: u64) {
        let end = if left == 1 { end.min(self.signal.columns) } else { end };
        for term in (2 * (left - 1)..2 * end).map(|code| PatternTerm(code as u16)) {
            let sum = sum.wrapping_add(term.frequency(self.signal));
            let packed = packed << self.bits | u64::from(term.0);
            if left > 1 {
                self.extend(left - 1, term.cell(), sum, packed);
            } else if let Some(slot) = self.out.next() {
                *slot = Pattern { place: self.places.of(sum), packed };
            }
        }
    }
}
