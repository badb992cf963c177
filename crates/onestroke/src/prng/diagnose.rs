//! When no state fits: whether one slip in the list would explain that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::methods::{EXACT, for_map};
use super::readings::Fitted;
use super::search::cost::{self, DIAGNOSIS};
use super::search::{Question, Stop, cheapest, search};
use super::seen::program::Program;
use super::seen::{Evidence, Script, Texts};
use super::units::{Bits, Cost};
use crate::Error;
use crate::watch::Watch;

/// A try counts only if a wrong state would fit it less than once in 2^this.
const SURE: Bits = Bits(7.0);
const MOST_NAMED: usize = 3;
/// After a slip, a replay may go on by chance for up to so many values.
pub(super) const LUCKY_VALUES: usize = 6;
/// The classes that a try may find, if some bits never show.
const MOST_CLASSES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slip {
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
pub(super) fn no_fit(failed: &Fitted, texts: Texts<'_>, watch: Watch<'_>) -> Error {
    let no = format!("no state gives these results{}", proviso(&failed.program));
    match slips(failed, texts, watch.standing()) {
        Ok(slips) if slips.is_empty() => Error::No(no),
        Ok(slips) => Error::No(format!("{no}, but one does {}", slips.join(", or "))),
        Err(error) => error,
    }
}

fn slips(failed: &Fitted, texts: Texts<'_>, watch: Watch<'_>) -> Result<Vec<String>, Error> {
    let Fitted { found, program, .. } = failed;
    // A slip among the values that the search used hides the state. A later one shows in the replay.
    let late = (found.deepest.saturating_sub(LUCKY_VALUES)..=found.deepest)
        .rev()
        .filter(|&at| at > found.reach);
    let is_result = |&at: &usize| at < texts.len && !(texts.at)(at).trim().starts_with("skip:");
    let places =
        late.chain(0..=found.reach).filter(is_result).filter(|_| program.style.shuffle.is_none());
    let mut slips = Vec::new();
    let mut work = DIAGNOSIS;
    for at in places {
        let named_before = slips.len();
        for slip in Slip::ALL {
            if work < Cost::ZERO || slips.len() == MOST_NAMED {
                return Ok(slips);
            }
            // At either end, leaving a value out says no more than calling it wrong.
            let is_news = slip != Slip::Extra || slips.len() == named_before;
            if is_news && fits(program, slip.mended(failed, texts, at), &mut work, watch)? {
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
    work: &mut Cost,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    let Some(script) = script else { return Ok(false) };
    let evidence = Evidence::new(program.map(), &script.events, &[], watch)?;
    let question = Question {
        work: *work,
        ..Question::new(&program.stepper, &script.events, &evidence, MOST_CLASSES)
    };
    *work = *work - cost::PLANNING - cost::VALUE * script.events.len() as f64;
    if question.left() > -SURE {
        return Ok(false);
    }
    let methods = for_map(EXACT, program.map());
    let Some(cost) = Stop::unless_declined(cheapest(methods, question, watch))? else {
        return Ok(false);
    };
    let found = Stop::unless_declined(search(methods, question, watch))?;
    // A search that was given up may have taken all that was allowed.
    *work = *work - if found.is_some() { cost } else { question.work };
    Ok(found.is_some_and(|found| !found.is_empty()))
}

impl Slip {
    pub(super) const ALL: [Self; 3] = [Self::Missed, Self::Wrong, Self::Extra];

    /// The script as it would be without this slip at a value.
    fn mended(
        self,
        Fitted { program, reading, .. }: &Fitted,
        texts: Texts<'_>,
        at: usize,
    ) -> Option<Script> {
        let unseen = if program.style.alphabet.is_some() { "" } else { "_" };
        self.with_mended(texts, at, unseen, &|mended| Script::read(program, mended, *reading).ok())
    }

    /// Works on the values as they would be without it. `unseen` stands for a call that was not seen.
    pub(super) fn with_mended<T>(
        self,
        texts: Texts<'_>,
        at: usize,
        unseen: &str,
        work: &dyn Fn(Texts<'_>) -> T,
    ) -> T {
        let own_call = (texts.at)(at).rsplit_once('=').filter(|_| !unseen.is_empty());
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
        work(Texts { len: at + instead.len() + texts.len - rest, at: &value })
    }

    pub(super) fn words(self, place: usize) -> String {
        match self {
            Self::Missed => format!("if a call was missed before value {place} (put _ there)"),
            Self::Wrong => format!("if value {place} is wrong (put _ for it)"),
            Self::Extra => format!("without value {place}"),
        }
    }
}
