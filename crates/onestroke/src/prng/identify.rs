//! Which preset, by which of its calls, made some results.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::methods::ALL;
use super::search::cost::{IDENTIFICATION, LONG_IDENTIFICATION};
use super::search::{Question, Stop, could_more_do, search};
use super::seen::program::Program;
use super::seen::style::Style;
use super::seen::{Evidence, Reading, Script, Texts, replay};
use super::units::Bits;
use crate::call::Player;
use crate::error::out_of_range;
use crate::text::values::{Entry, Shown, parse_value};
use crate::watch::Watch;
use crate::{Error, Preset};

/// Chance would give a match less than once in 2^this tries.
const SURE: Bits = Bits(13.0);
/// A call is searched on so many of the first values, and only a match is held against the rest.
const FIRST_VALUES: usize = 512;
/// The states of one match, if some bits never show.
const MOST_STATES: usize = 64;

/// Results fill a range if the largest is beyond this share of it.
const FILLED_SHARE: i64 = 4;
/// A distribution is tried on ranges that end below this, which one draw serves.
const MOST_LAST: u64 = 2_100_000_000;

/// glibc's default `rand()` is the sum of the results 3 and 31 before it, or 1 more, mod 2^31.
const GLIBC_SHORT_LAG: usize = 3;
const GLIBC_LONG_LAG: usize = 31;
const GLIBC_MODULUS: i64 = 1 << 31;
const GLIBC: &str = "glibc's default rand(), which adds two earlier results and is no such map";

const TRY_PREDICT: &str = "; predict looks for other constants and calls too";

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
struct Profile {
    /// The largest that is a whole number of 32 bits.
    largest: u32,
    are_all_zero: bool,
    /// Whether all are plain integers that glibc's `rand()` can give.
    fit_glibc: bool,
}

/// What came of one call in one reading.
enum Finding {
    /// It cannot give such values.
    Unfit,
    Tested(Vec<Match>),
    /// The results show too little to confirm it, or its search would take too long.
    Untested,
}

pub(crate) fn identify(texts: Texts<'_>, watch: Watch<'_>) -> Result<Vec<Match>, Error> {
    let profile = Profile::new(texts)?;
    // Any bare multiplier explains a row of zeros, and that is no chance.
    if profile.are_all_zero {
        return Err(out_of_range!(
            "these results confirm no generator; more are needed, not all 0"
        ));
    }
    let programs = programs(&profile.bounds())?;
    // These are of the first reading in which any call can give the values.
    let mut tested = 0;
    let mut untested = Vec::new();
    for reading in Reading::ALL {
        let is_counted = tested == 0 && untested.is_empty();
        let mut matches = Vec::new();
        for (index, program) in programs.iter().enumerate() {
            // The variants come last, and would only repeat their presets' matches.
            if program.preset.is_variant
                && matches.iter().any(|found: &Match| !found.preset.is_variant)
            {
                break;
            }
            match test(program, texts, &profile, reading, watch.part(index, programs.len()))? {
                Finding::Tested(mut own) => {
                    matches.append(&mut own);
                    tested += usize::from(is_counted);
                }
                Finding::Untested if is_counted => untested.push((program, reading)),
                _ => {}
            }
        }
        if !matches.is_empty() {
            return Ok(matches);
        }
    }
    let mut needing_more = 0;
    for &(program, reading) in untested.iter().filter(|_| texts.len < FIRST_VALUES) {
        let ask = |question: Question<'_>| {
            Ok(could_more_do(ALL, question, FIRST_VALUES, watch.standing())?)
        };
        needing_more +=
            usize::from(with_question(program, texts, reading, watch, &ask)? == Some(true));
    }
    Err(no_match(texts, &profile, tested, untested.len(), needing_more))
}

impl Profile {
    fn new(texts: Texts<'_>) -> Result<Self, Error> {
        let mut profile = Self { largest: 0, are_all_zero: true, fit_glibc: true };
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
            profile.largest =
                whole.and_then(|whole| u32::try_from(whole).ok()).unwrap_or(0).max(profile.largest);
            profile.are_all_zero &= is_exact && whole == Some(0);
            profile.fit_glibc &=
                is_exact && whole.is_some_and(|whole| (0..GLIBC_MODULUS).contains(&whole));
        }
        Ok(profile)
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
pub(super) fn programs(bounds: &BTreeSet<u64>) -> Result<Vec<Program>, Error> {
    let mut programs = Vec::new();
    for preset in Preset::every() {
        let bare = Program::bare(preset.map()?, preset, Default::default());
        for name in preset.call_names() {
            let texts = with_arguments(name, bounds);
            for text in texts {
                programs.push(bare.with(vec![text], Style::default())?);
            }
        }
    }
    programs.sort_by_key(|program| program.preset.is_variant);
    Ok(programs)
}

/// A named call with each of its likely arguments.
fn with_arguments(name: &str, bounds: &BTreeSet<u64>) -> Vec<String> {
    match name.split_once('(') {
        Some((stem, "n)")) => bounds.iter().map(|bound| format!("{stem}({bound})")).collect(),
        Some((stem, "a, b)")) if stem.contains("real") => vec![format!("{stem}(0, 1)")],
        Some((stem, "a, b)")) => {
            // Both ends are included, and the first is 0 or 1.
            let ranges =
                bounds.iter().flat_map(|&bound| [(0, bound - 1), (1, bound - 1), (1, bound)]);
            let ranges = ranges.filter(|&(first, last)| first < last && last < MOST_LAST);
            BTreeSet::from_iter(ranges)
                .iter()
                .map(|(first, last)| format!("{stem}({first}, {last})"))
                .collect()
        }
        _ => vec![name.into()],
    }
}

/// Asks about the first values, unless they are none that this call can give in this reading.
pub(super) fn with_question<T>(
    program: &Program,
    texts: Texts<'_>,
    reading: Reading,
    watch: Watch<'_>,
    ask: &dyn Fn(Question<'_>) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let script = Script::read(program, texts.first(FIRST_VALUES), reading).ok();
    let Some(script) = script.filter(|script| script.is_new(reading)) else { return Ok(None) };
    let evidence = Evidence::new(program.map(), &script.events, &[], watch)?;
    let question = Question::new(&program.stepper, &script.events, &evidence, MOST_STATES);
    ask(Question { work: IDENTIFICATION, ..question }).map(Some)
}

fn test(
    program: &Program,
    texts: Texts<'_>,
    profile: &Profile,
    reading: Reading,
    watch: Watch<'_>,
) -> Result<Finding, Error> {
    let ask = |question: Question<'_>| {
        let is_sure = question.left() <= -SURE || question.evidence.impossible.is_some();
        let is_filled = program.calls[0].words.high / FILLED_SHARE <= profile.largest.into();
        let is_long = is_filled && question.evidence.summary.clues.is_empty();
        let work = if is_long { LONG_IDENTIFICATION } else { IDENTIFICATION };
        Ok(if is_sure {
            Stop::unless_declined(search(ALL, Question { work, ..question }, watch))?
        } else {
            None
        })
    };
    let found = match with_question(program, texts, reading, watch, &ask)? {
        None => return Ok(Finding::Unfit),
        Some(None) => return Ok(Finding::Untested),
        Some(Some(found)) => found,
    };
    let states = program.modulus().states_in(&found.classes, MOST_STATES).unwrap_or_default();
    let Some(script) =
        (!states.is_empty()).then(|| Script::read(program, texts, reading).ok()).flatten()
    else {
        return Ok(Finding::Tested(Vec::new()));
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
    Ok(Finding::Tested(matches))
}

fn no_match(
    texts: Texts<'_>,
    profile: &Profile,
    tested: usize,
    untested: usize,
    needing_more: usize,
) -> Error {
    // Small numbers are no sign of it, since a program seldom shows those of a bare `rand()`.
    let may_be_glibc = profile.fit_glibc && profile.largest > u16::MAX.into();
    let hint = match may_be_glibc {
        true if texts.len <= GLIBC_LONG_LAG => {
            format!("; they may be from {GLIBC}, which {} results would show", GLIBC_LONG_LAG + 1)
        }
        true if follow_glibc(texts) => return Error::No(format!("these results are from {GLIBC}")),
        _ => String::new(),
    };
    let could = tested + untested;
    let why = match (untested - needing_more, needing_more) {
        (hopeless, 0) => format!(
            "{hopeless} of the {could} that could give them cannot be tested on any number of such results"
        ),
        _ => format!(
            "{needing_more} of the {could} that could give them would need more results to test"
        ),
    };
    match (tested, untested) {
        (_, 0) => Error::No(format!("no preset's call gives these results{hint}{TRY_PREDICT}")),
        (0, _) if needing_more > 0 => {
            out_of_range!("these results are too few to confirm any generator; more are needed")
        }
        (0, _) => out_of_range!("these results can confirm no generator: {why}"),
        _ => Error::No(format!(
            "no preset's call is confirmed by these results; {why}{hint}{TRY_PREDICT}"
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
