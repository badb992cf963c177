//! One thing that a program did, and the replay of a list of them.

use alloc::boxed::Box;
use alloc::sync::Arc;

use num_bigint::BigUint;

use super::wanted::Wanted;
use crate::Error;
use crate::call::{Call, Player, Stepper};
use crate::watch::Watch;

#[derive(Clone, Debug)]
pub(crate) enum Event {
    Skip(Box<BigUint>),
    Call(Arc<Call>, Wanted),
}

impl Event {
    pub(crate) fn call(&self) -> Option<&Call> {
        if let Self::Call(call, _) = self { Some(call) } else { None }
    }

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
            Self::Skip(steps) => (**steps).clone(),
            Self::Call(call, _) => call.steps.into(),
        }
    }
}

/// The first event that a state does not give.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mismatch {
    pub(crate) index: usize,
}

/// Runs the events from the player's state, which it moves on.
pub(crate) fn replay(
    stepper: &Stepper,
    events: &[Event],
    player: &mut Player,
    watch: Watch<'_>,
) -> Result<Option<Mismatch>, Error> {
    for (index, event) in events.iter().enumerate() {
        match event {
            Event::Skip(steps) if steps.bits() == 0 => {}
            Event::Skip(steps) => {
                let from = core::mem::take(&mut player.state).into();
                player.state =
                    stepper.map.jump(&from, &(**steps).clone().into(), watch.standing())?;
            }
            Event::Call(call, wanted) => {
                if !player.call(stepper, call).is_some_and(|number| wanted.admits(&number)) {
                    return Ok(Some(Mismatch { index }));
                }
            }
        }
    }
    Ok(None)
}
