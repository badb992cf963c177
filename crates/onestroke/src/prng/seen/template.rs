//! The clues of many results of one call, which differ only in their offsets.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU8, AtomicU64};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::clue::{Clue, clues_of};
use super::script::Wanted;
use crate::call::{Call, Interval, Number};
use crate::map::ring::{Line, Plain, Small, low_word};
use crate::prng::units::Bits;

/// A call with more results seldom gives the same one twice, so each is traced as it comes.
const MOST_REMEMBERED: i128 = 1 << 17;

/// Those of a clue and of its remainder.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offsets<N = u64> {
    pub(crate) outer: N,
    pub(crate) inner: N,
}

/// What is remembered of a result. Threads that trace it at once store the same.
const UNTRACED: u8 = 0;
const FITS: u8 = 1;
const DIFFERS: u8 = 2;

/// The line through the offsets of the first two results, if each has only one.
struct OffsetLine {
    offsets: Line,
    /// A bit for each result that was found to fit, and to lie on the line. They are small enough for
    /// the processor's first cache, as the tables of offsets are not.
    known: Vec<AtomicU64>,
}

impl OffsetLine {
    #[inline(always)]
    fn at(&self, index: usize) -> u64 {
        self.offsets.at(index as u64)
    }

    #[inline(always)]
    fn knows(&self, index: usize) -> bool {
        self.known.get(index / 64).is_some_and(|bits| bits.load(Relaxed) >> (index % 64) & 1 == 1)
    }

    fn learn(&self, index: usize) {
        self.known[index / 64].fetch_or(1 << (index % 64), Relaxed);
    }
}

pub(crate) struct Template {
    pub(crate) call: Arc<Call>,
    /// The map's modulus, and that of the bits that matter.
    whole: BigUint,
    modulus: BigUint,
    /// As [`widened`] leaves them.
    clues: Vec<Clue>,
    least_result: i128,
    /// For each result from that one on, and then for each of its clues.
    verdicts: Vec<AtomicU8>,
    outers: Vec<AtomicU64>,
    /// Empty if no clue has a remainder.
    inners: Vec<AtomicU64>,
    line: Option<OffsetLine>,
}

/// A clue with room for those of its call's other results, whatever their offsets.
pub(crate) fn widened(mut clue: Clue) -> Clue {
    match &mut clue.remainder {
        // With the greatest offset, a quotient has its widest range.
        Some(remainder) => remainder.offset = &remainder.modulus - 1u8,
        // Rounding makes some windows one state longer than others.
        None if clue.len.count_ones() > 1 => clue.len = (clue.len + 1u8).min(clue.outer.clone()),
        None => {}
    }
    clue
}

/// Whether a clue is still true if it takes only its offsets to a template's.
fn fits(clue: &Clue, template: &Clue) -> bool {
    let has_same_test = match (&clue.remainder, &template.remainder) {
        (Some(own), Some(other)) => own.modulus == other.modulus,
        (own, other) => own.is_none() && other.is_none(),
    };
    has_same_test
        && clue.len <= template.len
        && (clue.draw, &clue.multiplier, &clue.outer)
            == (template.draw, &template.multiplier, &template.outer)
}

impl Template {
    /// `clues` are those of one result, widened. They speak of states mod `modulus`.
    pub(crate) fn new(call: Arc<Call>, clues: Vec<Clue>, whole: BigUint, modulus: BigUint) -> Self {
        let Interval { low, high } = call.root().integers();
        let count = (high - low + 1u8).to_i128().filter(|&count| count <= MOST_REMEMBERED);
        let (least_result, count) = low.to_i128().zip(count).unwrap_or_default();
        let words = |each: usize| (0..count as usize * each).map(|_| 0.into()).collect();
        let has_remainder = clues.iter().any(|clue| clue.remainder.is_some());
        let template = Self {
            line: None,
            verdicts: (0..count).map(|_| UNTRACED.into()).collect(),
            outers: words(clues.len()),
            inners: words(if has_remainder { clues.len() } else { 0 }),
            call,
            whole,
            modulus,
            clues,
            least_result,
        };
        Self { line: template.first_line(), ..template }
    }

    fn first_line(&self) -> Option<OffsetLine> {
        let [Clue { outer, remainder: None, .. }] = &self.clues[..] else { return None };
        let offset = |index: i128| {
            let mut out = [Offsets::default()];
            self.trace(self.least_result + index, &mut out).then_some(out[0].outer)
        };
        let (first, second) = offset(0).zip(offset(1)).filter(|_| self.verdicts.len() > 1)?;
        let known = (0..self.verdicts.len().div_ceil(64)).map(|_| 0.into()).collect();
        Some(OffsetLine { offsets: Line::through(Small::new(outer), first, second), known })
    }

    pub(crate) fn len(&self) -> usize {
        self.clues.len()
    }

    /// Whether another result of the same call would have made the same template.
    pub(crate) fn is_like(&self, call: &Arc<Call>, clues: &[Clue]) -> bool {
        let is_same = |(own, other): (&Clue, &Clue)| fits(own, other) && fits(other, own);
        Arc::ptr_eq(&self.call, call)
            && self.len() == clues.len()
            && self.clues.iter().zip(clues).all(is_same)
    }

    /// Writes the offsets of a result's clues, and tells whether they fit the template.
    #[inline(always)]
    pub(crate) fn read(&self, result: i128, out: &mut [Offsets]) -> bool {
        let index = usize::try_from(result.wrapping_sub(self.least_result)).unwrap_or(usize::MAX);
        if let (Some(line), [only]) = (&self.line, &mut *out)
            && line.knows(index)
        {
            only.outer = line.at(index);
            return true;
        }
        let verdict = self.verdicts.get(index).map_or(UNTRACED, |verdict| verdict.load(Acquire));
        if verdict == UNTRACED {
            return self.trace_and_remember(result, index, out);
        }
        for (at, out) in (index * out.len()..).zip(out) {
            let inner = self.inners.get(at).map_or(0, |inner| inner.load(Relaxed));
            *out = Offsets { outer: self.outers[at].load(Relaxed), inner };
        }
        verdict == FITS
    }

    #[inline(never)]
    fn trace_and_remember(&self, result: i128, index: usize, out: &mut [Offsets]) -> bool {
        let fits = self.trace(result, out);
        let Some(verdict) = self.verdicts.get(index) else { return fits };
        if let Some(line) = self.line.as_ref().filter(|line| fits && line.at(index) == out[0].outer)
        {
            line.learn(index);
            return true;
        }
        for (at, own) in (index * out.len()..).zip(out) {
            self.outers[at].store(own.outer, Relaxed);
            if let Some(inner) = self.inners.get(at) {
                inner.store(own.inner, Relaxed);
            }
        }
        verdict.store(if fits { FITS } else { DIFFERS }, Release);
        fits
    }

    fn trace(&self, result: i128, out: &mut [Offsets]) -> bool {
        let cases = clues_of(&self.call, &Wanted::only(Number::Word(result)), &self.whole);
        let Ok([clues]) = <[_; 1]>::try_from(cases) else { return false };
        let narrowed = clues.into_iter().filter_map(|clue| clue.modulo(&self.modulus));
        let clues: Vec<Clue> = narrowed.filter(|clue| clue.bits > Bits::ZERO).collect();
        for (clue, out) in clues.iter().zip(out) {
            let inner = clue.remainder.as_ref().map_or(0, |inner| low_word(&inner.offset));
            *out = Offsets { outer: low_word(&clue.offset), inner };
        }
        clues.len() == self.len() && clues.iter().zip(&self.clues).all(|(own, of)| fits(own, of))
    }
}
