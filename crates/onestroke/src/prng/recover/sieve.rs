//! What one task of a stage does with the base states that it comes upon.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;

use super::machine::{Candidate, Machine};
use crate::Error;
use crate::lattice::Halt;
use crate::map::Class;
use crate::map::ring::Plain;
use crate::prng::outcome::{Meter, Setback};
use crate::watch::Watch;

/// The states that are checked together.
const BLOCK: usize = 512;

/// What becomes of a base state that passes a stage's checks.
pub(super) type Accept<'a> = dyn Fn(BigUint, Watch<'_>) -> Result<Vec<Class>, Error> + Sync + 'a;

/// What all the tasks of a stage share.
pub(super) struct Goal<'a> {
    pub(super) accept: &'a Accept<'a>,
    pub(super) most: usize,
    pub(super) meter: &'a Meter,
}

pub(super) struct Sieve<'a, R: Plain> {
    goal: &'a Goal<'a>,
    checks: &'a Machine<'a, R>,
    /// The findings of all the tasks.
    total: &'a AtomicUsize,
    pub(super) watch: Watch<'a>,
    block: Vec<Candidate<R::N>>,
    found: BTreeSet<Class>,
    setback: Option<Setback>,
}

impl<'a, R: Plain> Sieve<'a, R> {
    pub(super) fn new(
        goal: &'a Goal<'a>,
        checks: &'a Machine<'a, R>,
        total: &'a AtomicUsize,
        watch: Watch<'a>,
    ) -> Self {
        Self {
            goal,
            checks,
            total,
            watch,
            block: Vec::new(),
            found: BTreeSet::new(),
            setback: None,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, x: R::N) -> Result<(), Halt> {
        self.block.push(Candidate { base: x.clone(), now: x });
        if self.block.len() < BLOCK {
            return Ok(());
        }
        self.flush().map_err(|setback| {
            self.setback = Some(setback);
            Halt::Enough
        })
    }

    fn flush(&mut self) -> Result<(), Setback> {
        self.watch.standing().tick(0, 1)?;
        self.checks.sift(&mut self.block)?;
        for Candidate { base, .. } in self.block.drain(..) {
            for class in (self.goal.accept)(self.checks.ring.big(&base), self.watch.standing())? {
                self.total.fetch_add(self.found.insert(class).into(), Relaxed);
            }
            if self.total.load(Relaxed) > self.goal.most {
                return Err(Setback::TooMany);
            }
            if self.goal.meter.left() < 0.0 {
                return Err(Setback::Crowded);
            }
        }
        Ok(())
    }

    /// Why the work that fed it ended early.
    pub(super) fn setback(&mut self, halt: Halt) -> Setback {
        match halt {
            Halt::Crowded => Setback::Crowded,
            Halt::Stopped | Halt::Enough => {
                self.setback.take().unwrap_or(Error::Interrupted.into())
            }
        }
    }

    pub(super) fn finish(mut self) -> Result<BTreeSet<Class>, Setback> {
        self.flush().map(|()| self.found)
    }
}
