//! The one way in which a search fails.

use alloc::string::{String, ToString};

use crate::Error;
use crate::watch::Stopped;

/// Why a method gives no whole answer. Of several, the user is told the last in this order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Decline {
    /// It is not for such a question.
    Unsuited,
    /// It would take too long.
    Beyond,
    /// The map's engine refused a jump, a distance or a step back, in these words.
    Engine(String),
    /// Its clues seem to leave far more answers than may be kept.
    Vague,
    /// It took far more than was planned: the results repeat each other.
    Crowded,
    /// It found too little, and cannot rule the rest out. These words say so.
    Missed(String),
    /// It found more answers than may be kept, so no other method need try.
    TooMany,
}

#[derive(Debug)]
pub(crate) enum Stop {
    Declined(Decline),
    Interrupted,
}

pub(crate) type Outcome<T> = Result<T, Stop>;

impl Stop {
    /// For work on the way to an answer, of which too many findings prove nothing.
    pub(crate) fn too_many_as(self, decline: Decline) -> Self {
        if matches!(self, Self::Declined(Decline::TooMany)) { decline.into() } else { self }
    }

    /// Sets a decline aside, but never an interruption.
    pub(crate) fn unless_declined<T>(outcome: Outcome<T>) -> Result<Option<T>, Stopped> {
        match outcome {
            Err(Self::Interrupted) => Err(Stopped),
            outcome => Ok(outcome.ok()),
        }
    }
}

impl From<Decline> for Stop {
    fn from(decline: Decline) -> Self {
        Self::Declined(decline)
    }
}

impl From<Stopped> for Stop {
    fn from(_: Stopped) -> Self {
        Self::Interrupted
    }
}

/// Input is checked before a search begins, so any other error is one of the engine's limits.
impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted => Self::Interrupted,
            limit => Decline::Engine(limit.to_string()).into(),
        }
    }
}
