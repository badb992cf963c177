//! When nothing explains all the values: whether something explains their first or last ones, and
//! what happens where it stops.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::Givens;
use super::forecast::Explanation;
use super::leads::{Lead, Pursuit, QUICK_AVENUES};
use super::sample::Sample;
use crate::Error;
use crate::map::Modulus;
use crate::polynomial::format::Terms;
use crate::prng::diagnose::{LUCKY_VALUES, Slip};
use crate::prng::seen::Texts;
use crate::watch::Watch;

/// The most values at either end from which a lead is sought.
const MOST_AT_AN_END: usize = 128;

#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

struct Departure<'a, 't> {
    givens: &'a Givens,
    texts: Texts<'t>,
    watch: Watch<'a>,
}

/// In words, if either end of the list has a generator.
pub(super) fn departure(
    givens: &Givens,
    texts: Texts<'_>,
    watch: Watch<'_>,
) -> Result<Option<String>, Error> {
    let departure = Departure { givens, texts, watch: watch.standing() };
    for end in [End::First, End::Last] {
        let count = (texts.len / 2).min(MOST_AT_AN_END);
        let pursue = |part: Texts<'_>| match Sample::new(part) {
            Some(sample) => {
                Pursuit::new(givens, &sample, part).follow(QUICK_AVENUES, departure.watch)
            }
            None => Ok(None),
        };
        if let Some((lead, explanation)) = departure.on(end, count, &pursue)? {
            return departure.words(&lead, &explanation, end, count).map(Some);
        }
    }
    Ok(None)
}

impl Departure<'_, '_> {
    /// Works on so many values at one end.
    fn on<T>(&self, end: End, count: usize, work: &dyn Fn(Texts<'_>) -> T) -> T {
        let first = if let End::First = end { 0 } else { self.texts.len - count };
        work(Texts { len: count, at: &|index| (self.texts.at)(first + index) })
    }

    /// The most values at one end that a lead explains, given that it explains the start of `open`.
    fn extent(&self, lead: &Lead, end: End, mut open: Range<usize>) -> Result<usize, Error> {
        while open.len() > 1 {
            let count = open.start.midpoint(open.end).min(2 * open.start);
            match self.on(end, count, &|part| lead.fits(part, self.givens, self.watch))? {
                true => open.start = count,
                false => open.end = count,
            }
        }
        Ok(open.start)
    }

    fn words(
        &self,
        lead: &Lead,
        explanation: &Explanation,
        end: End,
        explained: usize,
    ) -> Result<String, Error> {
        let len = self.texts.len;
        let count = self.extent(lead, end, explained..len)?;
        let generator = describe(explanation);
        // Some values past a slip may fit by chance.
        for luck in 0..LUCKY_VALUES.min(count) {
            let at = if let End::First = end {
                count - luck
            } else {
                (len - count + luck).saturating_sub(1)
            };
            for slip in Slip::ALL {
                let at = at + usize::from(matches!((end, slip), (End::Last, Slip::Missed)));
                if slip.with_mended(self.texts, at, "_", &|mended| {
                    lead.fits(mended, self.givens, self.watch)
                })? {
                    return Ok(format!("{generator} does {}", slip.words(at + 1)));
                }
            }
        }
        Ok(match end {
            End::First => format!(
                "{generator} gives the first {count}, and the program leaves it at value {}",
                count + 1
            ),
            End::Last => format!("{generator} gives those from value {} on", len - count + 1),
        })
    }
}

fn describe(Explanation { program, .. }: &Explanation) -> String {
    let terms = Terms { coefficients: program.map().coefficients(), hex: false };
    let map = match (program.preset.name, program.modulus()) {
        ("", Modulus::Width(width)) => format!("{terms} mod 2^{width}"),
        ("", Modulus::Other(modulus)) => format!("{terms} mod {modulus}"),
        (name, _) => name.into(),
    };
    format!("{map} with the call {}", program.calls[0].text)
}
