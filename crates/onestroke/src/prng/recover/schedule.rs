//! Which stretches of the results to search, and which patterns of redraws in what order.
//!
//! A longer stretch makes a better lattice, but has more cases and more patterns. Every shorter
//! first stretch is considered too, so more results never make a search harder.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;

use super::attempt::{Attempt, Question, Run, Runner};
use super::plan::Policy;
use super::redraws::is_unlikely;
use crate::Error;
use crate::prng::cost::{BRIEF, HYPOTHESIS, MOST_WORK};
use crate::prng::outcome::{DECISIVE_BITS, Found, Limits, Meter, Setback};
use crate::watch::Watch;

const MOST_PATTERNS: usize = 1 << 17;
const MOST_STRETCHES: usize = 64;
/// The longest first stretch that is planned on its own.
const LONGEST_PREFIX: usize = 96;
/// A race takes about so many tries for each 1 / (the chance of no redraw in a stretch).
const TRIES_IN_A_RACE: f64 = 8.0;

pub(super) struct Schedule {
    /// Of disjoint stretches, so that their redraws are independent.
    attempts: Vec<Attempt>,
    /// Whether it stops at the first pattern under which a state fits.
    is_race: bool,
    pub(super) cost: f64,
}

impl Schedule {
    /// The cheapest, if any is possible. `left` is the logarithm of the wrong states that fit.
    pub(super) fn new(
        question: Question<'_>,
        left: f64,
        policy: Policy,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let survey = question.survey;
        let Some(whole) = Attempt::new(question, survey.all(), policy, watch)? else {
            return Ok(None);
        };
        let is_varied = whole.is_varied();
        let mut best = Self::thorough(whole, if is_varied { BRIEF } else { f64::INFINITY });
        if best.is_some() || !is_varied {
            return Ok(best);
        }
        // The length of a stretch for a race, and its expected cost.
        let (mut race_length, mut race_cost) = (0, f64::INFINITY);
        for length in 1..=survey.observations.len().min(LONGEST_PREFIX) {
            let bound = best.as_ref().map_or(f64::MAX, |best| best.cost);
            if survey.combinations(0..length) * HYPOTHESIS > bound {
                break;
            }
            watch.standing().tick(0, 1)?;
            let Some(attempt) = Attempt::new(question, 0..length, policy, watch)? else { continue };
            let cost = TRIES_IN_A_RACE * attempt.cost() / attempt.chance_of_no_redraw();
            if cost < race_cost && left < -DECISIVE_BITS {
                (race_length, race_cost) = (length, cost);
            }
            // A race that is far cheaper will win, so the patterns need not be counted.
            best = Self::thorough(attempt, bound.min(race_cost.max(BRIEF)).min(MOST_WORK)).or(best);
        }
        match best {
            None if race_length == 0 => Ok(None),
            Some(best) if best.cost <= race_cost.max(BRIEF) => Ok(Some(best)),
            _ => Self::race(question, race_length, race_cost, policy, watch).map(Some),
        }
    }

    /// Every likely pattern of one attempt, if that costs no more than `bound`.
    fn thorough(attempt: Attempt, bound: f64) -> Option<Self> {
        let most = if bound.is_finite() {
            MOST_PATTERNS.min((bound / attempt.cost()) as usize)
        } else {
            MOST_PATTERNS
        };
        let cost = attempt.cost() * attempt.patterns().needed(most)? as f64;
        Some(Self { attempts: vec![attempt], is_race: false, cost })
    }

    /// The likeliest patterns of every stretch of this length, until a state fits.
    fn race(
        question: Question<'_>,
        length: usize,
        cost: f64,
        policy: Policy,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let starts = (0..question.survey.observations.len() / length)
            .take(MOST_STRETCHES)
            .map(|index| index * length);
        let attempts = starts.filter_map(|start| {
            Attempt::new(question, start..start + length, policy, watch).transpose()
        });
        Ok(Self { attempts: attempts.collect::<Result<_, _>>()?, is_race: true, cost })
    }

    pub(super) fn run(
        &self,
        question: Question<'_>,
        limits: Limits,
        watch: Watch<'_>,
    ) -> Result<Found, Setback> {
        let meter = Meter::expecting(if self.is_race { limits.work } else { self.cost });
        let run = Run { question, meter, most: limits.most, deepest: AtomicUsize::new(0) };
        let mut runners = self
            .attempts
            .iter()
            .map(|attempt| Runner::new(attempt, watch))
            .collect::<Result<Vec<_>, _>>()?;
        let (mut classes, mut spent) = (BTreeSet::new(), 0.0);
        loop {
            let missed: f64 = runners.iter().map(|runner| runner.patterns.missed()).product();
            if is_unlikely(missed) || self.is_race && !classes.is_empty() {
                break;
            }
            let worth = |runner: &Runner<'_>| runner.patterns.next_chance() / runner.attempt.cost();
            let runner = runners
                .iter_mut()
                .max_by(|a, b| worth(a).total_cmp(&worth(b)))
                .expect("there is an attempt");
            let before = spent;
            spent += runner.attempt.cost();
            if self.is_race && spent > limits.work {
                return Err(Setback::Missed(format!(
                    "no state was found within the limit on work, and the patterns of redraws that were \
                     not tried have a chance of {missed:.1e}; check the values, or give more"
                )));
            }
            // A race has no known end, so its progress is the chance that it would be over by now.
            let watch = match self.is_race {
                true => watch.between(1.0 - missed, 1.0 - missed),
                false => watch.between(before / self.cost, spent / self.cost),
            };
            runner.try_next_pattern(&run, &mut classes, watch)?;
        }
        let (reach, deepest) = (self.attempts[0].reach, run.deepest.into_inner());
        Ok(Found { classes: classes.into_iter().collect(), reach, deepest, note: None })
    }
}
