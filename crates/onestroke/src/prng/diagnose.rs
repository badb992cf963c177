//! When no state fits: whether one slip in the list would explain that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::cost::{self, DIAGNOSIS};
use super::outcome::{Found, Limits, Setback};
use super::program::Program;
use super::recover::Search;
use super::recover::plan::Policy;
use super::script::{Reading, Script, Texts};
use crate::Error;
use crate::watch::Watch;

/// A try counts only if a wrong state would fit it less than once in 2^this.
const SURE_BITS: f64 = 7.0;
const MOST_NAMED: usize = 3;
/// After a slip, a replay may go on by chance for up to so many values.
const LUCKY_VALUES: usize = 6;
/// The classes that a try may find, if some bits never show.
const MOST_CLASSES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    Missed,
    Wrong,
    Extra,
}

/// What a no leaves to chance, as the end of its sentence.
pub(super) fn proviso(program: &Program) -> &'static str {
    match program.style.accepted.is_empty() {
        true => "",
        false => {
            " (the patterns of redraws that were not tried have a chance below one in a million)"
        }
    }
}

/// The answer no, for a search that found nothing.
pub(super) fn no_fit(
    program: &Program,
    texts: Texts<'_>,
    found: &Found,
    watch: Watch<'_>,
) -> Error {
    let no = format!("no state gives these results{}", proviso(program));
    match slips(program, texts, found, watch.standing()) {
        Ok(slips) if slips.is_empty() => Error::No(no),
        Ok(slips) => Error::No(format!("{no}, but one does {}", slips.join(", or "))),
        Err(error) => error,
    }
}

fn slips(
    program: &Program,
    texts: Texts<'_>,
    found: &Found,
    watch: Watch<'_>,
) -> Result<Vec<String>, Error> {
    // A slip among the values that the search used hides the state. A later one shows in the replay.
    let late = (found.deepest.saturating_sub(LUCKY_VALUES)..=found.deepest)
        .rev()
        .filter(|&at| at > found.reach);
    let is_result = |&at: &usize| at < texts.len && !(texts.at)(at).trim().starts_with("skip:");
    let places =
        late.chain(0..=found.reach).filter(is_result).filter(|_| program.style.shuffle.is_none());
    let (mut slips, mut work) = (Vec::new(), DIAGNOSIS);
    for at in places {
        let named_before = slips.len();
        for slip in [Slip::Missed, Slip::Wrong, Slip::Extra] {
            if work < 0.0 || slips.len() == MOST_NAMED {
                return Ok(slips);
            }
            // At either end, leaving a value out says no more than calling it wrong.
            let is_news = slip != Slip::Extra || slips.len() == named_before;
            if is_news && fits(program, slip.mended(program, texts, at), &mut work, watch)? {
                slips.push(slip.words(at + 1));
            }
        }
    }
    Ok(slips)
}

/// Whether a state surely fits a mended list. Its cost is taken from `work`.
fn fits(
    program: &Program,
    script: Option<Script>,
    work: &mut f64,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    let Some(script) = script else { return Ok(false) };
    let Ok(search) = Search::with(&program.stepper, &script.events, &[], Policy::EXACT, watch)
    else {
        return Ok(false);
    };
    let limits = Limits { most: MOST_CLASSES, work: *work };
    *work -= search.cost() + cost::PLANNING + cost::VALUE * script.events.len() as f64;
    match (*work >= 0.0 && search.summary.left() <= -SURE_BITS).then(|| search.run(limits, watch)) {
        Some(Ok(found)) => Ok(!found.classes.is_empty()),
        Some(Err(Setback::Failed(Error::Interrupted))) => Err(Error::Interrupted),
        Some(Err(Setback::Missed(_))) => {
            *work -= limits.work;
            Ok(false)
        }
        _ => Ok(false),
    }
}

impl Slip {
    /// The script as it would be without this slip at a value.
    fn mended(self, program: &Program, texts: Texts<'_>, at: usize) -> Option<Script> {
        let unseen = if program.style.alphabet.is_some() { "" } else { "_" };
        let own_call = (texts.at)(at).rsplit_once('=').filter(|_| program.style.alphabet.is_none());
        let wrong = own_call.map_or(unseen.into(), |(call, _)| format!("{call}=_"));
        let (instead, rest): (&[&str], usize) = match self {
            Self::Missed => (&[unseen], at),
            Self::Wrong => (&[&wrong], at + 1),
            Self::Extra => (&[], at + 1),
        };
        let value = |index: usize| match index.checked_sub(at) {
            None => (texts.at)(index),
            Some(past) => instead
                .get(past)
                .copied()
                .unwrap_or_else(|| (texts.at)(rest + past - instead.len())),
        };
        let len = at + instead.len() + texts.len - rest;
        Script::read(program, Texts { len, at: &value }, Reading::AsWritten).ok()
    }

    fn words(self, place: usize) -> String {
        match self {
            Self::Missed => format!("if a call was missed before value {place} (put _ there)"),
            Self::Wrong => format!("if value {place} is wrong (put _ for it)"),
            Self::Extra => format!("without value {place}"),
        }
    }
}
