//! The least numbers of steps after which some results come.
//!
//! A common pattern is scanned for. A rare one is recovered, and each state that gives it is then
//! a distance away.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::cost::{self, GLANCE, MOST_WORK, PLANNING};
use super::outcome::{Limits, Setback};
use super::recover::plan::Policy;
use super::recover::{Evidence, Search, Survey};
use super::scan::Scanner;
use super::script::Event;
use super::visits::Visitor;
use crate::call::Stepper;
use crate::error::out_of_range;
use crate::watch::Watch;
use crate::{Error, Period};

const MOST_ANSWERS: usize = 1 << 22;
/// The states that a recovery may hand over, in bits.
const RECOVERED_BITS: u32 = 19;
/// A scan that is expected to take less than planning a recovery does is given ten times as long.
const PATIENCE: f64 = 10.0;
/// A scan goes first, and for so long, if it is expected to take less than this many recoveries.
const RECOVERIES_SCANNED: f64 = 4.0;
/// With no recovery, a scan goes on for this many times its expected length.
const LAST_PATIENCE: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Cheapest,
    #[cfg(test)]
    Scan,
    #[cfg(test)]
    Recover,
}

/// The first `count` answers, or all if there are fewer.
pub(crate) fn find(
    stepper: &Stepper,
    from: &BigUint,
    events: &[Event],
    count: usize,
    way: Way,
    watch: Watch<'_>,
) -> Result<Vec<BigUint>, Error> {
    if count > MOST_ANSWERS {
        return Err(out_of_range!("at most {MOST_ANSWERS} answers can be asked for"));
    }
    let survey = Survey::new(&stepper.map, events, &[], watch)?;
    if survey.impossible.is_some() {
        return Ok(Vec::new());
    }
    let evidence = survey.summary();
    let mut scan = Scan::new(
        Scanner::new(stepper, &survey, &evidence, events),
        &evidence,
        from,
        count,
        watch,
    )?;
    let mut is_done = match way {
        Way::Cheapest => scan.cost < PLANNING && scan.go_on_until(PATIENCE * PLANNING)?,
        #[cfg(test)]
        Way::Scan => scan.go_on_until(f64::MAX)?,
        #[cfg(test)]
        Way::Recover => false,
    };
    if !is_done && let Some((search, cost)) = recovery(stepper, events, watch) {
        let allowed = RECOVERIES_SCANNED * cost;
        is_done = way == Way::Cheapest && scan.cost < allowed && scan.go_on_until(allowed)?;
        if !is_done && let Some(answers) = measured(stepper, &search, &scan.from, count, watch)? {
            return Ok(answers);
        }
    }
    let last_try = if scan.cost < MOST_WORK {
        (LAST_PATIENCE * scan.cost + GLANCE).min(MOST_WORK)
    } else {
        GLANCE
    };
    if !is_done && !scan.go_on_until(last_try)? {
        return Err(out_of_range!(
            "these results come {} times in the first {} steps, and looking further is beyond the \
             limit on work; with more results, or ones that show more bits, the state could be \
             recovered instead",
            scan.found.len(),
            scan.steps
        ));
    }
    Ok(scan.answers())
}

/// A search for the states that give the events, and its cost with their distances, if it is in reach.
fn recovery<'a>(
    stepper: &'a Stepper,
    events: &'a [Event],
    watch: Watch<'_>,
) -> Option<(Search<'a>, f64)> {
    let search = Search::with(stepper, events, &[], Policy::EXACT, watch).ok()?;
    let (left, words) =
        (search.summary.left(), f64::from(stepper.map.modulus().width().div_ceil(64)));
    let cost = search.cost() + libm::exp2(left) * cost::DISTANCE * words * words;
    (left < f64::from(RECOVERED_BITS - 1) && search.cost() <= MOST_WORK).then_some((search, cost))
}

/// The answers by a recovery, unless that or a distance is beyond a limit.
fn measured(
    stepper: &Stepper,
    search: &Search<'_>,
    from: &BigUint,
    count: usize,
    watch: Watch<'_>,
) -> Result<Option<Vec<BigUint>>, Error> {
    let classes = match search.run(Limits::of(1 << RECOVERED_BITS), watch) {
        Ok(found) => found.classes,
        Err(Setback::Failed(Error::Interrupted)) => return Err(Error::Interrupted),
        Err(_) => return Ok(None),
    };
    let (mut visitor, mut next) = (Visitor::new(&stepper.map, from), BinaryHeap::new());
    for (index, class) in classes.iter().enumerate() {
        watch.tick(index, classes.len())?;
        match visitor.visits(class, watch.standing()) {
            Err(Error::OutOfRange(_)) => return Ok(None),
            visits => next.extend(visits?.map(Reverse)),
        }
    }
    let earliest = || {
        let Reverse(visits) = next.pop()?;
        next.extend(visits.later().map(Reverse));
        Some(visits.first)
    };
    Ok(Some(core::iter::from_fn(earliest).take(count).collect()))
}

/// A scan along the orbit, which can be taken up again.
struct Scan<'a> {
    scanner: Scanner<'a>,
    from: BigUint,
    count: usize,
    watch: Watch<'a>,
    /// The orbit's shape, if that is within the limits.
    period: Option<Period>,
    /// By this many steps every state has come once.
    horizon: f64,
    /// The nanoseconds until it is expected to have its answers.
    cost: f64,
    steps: u64,
    found: Vec<BigUint>,
}

impl<'a> Scan<'a> {
    fn new(
        scanner: Scanner<'a>,
        evidence: &Evidence,
        from: &BigUint,
        count: usize,
        watch: Watch<'a>,
    ) -> Result<Self, Error> {
        let from = from % &evidence.modulus;
        let period = match evidence.map.period(&from.clone().into(), watch) {
            Err(Error::OutOfRange(_)) => None,
            other => Some(other?),
        };
        let horizon = period
            .as_ref()
            .and_then(|period| (&period.length + period.tail).to_f64())
            .unwrap_or(f64::INFINITY);
        let cost = (libm::exp2(evidence.bits()) * count as f64).min(horizon) * scanner.step_cost();
        Ok(Self { scanner, from, count, watch, period, horizon, cost, steps: 0, found: Vec::new() })
    }

    /// Scans until it has taken so many nanoseconds in all, and tells whether it is done.
    fn go_on_until(&mut self, nanoseconds: f64) -> Result<bool, Error> {
        let end = self.steps.max((nanoseconds / self.scanner.step_cost()).min(self.horizon) as u64);
        self.scanner.scan(&self.from, self.steps..end, self.count, &mut self.found, self.watch)?;
        self.steps = end;
        Ok(self.found.len() >= self.count || end as f64 >= self.horizon)
    }

    /// What was found. Those on the cycle come again in each period.
    fn answers(self) -> Vec<BigUint> {
        let mut found = self.found;
        if let Some(period) = self.period {
            let mut earlier = found.partition_point(|steps| *steps < period.tail.into());
            while earlier < found.len() && found.len() < self.count {
                found.push(&found[earlier] + &period.length);
                earlier += 1;
            }
        }
        found.truncate(self.count);
        found
    }
}
