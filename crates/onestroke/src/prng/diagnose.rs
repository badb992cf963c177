//! When no state fits: whether one slip in the list would explain that.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::call::Call;
use super::recover::{Found, Search};
use super::script::{Entry, Shown, events};
use crate::Error;
use crate::map::Shared;
use crate::watch::Watch;

/// The estimated nanoseconds that all the tries may take.
const WORK: f64 = 4e9;
/// A try counts only if a wrong state would fit it less than once in 2^this.
const SURE_BITS: f64 = 7.0;
const MOST_NAMED: usize = 3;

/// The refusal for a search that found nothing.
pub(crate) fn no_fit(
    f: &Shared,
    entries: &[Entry],
    calls: &[Arc<Call>],
    found: &Found,
    watch: Watch<'_>,
) -> Error {
    match slips(f, entries, calls, found, watch) {
        Ok(slips) if slips.is_empty() => Error::No("no state gives these results".into()),
        Ok(slips) => {
            Error::No(format!("no state gives these results, but one does {}", slips.join(", or ")))
        }
        Err(error) => error,
    }
}

fn slips(
    f: &Shared,
    entries: &[Entry],
    calls: &[Arc<Call>],
    found: &Found,
    watch: Watch<'_>,
) -> Result<Vec<String>, Error> {
    // A slip among the values that the search used hides the state. A later one shows in the
    // replay, though perhaps only a few values on.
    let late =
        (found.deepest.saturating_sub(6)..=found.deepest).rev().filter(|&at| at > found.reach);
    let places = late.chain(0..=found.reach).filter(|&at| at < entries.len());
    let (mut slips, mut work, mut seen) = (Vec::new(), WORK, BTreeSet::new());
    for at in places {
        let (place, unseen) = (at + 1, [Entry::Result(None, Shown::Unseen)]);
        let own = match &entries[at] {
            Entry::Result(own, _) => [Entry::Result(own.clone(), Shown::Unseen)],
            Entry::Skip(_) => continue,
        };
        for (kind, (instead, rest, words)) in [
            (&unseen[..], at, format!("if a call was missed before value {place} (put _ there)")),
            (&own, at + 1, format!("if value {place} is wrong (put _ for it)")),
            (&[], at + 1, format!("without value {place}")),
        ]
        .into_iter()
        .enumerate()
        {
            let changed = [&entries[..at], instead, &entries[rest..]].concat();
            let Ok(events) = events(&changed, calls) else { continue };
            let Ok(search) = Search::new(f, &events, watch) else { continue };
            work -= search.cost() + 300.0 * entries.len() as f64;
            if work < 0.0 || slips.len() == MOST_NAMED {
                return Ok(slips);
            }
            if search.evidence.left() > -SURE_BITS {
                continue;
            }
            match search.run(64, watch) {
                // At either end, leaving a value out says no more than calling it wrong.
                Ok(found) if !found.classes.is_empty() && (kind != 2 || !seen.contains(&at)) => {
                    seen.insert(at);
                    slips.push(words);
                }
                Err(Error::Interrupted) => return Err(Error::Interrupted),
                _ => {}
            }
        }
    }
    Ok(slips)
}
