//! What a program was seen to do, call by call, and the exact test of a state against that.

use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::call::{Call, Form};
use super::clue;
use super::real::Decimal;
use crate::Error;
use crate::error::out_of_range;
use crate::map::Map;
use crate::watch::Watch;

/// One value as it was given, before it is known which call it belongs to.
#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Skip(BigUint),
    /// A call of its own, if it does not take the next turn.
    Result(Option<Arc<Call>>, Shown),
}

#[derive(Clone, Debug)]
pub(crate) enum Shown {
    Unseen,
    Boolean(bool),
    Number(Decimal),
    Range([Decimal; 2]),
}

#[derive(Clone)]
pub(crate) enum Event {
    Skip(BigUint),
    Call(Arc<Call>, Wanted),
}

/// Both ends are included.
#[derive(Clone)]
pub(crate) enum Wanted {
    Any,
    Integers([BigInt; 2]),
    Reals([f64; 2]),
}

impl Wanted {
    fn new(call: &Call, shown: &Shown) -> Result<Self, &'static str> {
        Ok(match (shown, &call.form) {
            (Shown::Unseen, _) => Self::Any,
            (&Shown::Boolean(value), Form::Boolean) => Self::Integers([value.into(), value.into()]),
            (Shown::Boolean(_), _) => return Err("gives no true or false"),
            (Shown::Number(value), Form::Real(real)) => Self::Reals(value.floats(real.is_single)),
            (Shown::Range(ends), Form::Real(real)) => {
                Self::Reals(ends.each_ref().map(|end| end.nearest(real.is_single)))
            }
            (Shown::Number(low @ high) | Shown::Range([low, high]), _) => {
                let whole = |end: &Decimal| match end.whole() {
                    Some(_) if end.is_rounded && end.exponent > 0 => {
                        Err("gives integers, and this one has been rounded")
                    }
                    whole => whole.ok_or("gives no fractions"),
                };
                Self::Integers([whole(low)?, whole(high)?])
            }
        })
    }

    /// The call's last integers that give such a result, of which there may be none.
    pub(crate) fn integers(&self, call: &Call) -> [BigInt; 2] {
        let [least, most] = &call.range;
        match (self, &call.form) {
            (Self::Integers([low, high]), _) => [low.max(least).clone(), high.min(most).clone()],
            (&Self::Reals(ends), Form::Real(real)) => real.dividends(&call.range, ends),
            _ => call.range.clone(),
        }
    }

    fn holds(&self, call: &Call, integer: &BigInt) -> bool {
        match (self, &call.form) {
            (Self::Integers([low, high]), _) => low <= integer && integer <= high,
            (&Self::Reals([low, high]), Form::Real(real)) => {
                (low..=high).contains(&real.of(integer))
            }
            _ => true,
        }
    }

    /// Whether it lies wholly beyond what the call gives.
    fn is_out_of_reach(&self, call: &Call) -> bool {
        match (self, &call.form) {
            (&Self::Reals([low, high]), Form::Real(real)) => {
                low > high || high < real.of(&call.range[0]) || low > real.of(&call.range[1])
            }
            _ => {
                let [low, high] = self.integers(call);
                low > high
            }
        }
    }
}

/// Gives each entry its call, those that name none taking `calls` in turn.
pub(crate) fn events(entries: &[Entry], calls: &[Arc<Call>]) -> Result<Vec<Event>, Error> {
    let mut turns = calls.iter().cycle();
    let event = |(index, entry): (usize, &Entry)| {
        let (call, shown) = match entry {
            Entry::Skip(steps) => return Ok(Event::Skip(steps.clone())),
            Entry::Result(own, shown) => (own.as_ref().or_else(|| turns.next()), shown),
        };
        let call = call.expect("there is always a default call");
        let (place, text) = (index + 1, &call.text);
        let wanted =
            Wanted::new(call, shown).map_err(|why| out_of_range!("value {place}: {text} {why}"))?;
        if wanted.is_out_of_reach(call) {
            let [least, most] = call.range.clone().map(|end| call.value(end));
            return Err(out_of_range!(
                "value {place} is none that {text} can give: its results run from {least} to {most}"
            ));
        }
        Ok(Event::Call(call.clone(), wanted))
    };
    entries.iter().enumerate().map(event).collect()
}

/// Runs the events from a state: the state after them, or the index of the first that differs.
pub(crate) fn replay(
    f: &dyn Map,
    events: &[Event],
    start: &BigUint,
) -> Result<Result<BigUint, usize>, Error> {
    let mut state = start.clone();
    for (index, event) in events.iter().enumerate() {
        match event {
            Event::Skip(steps) => {
                state = f.jump(&state.into(), &steps.clone().into(), Watch::SILENT)?
            }
            Event::Call(call, wanted) => {
                if !wanted.holds(call, &call.integer(f, &mut state)?) {
                    return Ok(Err(index));
                }
            }
        }
    }
    Ok(Ok(state))
}

impl Event {
    /// The call, if its result was seen.
    pub(crate) fn seen(&self) -> Option<(&Call, &Wanted)> {
        match self {
            Self::Call(call, wanted) if !matches!(wanted, Wanted::Any) => Some((call, wanted)),
            _ => None,
        }
    }

    /// The steps that it takes, redraws aside.
    pub(crate) fn steps(&self) -> BigUint {
        match self {
            Self::Skip(steps) => steps.clone(),
            Self::Call(call, _) => call.steps().into(),
        }
    }
}

/// About how many bits a result shows, were the call's last integers equally likely.
pub(crate) fn bits_shown(call: &Call, integers: &[BigInt; 2]) -> f64 {
    let size = |[low, high]: &[BigInt; 2]| clue::log2((high - low + 1u8).magnitude());
    // A late product spreads the values without adding any.
    let fewest = call.ops.iter().map(|(_, given)| size(given)).fold(f64::MAX, f64::min);
    (size(&call.range) - size(integers)).min(fewest)
}
