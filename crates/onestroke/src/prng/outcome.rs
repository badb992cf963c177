//! What a search may spend, and how it ends.

use alloc::string::String;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::cost::{GRACE, MOST_WORK, OVERRUN};
use crate::map::Class;
use crate::watch::{Stopped, Watch};
use crate::{Error, threads};

/// Results that show this many bits more than a state has leave a second one a chance below one in
/// a million, so the first that fits is the answer.
pub(super) const DECISIVE_BITS: f64 = 20.0;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The most classes to find.
    pub(super) most: usize,
    /// The most estimated nanoseconds to take.
    pub(super) work: f64,
}

impl Limits {
    pub(super) fn of(most: usize) -> Self {
        Self { most, work: MOST_WORK }
    }
}

#[derive(Default)]
pub(super) struct Found {
    /// Disjoint, by ascending residue.
    pub(super) classes: Vec<Class>,
    /// The last event that the search used, and the furthest at which a replay failed.
    pub(super) reach: usize,
    pub(super) deepest: usize,
    /// What was not ruled out.
    pub(super) note: Option<String>,
}

/// Why a search has no whole answer.
#[derive(Debug)]
pub(super) enum Setback {
    /// It was not begun, since it would find far more than it may keep.
    ExpectsTooMany,
    /// It found more than it may keep.
    TooMany,
    /// It was not begun, since it would take too long.
    Beyond,
    /// It took far more than was planned: the results repeat each other.
    Crowded,
    /// It found nothing, by a method that cannot rule a state out.
    Missed(String),
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Stopped> for Setback {
    fn from(stopped: Stopped) -> Self {
        Self::Failed(stopped.into())
    }
}

/// Counts work as it is done, in the cost model's nanoseconds. It needs no clock, so whether a
/// search is given up does not depend on the machine.
pub(super) struct Meter {
    spent: AtomicU64,
    allowed: f64,
}

impl Meter {
    pub(super) fn allowing(allowed: f64) -> Self {
        Self { spent: AtomicU64::new(0), allowed }
    }

    /// For work with this estimate.
    pub(super) fn expecting(cost: f64) -> Self {
        Self::allowing((OVERRUN * cost + GRACE).min(2.0 * MOST_WORK))
    }

    pub(super) fn charge(&self, cost: f64) {
        self.spent.fetch_add(cost.min(4.0 * MOST_WORK) as u64, Relaxed);
    }

    pub(super) fn left(&self) -> f64 {
        self.allowed - self.spent.load(Relaxed) as f64
    }
}

/// Runs tasks on the cores that their cost repays. The first setback ends them all.
pub(super) fn in_parallel<T: Send>(
    tasks: usize,
    cost: f64,
    watch: Watch<'_>,
    task: &(dyn Fn(usize, Watch<'_>) -> Result<T, Setback> + Sync),
) -> Result<Vec<T>, Setback> {
    // An estimate may be several times too high, and then a thread would only cost its start.
    threads::map(0..tasks, threads::for_work(cost / 8.0), watch, task)
}
