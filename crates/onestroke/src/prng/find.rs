//! The least numbers of steps after which some results come.
//!
//! A common pattern is scanned for. A rare one is recovered, and each state that gives it is then
//! a distance away.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::recover::evidence::{Evidence, narrowed};
use super::recover::{MOST_WORK, Search};
use super::scan::Scanner;
use super::script::Event;
use crate::Error;
use crate::error::out_of_range;
use crate::map::Shared;
use crate::watch::Watch;

const MOST_ANSWERS: usize = 1 << 22;
/// The states that a recovery may hand over, in bits.
const RECOVERED_BITS: u32 = 19;
/// The nanoseconds that a hopeless pattern is still scanned for, since it may be near.
const GLANCE: f64 = 3e8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Cheapest,
    #[cfg(test)]
    Scan,
    #[cfg(test)]
    Recover,
}

/// The first `count` answers, or all if there are fewer. With none it is [`Error::No`].
pub(crate) fn find(
    f: &Shared,
    from: &BigUint,
    events: &[Event],
    (count, way): (usize, Way),
    watch: Watch<'_>,
) -> Result<Vec<BigUint>, Error> {
    if count > MOST_ANSWERS {
        return Err(out_of_range!("at most {MOST_ANSWERS} answers can be asked for"));
    }
    let evidence = Evidence::new(f, events, watch)?;
    let from = from % &evidence.modulus;
    let scanner = Scanner::new(f, &evidence, events);
    let shape = match evidence.map.period(&from.clone().into(), watch) {
        Err(Error::OutOfRange(_)) => None,
        other => Some(other?),
    };
    // By this many steps every state has come once.
    let horizon = shape.as_ref().map_or(f64::INFINITY, |shape| {
        (&shape.length + shape.tail).to_f64().unwrap_or(f64::INFINITY)
    });
    let scan_cost = (libm::exp2(evidence.bits()) * count as f64).min(horizon) * scanner.step_cost();

    // A short scan is over before a recovery is planned.
    let mut found = Vec::new();
    let mut scanned = 0;
    let mut scan_for = |nanoseconds: f64, found: &mut Vec<BigUint>| -> Result<bool, Error> {
        let end = (nanoseconds / scanner.step_cost()).min(horizon) as u64;
        scanner.scan(&from, scanned..end.max(scanned), count, found, watch)?;
        scanned = scanned.max(end);
        Ok(found.len() >= count || scanned as f64 >= horizon)
    };
    let mut is_done = match way {
        Way::Cheapest => scan_cost < 1e5 && scan_for(1e6, &mut found)?,
        #[cfg(test)]
        Way::Scan => scan_for(f64::MAX, &mut found)?,
        #[cfg(test)]
        Way::Recover => false,
    };
    if !is_done
        && let Ok(search) = Search::new(f, events, watch)
        && evidence.left() < f64::from(RECOVERED_BITS - 1)
        && search.cost() <= MOST_WORK
    {
        let width = f64::from(f.modulus().width()).max(64.0) / 64.0;
        let cost = search.cost() + libm::exp2(evidence.left()) * 1e3 * width * width;
        is_done =
            way == Way::Cheapest && scan_cost < 4.0 * cost && scan_for(4.0 * cost, &mut found)?;
        if !is_done {
            let classes = search.run(1 << RECOVERED_BITS, watch).map(|found| found.classes);
            match classes.and_then(|classes| distances(f, &from, &classes, count, watch)) {
                Err(Error::OutOfRange(_)) => {}
                answers => return some(answers?),
            }
        }
    }
    if !is_done
        && !scan_for(
            if scan_cost < MOST_WORK { (64.0 * scan_cost + GLANCE).min(MOST_WORK) } else { GLANCE },
            &mut found,
        )?
    {
        return Err(out_of_range!(
            "these results come {} times in the first {scanned} steps, and looking further is \
             beyond the limit on work; with more results, or ones that show more bits, the state \
             could be recovered instead",
            found.len()
        ));
    }
    // Those on the cycle come again in each period.
    if let Some(shape) = shape {
        let first = found.partition_point(|steps| *steps < shape.tail.into());
        for earlier in
            (first..).take(if first < found.len() { count.saturating_sub(found.len()) } else { 0 })
        {
            found.push(&found[earlier] + &shape.length);
        }
    }
    found.truncate(count);
    if count == 0 { Ok(found) } else { some(found) }
}

fn some(answers: Vec<BigUint>) -> Result<Vec<BigUint>, Error> {
    match answers.is_empty() {
        true => Err(Error::No("these results never come after that state".into())),
        false => Ok(answers),
    }
}

/// The least numbers of steps from a state into any of some disjoint classes.
fn distances(
    f: &Shared,
    from: &BigUint,
    classes: &[[BigUint; 2]],
    count: usize,
    watch: Watch<'_>,
) -> Result<Vec<BigUint>, Error> {
    // Each first visit, with the steps to the next unless it is on the tail.
    let (mut visits, mut orbits) = (BinaryHeap::new(), BTreeMap::new());
    for (index, [residue, step]) in classes.iter().enumerate() {
        watch.tick(index, classes.len())?;
        if step.bits() == 1 {
            return Ok((0..count).map(Into::into).collect());
        }
        let start = BigInt::from(from % step);
        if !orbits.contains_key(step) {
            let map = narrowed(f, step, watch)?;
            orbits.insert(step, (map.period(&start, watch)?, map));
        }
        let (shape, map) = &orbits[step];
        match map.distance(&start, &residue.clone().into(), watch) {
            Err(Error::Unreachable { .. }) => {}
            steps => {
                let steps = steps?;
                let again = (steps >= shape.tail.into()).then(|| shape.length.clone());
                visits.push(Reverse((steps, again)));
            }
        }
    }
    let next = || {
        let Reverse((steps, again)) = visits.pop()?;
        visits.extend(again.map(|again| Reverse((&steps + &again, Some(again)))));
        Some(steps)
    };
    Ok(core::iter::from_fn(next).take(count).collect())
}
