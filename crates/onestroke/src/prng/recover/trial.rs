//! Whether clues like some others would do, tried on a state that is planted for the purpose.
//!
//! The cost model takes each result for news. Under a poor multiplier it is not, and only a search
//! shows that. So advice is tried before it is given: on the one guess that the planted state is in.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::evidence::Evidence;
use super::plan::{self, Method, Policy, Stage};
use super::sieve::Goal;
use super::stage::Job;
use crate::Error;
use crate::map::Class;
use crate::map::ring::difference;
use crate::prng::clue::Clue;
use crate::prng::cost::{MOST_WORK, TRIAL};
use crate::prng::outcome::{Meter, Setback};
use crate::watch::Watch;

/// The states that may fit beside the planted one, by chance.
const MOST_FITTING: usize = 4;
/// The bits that a trial's scan tries.
const SCANNED_BITS: u32 = 20;
/// An odd number with no pattern in its bits: 2^64 over the golden ratio.
const ARBITRARY: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Passed,
    Failed,
    /// Even one guess takes too long, or there is no plan.
    Untried,
}

pub(super) fn trial(
    evidence: &Evidence,
    policy: Policy,
    watch: Watch<'_>,
) -> Result<Verdict, Error> {
    let planted = BigUint::from(ARBITRARY).pow(evidence.width().div_ceil(64)) % &evidence.modulus;
    let (clues, mut verdict) = (clues_of_planted(evidence, &planted, watch)?, Verdict::Untried);
    let accept = |state: BigUint, watch: Watch<'_>| {
        let fits = admitted_by_all(evidence, &clues, &state, watch)?;
        Ok(Vec::from_iter(fits.then(|| Class { residue: state, step: evidence.modulus.clone() })))
    };
    for policy in [policy].into_iter().chain(policy.fallbacks()) {
        let stages = plan::plan(evidence, policy, 0.0)
            .filter(|stages| plan::total_cost(stages) <= MOST_WORK);
        let Some(stage) = stages.and_then(|mut stages| one_guess(stages.pop()?, evidence)) else {
            continue;
        };
        let goal =
            Goal { accept: &accept, most: MOST_FITTING, meter: &Meter::allowing(2.0 * TRIAL) };
        let candidates = &[&planted % (BigUint::from(1u8) << stage.from)];
        match (Job { map: &*evidence.map, stage: &stage, clues: &clues, candidates, goal })
            .run(watch.standing())
        {
            Ok(_) => return Ok(Verdict::Passed),
            Err(Setback::TooMany) => return Ok(Verdict::Failed),
            Err(Setback::Failed(error)) => return Err(error),
            Err(_) => verdict = Verdict::Failed,
        }
    }
    Ok(verdict)
}

/// The part of a stage that has the planted state's guessed bits, if that is quick.
fn one_guess(stage: Stage, evidence: &Evidence) -> Option<Stage> {
    let known = match &stage.method {
        Method::Lattice(shape) => shape.guessed,
        Method::Scan { .. } if evidence.map.modulus().is_binary() => {
            stage.to.saturating_sub(SCANNED_BITS).max(stage.from)
        }
        Method::Scan { .. } => stage.from,
    };
    let cost = stage.cost / libm::exp2((known - stage.from).into());
    (cost <= TRIAL).then_some(Stage { from: known, cost, ..stage })
}

/// What a clue compares with its `len`, for a base state. Its step is counted from the base.
fn tested(
    evidence: &Evidence,
    clue: &Clue,
    base: &BigUint,
    watch: Watch<'_>,
) -> Result<BigUint, Error> {
    let state =
        evidence.map.jump(&base.clone().into(), &clue.step.clone().into(), watch.standing())?;
    let u = (state * &clue.multiplier + &clue.offset) % &clue.outer;
    Ok(clue.remainder.as_ref().map_or(u.clone(), |inner| (u + &inner.offset) % &inner.modulus))
}

/// The same clues, each moved so that the planted state is in its middle.
fn clues_of_planted(
    evidence: &Evidence,
    planted: &BigUint,
    watch: Watch<'_>,
) -> Result<Vec<Clue>, Error> {
    let moved = |clue: &Clue| {
        let mut clue = Clue { step: &clue.step - &evidence.base.step, ..clue.clone() };
        let (value, middle) = (tested(evidence, &clue, planted, watch)?, &clue.len >> 1u8);
        let (offset, modulus) = match &mut clue.remainder {
            Some(inner) => (&mut inner.offset, &inner.modulus),
            None => (&mut clue.offset, &clue.outer),
        };
        *offset = difference(&(&*offset + middle), &value, modulus);
        Ok(clue)
    };
    evidence.clues.iter().map(moved).collect()
}

fn admitted_by_all(
    evidence: &Evidence,
    clues: &[Clue],
    base: &BigUint,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    for clue in clues {
        if tested(evidence, clue, base, watch)? >= clue.len {
            return Ok(false);
        }
    }
    Ok(true)
}
