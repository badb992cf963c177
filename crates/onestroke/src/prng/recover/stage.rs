//! One stage of a plan, run on all the cores: candidates in, longer candidates out.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;

use super::machine::Machine;
use super::plan::{Method, Shape, Stage};
use super::rows::Rows;
use crate::lattice::{Halt, Lattice, Walk};
use crate::map::Map;
use crate::map::ring::{Plain, difference, low_word};
use crate::prng::clue::Clue;
use crate::watch::Watch;
use crate::{Error, threads};

/// The nanoseconds of one task, as planned.
const TASK: f64 = 2e6;
const MOST_TASKS: u64 = 1 << 16;
/// The states that are sifted together.
const BLOCK: usize = 512;

/// Why a stage has no whole answer.
pub(super) enum Setback {
    /// It found more than it may keep.
    TooMany,
    /// The lattice is far fuller than planned: the results repeat each other.
    Crowded,
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What becomes of a base state that passes a stage's checks.
pub(super) type Accept<'a, T> = dyn Fn(BigUint) -> Result<Vec<T>, Error> + Sync + 'a;

pub(super) struct Job<'a, T> {
    pub(super) map: &'a dyn Map,
    pub(super) stage: &'a Stage,
    pub(super) modulus: BigUint,
    /// With their steps counted from the base.
    pub(super) clues: &'a [Clue],
    pub(super) candidates: &'a [BigUint],
    pub(super) accept: &'a Accept<'a, T>,
    pub(super) most: usize,
}

/// What all the tasks share.
#[derive(Default)]
struct Tally {
    found: AtomicUsize,
    is_crowded: AtomicBool,
}

/// One task's findings.
struct Sieve<'a, R: Plain, T> {
    job: &'a Job<'a, T>,
    checks: &'a Machine<'a, R>,
    tally: &'a Tally,
    block: Vec<[R::N; 2]>,
    found: BTreeSet<T>,
    failure: Option<Error>,
}

impl<R: Plain, T: Ord> Sieve<'_, R, T> {
    #[inline]
    fn push(&mut self, x: R::N) -> Result<(), Halt> {
        self.block.push([x.clone(), x]);
        if self.block.len() < BLOCK { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<(), Halt> {
        let result = self.checks.sift(&mut self.block).and_then(|()| {
            for [x, _] in self.block.drain(..) {
                for answer in (self.job.accept)(self.checks.ring.big(&x))? {
                    self.tally.found.fetch_add(self.found.insert(answer).into(), Relaxed);
                }
            }
            Ok(())
        });
        self.failure = result.err();
        let is_over = self.failure.is_some() || self.tally.found.load(Relaxed) > self.job.most;
        if is_over { Err(Halt::Enough) } else { Ok(()) }
    }
}

impl<T: Ord + Send> Job<'_, T> {
    fn in_order(&self, indices: &[usize]) -> Vec<Clue> {
        let mut clues: Vec<Clue> = indices.iter().map(|&index| self.clues[index].clone()).collect();
        clues.sort_by(|a, b| a.step.cmp(&b.step));
        clues
    }

    pub(super) fn run<R: Plain>(&self, watch: Watch<'_>) -> Result<BTreeSet<T>, Setback> {
        match &self.stage.method {
            Method::Scan(window) => self.scan::<R>(window.map(|index| &self.clues[index]), watch),
            Method::Lattice(shape) => self.search::<R>(shape, watch),
        }
    }

    /// Splits `each` pieces of work for every candidate into tasks. `work` gets a candidate and a
    /// stretch of its pieces.
    fn spread<R: Plain>(
        &self,
        each: u64,
        watch: Watch<'_>,
        work: impl Fn(
            &BigUint,
            [u64; 2],
            &mut Sieve<'_, R, T>,
            Watch<'_>,
        ) -> Result<Result<(), Halt>, Error>
        + Sync,
    ) -> Result<BTreeSet<T>, Setback> {
        let checks = Machine::<R>::new(self.map, &self.modulus, &self.in_order(&self.stage.checks));
        let (tally, total) = (Tally::default(), u128::from(each) * self.candidates.len() as u128);
        let tasks = u128::from(((self.stage.cost / TASK) as u64).clamp(1, MOST_TASKS)).min(total);
        let task = |task: usize, watch: Watch<'_>| {
            let (block, found) = (Vec::new(), BTreeSet::new());
            let mut sieve =
                Sieve { job: self, checks: &checks, tally: &tally, block, found, failure: None };
            let [mut next, end] = [task, task + 1].map(|task| total * task as u128 / tasks);
            let mut result = Ok(());
            while next < end && result.is_ok() {
                let first = (next % u128::from(each)) as u64;
                let last = (u128::from(first) + end - next).min(each.into()) as u64;
                let candidate = &self.candidates[(next / u128::from(each)) as usize];
                result = work(candidate, [first, last], &mut sieve, watch)?;
                next += u128::from(last - first);
            }
            match result.and_then(|()| sieve.flush()) {
                Ok(()) => Ok(sieve.found),
                Err(halt) => {
                    tally.is_crowded.fetch_or(matches!(halt, Halt::Crowded), Relaxed);
                    // An error is the way to end the other tasks. The tally says why.
                    Err(sieve.failure.unwrap_or(Error::Interrupted))
                }
            }
        };
        match threads::map(0..tasks as usize, threads::for_work(self.stage.cost / 8.0), watch, task)
        {
            Ok(found) => Ok(found.into_iter().flatten().collect()),
            Err(Error::Interrupted) if tally.found.load(Relaxed) > self.most => {
                Err(Setback::TooMany)
            }
            Err(Error::Interrupted) if tally.is_crowded.load(Relaxed) => Err(Setback::Crowded),
            Err(error) => Err(error.into()),
        }
    }

    fn scan<R: Plain>(
        &self,
        window: Option<&Clue>,
        watch: Watch<'_>,
    ) -> Result<BTreeSet<T>, Setback> {
        let (ring, stride) = (R::new(&self.modulus), BigUint::from(1u8) << self.stage.from);
        let start = window.map_or(BigUint::ZERO, |clue| &clue.outer - &clue.offset);
        let len = window.map_or(&self.modulus, |clue| &clue.len);
        let (each, step) = (low_word(&((len + &stride - 1u8) / &stride)), ring.of(&stride));
        self.spread::<R>(each, watch, |candidate, [first, end], sieve, watch| {
            let mut x =
                ring.of(&(&start + difference(candidate, &start, &stride) + &stride * first));
            for done in 0..end - first {
                if done % 4096 == 4095 {
                    watch.tick(0, 1)?;
                }
                let next = ring.add(&x, &step);
                if let Err(halt) = sieve.push(core::mem::replace(&mut x, next)) {
                    return Ok(Err(halt));
                }
            }
            Ok(Ok(()))
        })
    }

    fn search<R: Plain>(&self, shape: &Shape, watch: Watch<'_>) -> Result<BTreeSet<T>, Setback> {
        let whole = || Clue::window(BigUint::ZERO, self.modulus.clone(), self.modulus.clone());
        let mut clues = self.in_order(&shape.rows);
        clues.insert(0, shape.first.map_or_else(whole, |index| self.clues[index].clone()));
        let rows = Rows::<R>::new(self.map, &self.modulus, &clues, shape);
        let (ring, from) = (R::new(&self.modulus), self.stage.from);
        let (guesses, step) =
            (1u64 << (shape.guessed - from), ring.of(&(BigUint::from(1u8) << from)));

        // A guess may take this many nodes on average, and any one of them some more.
        let (allowed, spare) = (100.0 * shape.nodes + 1e3, 3e7);
        let shared =
            (self.map.degree() <= 1).then(|| rows.lattice(&ring.small(0), watch)).transpose()?;
        let boxes = guesses as f64 * self.candidates.len() as f64;
        if shared.as_ref().is_some_and(|lattice| lattice.expected_nodes() > allowed + spare / boxes)
        {
            return Err(Setback::Crowded);
        }
        // A few large boxes are each shared among tasks.
        let shares = if shared.is_some() {
            (self.stage.cost / boxes / (16.0 * TASK)).clamp(1.0, 256.0) as u64
        } else {
            1
        };

        self.spread::<R>(guesses * shares, watch, |candidate, [first, end], sieve, watch| {
            let mut walk = shared.as_ref().map(|lattice| lattice.walk(watch));
            let (mut scratch, mut budget) = (rows.scratch(), spare);
            let mut x = ring.of(&(candidate + (BigUint::from(first / shares) << from)));
            let mut share = (first % shares) as u32;
            for done in 0..end - first {
                if done % 256 == 255 {
                    watch.tick(0, 1)?;
                }
                let mut search = |lattice: &Lattice, walk: &mut Walk<'_>| {
                    (walk.budget, walk.share) = (budget + allowed, [share, shares as u32]);
                    let result =
                        rows.search((lattice, walk), &x, &mut scratch, &mut |x| sieve.push(x));
                    budget = walk.budget;
                    result
                };
                let result = match (&shared, &mut walk) {
                    (Some(lattice), Some(walk)) => search(lattice, walk)?,
                    _ => {
                        let own = rows.lattice(&x, watch)?;
                        search(&own, &mut own.walk(watch))?
                    }
                };
                if result.is_err() {
                    return Ok(result);
                }
                share += 1;
                if u64::from(share) == shares {
                    (x, share) = (ring.add(&x, &step), 0);
                }
            }
            Ok(Ok(()))
        })
    }
}
