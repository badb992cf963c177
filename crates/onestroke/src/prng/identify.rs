//! Which preset, by which of its calls, made some results.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::named;
use super::recover::Search;
use super::script::{Entry, Shown, events};
use crate::error::out_of_range;
use crate::map::{Modulus, Shared};
use crate::watch::Watch;
use crate::{Error, Preset, modular};

/// Chance would give a match less than once in 2^this tries.
const SURE_BITS: f64 = 13.0;
/// The estimated nanoseconds that one call may take.
const WORK: f64 = 2e9;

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
}

impl Preset {
    pub(crate) fn own_modulus(&self) -> Modulus {
        self.modulus.map_or(Modulus::Width(self.width), |modulus| Modulus::Other(modulus.into()))
    }

    pub(crate) fn map(&self) -> Result<Shared, Error> {
        let terms: Vec<BigInt> = self.coefficients.iter().map(|&a| a.into()).collect();
        modular::new(&self.own_modulus(), &terms, Watch::SILENT)
    }
}

/// Likely bounds of a call such as `nextInt(n)`: just above the largest result, and the next
/// round numbers.
fn bounds(entries: &[Entry]) -> BTreeSet<u32> {
    let value = |entry: &Entry| match entry {
        Entry::Result(_, Shown::Number(high) | Shown::Range([_, high])) => {
            u32::try_from(high.whole()?).ok()
        }
        _ => None,
    };
    let above = u64::from(entries.iter().filter_map(value).max().unwrap_or(0).max(1)) + 1;
    let tens = 10u64.pow((above - 1).ilog10() + 1);
    let bounds =
        [above, above.next_power_of_two(), above.next_multiple_of(tens / 10), tens, above.max(6)];
    bounds.into_iter().filter(|&bound| bound < 1 << 31).map(|bound| bound as u32).collect()
}

pub(crate) fn identify(entries: &[Entry], watch: Watch<'_>) -> Result<Vec<Match>, Error> {
    let mut numbers = entries.iter().filter_map(|entry| match entry {
        Entry::Result(_, Shown::Number(value)) => Some(value),
        _ => None,
    });
    // Any bare multiplier explains a row of zeros, and that is no chance.
    if numbers.clone().count() == entries.len() && numbers.all(|value| value.digits.bits() == 0) {
        return Err(out_of_range!(
            "these results confirm no generator; more are needed, not all 0"
        ));
    }
    let (mut matches, mut tried, mut untried) = (Vec::new(), 0, 0);
    let presets = Preset::every().count();
    for (index, preset) in Preset::every().enumerate() {
        let (f, watch) = (preset.map()?, watch.part(index, presets));
        for name in named::names(preset.calls, f.modulus()) {
            for bound in if name.ends_with("(n)") { bounds(entries) } else { [1].into() } {
                let call = Arc::new(named::call(preset.calls, f.modulus(), &name, bound));
                let Ok(events) = events(entries, core::slice::from_ref(&call)) else { continue };
                let Ok(search) = Search::new(&f, &events, watch) else { continue };
                let is_sure = search.evidence.left() <= -SURE_BITS && search.cost() <= WORK;
                match is_sure.then(|| search.run(64, watch)) {
                    Some(Err(Error::Interrupted)) => return Err(Error::Interrupted),
                    None | Some(Err(_)) => untried += 1,
                    Some(Ok(found)) => {
                        tried += 1;
                        let states = f.modulus().states_in(&found.classes, 64).unwrap_or_default();
                        matches.extend(states.into_iter().map(|state| Match {
                            preset,
                            call: call.text.clone(),
                            state,
                        }));
                    }
                }
            }
        }
    }
    match (matches.len(), tried, untried) {
        (1.., ..) => Ok(matches),
        (_, _, 0) => Err(Error::No("no preset's call gives these results".into())),
        (_, 0, _) => Err(out_of_range!(
            "these results are too few to confirm any generator; more are needed"
        )),
        _ => Err(Error::No(alloc::format!(
            "no preset's call is confirmed by these results; {untried} of the {} that could give \
             them would need more results to test",
            tried + untried
        ))),
    }
}
