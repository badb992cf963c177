//! One thing that a program did, and the replay of a list of them.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::wanted::Wanted;
use crate::Error;
use crate::call::{BLOCK, Block, Call, Player, Stepper};
use crate::watch::Watch;

#[derive(Clone, Debug)]
pub(crate) enum Event {
    Skip(Box<BigUint>),
    Call(Arc<Call>, Wanted),
}

impl Event {
    #[inline]
    pub(crate) fn call(&self) -> Option<&Call> {
        if let Self::Call(call, _) = self { Some(call) } else { None }
    }

    /// The call, if its result was seen.
    #[inline]
    pub(crate) fn seen(&self) -> Option<(&Call, &Wanted)> {
        match self {
            Self::Call(call, wanted) if !matches!(wanted, Wanted::Any) => Some((call, wanted)),
            _ => None,
        }
    }

    /// Some events, with so many steps before them.
    pub(crate) fn after_steps(steps: &BigUint, events: &[Self]) -> Vec<Self> {
        [&[Self::Skip(steps.clone().into())], events].concat()
    }

    /// The steps that it takes, redraws aside.
    pub(crate) fn steps(&self) -> BigUint {
        match self {
            Self::Skip(steps) => (**steps).clone(),
            Self::Call(call, _) => call.steps.into(),
        }
    }
}

/// Runs the events from the player's state, which it moves on. Gives the first that it fails, if any.
pub(crate) fn replay(
    stepper: &Stepper,
    events: &[Event],
    player: &mut Player,
    watch: Watch<'_>,
) -> Result<Option<usize>, Error> {
    let mut block = Block::default();
    for (events, first) in events.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        // A wrong state fails at once, so the first events are taken one by one.
        let index = match (first > 0)
            .then(|| repeated_call(events))
            .flatten()
            .filter(|call| Block::suits(stepper, call))
        {
            Some(call) => {
                block.make(stepper, call, &mut player.state);
                let fails = |(index, event): (usize, &Event)| {
                    event
                        .seen()
                        .is_some_and(|(_, wanted)| !wanted.admits(&block.result(call, index)))
                };
                events.iter().enumerate().position(fails)
            }
            None => first_failure(stepper, events, player, watch)?,
        };
        if let Some(index) = index {
            return Ok(Some(first + index));
        }
    }
    Ok(None)
}

/// The call of a whole block of events, if they have only one.
fn repeated_call(events: &[Event]) -> Option<&Call> {
    let call = events.get(BLOCK - 1)?.call()?;
    events
        .iter()
        .all(|event| event.call().is_some_and(|own| core::ptr::eq(own, call)))
        .then_some(call)
}

fn first_failure(
    stepper: &Stepper,
    events: &[Event],
    player: &mut Player,
    watch: Watch<'_>,
) -> Result<Option<usize>, Error> {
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
                    return Ok(Some(index));
                }
            }
        }
    }
    Ok(None)
}
