//! Which preset, by which of its calls, made some results.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::cost::IDENTIFICATION;
use super::outcome::{Limits, Setback};
use super::program::Program;
use super::recover::Search;
use super::script::{Reading, Script, Texts, replay};
use super::style::Style;
use crate::call::Player;
use crate::error::out_of_range;
use crate::text::values::{Entry, Shown, parse_value};
use crate::watch::Watch;
use crate::{Error, Preset};

/// Chance would give a match less than once in 2^this tries.
const SURE_BITS: f64 = 13.0;
/// A call is searched on so many of the first values, and only a match is held against the rest.
const FIRST_VALUES: usize = 512;
/// The states of one match, if some bits never show.
const MOST_STATES: usize = 64;

/// glibc's default `rand()` is the sum of the results 3 and 31 before it, or 1 more, mod 2^31.
const GLIBC_SHORT_LAG: usize = 3;
const GLIBC_LONG_LAG: usize = 31;
const GLIBC_MODULUS: i64 = 1 << 31;
const GLIBC: &str = "glibc's default rand(), which adds two earlier results and is no such map";

/// A preset and a call that explain some results. See [`identify`](crate::front::identify).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The generator.
    pub preset: &'static Preset,
    /// The call, as it would be written.
    pub call: String,
    /// A state from which the first call could have started.
    pub state: BigUint,
    /// How the values were read, if they do not fit as they are written, and what was not ruled out.
    pub notes: Vec<String>,
}

/// What the values are like, before any call is tried on them.
struct Outline {
    /// The largest that is a whole number of 32 bits.
    largest: u32,
    are_all_zero: bool,
    /// Whether all are plain integers that glibc's `rand()` can give.
    fit_glibc: bool,
}

/// How many calls could be tested, and how many had too few results or too much work for that.
#[derive(Default)]
struct Count {
    tested: usize,
    untested: usize,
}

pub(crate) fn identify(texts: Texts<'_>, watch: Watch<'_>) -> Result<Vec<Match>, Error> {
    let outline = Outline::new(texts)?;
    // Any bare multiplier explains a row of zeros, and that is no chance.
    if outline.are_all_zero {
        return Err(out_of_range!(
            "these results confirm no generator; more are needed, not all 0"
        ));
    }
    let (programs, mut count) = (programs(&outline.bounds())?, Count::default());
    for reading in Reading::ALL {
        // A variant would only repeat its preset's match.
        for are_variants in [false, true] {
            let (mut matches, mut own) = (Vec::new(), Count::default());
            for (index, program) in programs
                .iter()
                .enumerate()
                .filter(|(_, program)| program.preset.is_variant == are_variants)
            {
                matches.extend(matches_of(
                    program,
                    texts,
                    reading,
                    &mut own,
                    watch.part(index, programs.len()),
                )?);
            }
            if !matches.is_empty() {
                return Ok(matches);
            }
            if reading == Reading::AsWritten || count.tested + count.untested == 0 {
                count = Count {
                    tested: count.tested + own.tested,
                    untested: count.untested + own.untested,
                };
            }
        }
    }
    Err(no_match(texts, &outline, &count))
}

impl Outline {
    fn new(texts: Texts<'_>) -> Result<Self, Error> {
        let mut outline = Self { largest: 0, are_all_zero: true, fit_glibc: true };
        for (text, place) in texts.iter().zip(1..) {
            let in_text =
                |error| out_of_range!("value {place}, {:?}: {error}", format!("{text:.40}"));
            let (whole, is_exact) = match parse_value(text).map_err(in_text)? {
                Entry::Result { call: Some(_), .. } => {
                    return Err(in_text(out_of_range!("a value cannot name its call here")));
                }
                Entry::Result { shown: Shown::Word(word), .. } => (Some(word), true),
                Entry::Result { shown: Shown::Number(number), .. } => {
                    (number.whole().and_then(|whole| whole.try_into().ok()), true)
                }
                Entry::Result { shown: Shown::Range(ends), .. } => {
                    (ends.high.whole().and_then(|whole| whole.try_into().ok()), false)
                }
                _ => (None, false),
            };
            outline.largest =
                whole.and_then(|whole| u32::try_from(whole).ok()).unwrap_or(0).max(outline.largest);
            outline.are_all_zero &= is_exact && whole == Some(0);
            outline.fit_glibc &=
                is_exact && whole.is_some_and(|whole| (0..GLIBC_MODULUS).contains(&whole));
        }
        Ok(outline)
    }

    /// Likely bounds of a call such as `nextInt(n)`: just above the largest result, the next round
    /// numbers, and that of a die.
    fn bounds(&self) -> BTreeSet<u64> {
        let above = u64::from(self.largest.max(1)) + 1;
        let tens = 10u64.pow((above - 1).ilog10() + 1);
        let bounds = [
            above,
            above.next_power_of_two(),
            above.next_multiple_of(tens / 10),
            tens,
            above.max(6),
        ];
        BTreeSet::from_iter(bounds.into_iter().filter(|&bound| bound < 1 << 31))
    }
}

/// Each preset with each of its calls.
fn programs(bounds: &BTreeSet<u64>) -> Result<Vec<Program>, Error> {
    let mut programs = Vec::new();
    for preset in Preset::every() {
        let bare = Program::bare(preset.map()?, preset, Default::default());
        for name in preset.call_names() {
            let texts = match name.strip_suffix("(n)") {
                Some(stem) => bounds.iter().map(|bound| format!("{stem}({bound})")).collect(),
                None => vec![name.into()],
            };
            for text in texts {
                programs.push(bare.with(vec![text], Style::default())?);
            }
        }
    }
    Ok(programs)
}

fn matches_of(
    program: &Program,
    texts: Texts<'_>,
    reading: Reading,
    count: &mut Count,
    watch: Watch<'_>,
) -> Result<Vec<Match>, Error> {
    let read = |texts| Script::read(program, texts, reading).ok();
    let Some(first) = read(texts.first(FIRST_VALUES)).filter(|script| script.is_new(reading))
    else {
        return Ok(Vec::new());
    };
    let Ok(search) = Search::new(&program.stepper, &first.events, watch) else {
        return Ok(Vec::new());
    };
    let is_sure = search.summary.left() <= -SURE_BITS || search.survey.impossible.is_some();
    let found = match is_sure
        .then(|| search.run(Limits { most: MOST_STATES, work: IDENTIFICATION }, watch))
    {
        Some(Ok(found)) => found,
        Some(Err(Setback::Failed(Error::Interrupted))) => return Err(Error::Interrupted),
        _ => {
            count.untested += 1;
            return Ok(Vec::new());
        }
    };
    count.tested += 1;
    let states = program.modulus().states_in(&found.classes, MOST_STATES).unwrap_or_default();
    let Some(script) = (!states.is_empty()).then(|| read(texts)).flatten() else {
        return Ok(Vec::new());
    };
    let how = reading
        .description()
        .map(|how| format!("nothing fits as written, so the values were read as {how}"));
    let notes: Vec<String> = how.into_iter().chain(found.note).collect();
    let mut matches = Vec::new();
    for state in states {
        if replay(&program.stepper, &script.events, &mut Player::at(state.clone()), watch)?
            .is_none()
        {
            matches.push(Match {
                preset: program.preset,
                call: program.calls[0].text.clone(),
                state,
                notes: notes.clone(),
            });
        }
    }
    Ok(matches)
}

fn no_match(texts: Texts<'_>, outline: &Outline, &Count { tested, untested }: &Count) -> Error {
    // Small numbers are no sign of it, since a program seldom shows those of a bare `rand()`.
    let may_be_glibc = outline.fit_glibc && outline.largest > u16::MAX.into();
    let hint = match may_be_glibc {
        true if texts.len <= GLIBC_LONG_LAG => {
            format!("; they may be from {GLIBC}, which {} results would show", GLIBC_LONG_LAG + 1)
        }
        true if follow_glibc(texts) => return Error::No(format!("these results are from {GLIBC}")),
        _ => String::new(),
    };
    match (tested, untested) {
        (_, 0) => Error::No(format!("no preset's call gives these results{hint}")),
        (0, _) => {
            out_of_range!("these results are too few to confirm any generator; more are needed")
        }
        _ => Error::No(format!(
            "no preset's call is confirmed by these results; {untested} of the {} that could give them \
             would need more results to test{hint}",
            tested + untested
        )),
    }
}

fn follow_glibc(texts: Texts<'_>) -> bool {
    let result = |index: usize| {
        crate::text::parse_integer((texts.at)(index))
            .ok()
            .and_then(|result| i64::try_from(result).ok())
            .unwrap_or(-1)
    };
    let carry = |index: usize| {
        (result(index) - result(index - GLIBC_SHORT_LAG) - result(index - GLIBC_LONG_LAG))
            .rem_euclid(GLIBC_MODULUS)
    };
    (GLIBC_LONG_LAG..texts.len).all(|index| carry(index) <= 1)
}
