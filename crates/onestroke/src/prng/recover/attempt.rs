//! A plan for one stretch of the results, and its run under one pattern of redraws.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;

use super::evidence::Evidence;
use super::plan::{self, MOST_CANDIDATES, Policy, Stage};
use super::redraws::{self, Patterns, Point};
use super::sieve::{Accept, Goal};
use super::stage::Job;
use super::survey::Survey;
use super::way_back::WayBack;
use crate::Error;
use crate::call::{Player, Stepper};
use crate::map::Class;
use crate::prng::clue::Clue;
use crate::prng::cost;
use crate::prng::outcome::{Meter, Setback};
use crate::prng::script::{Event, replay};
use crate::watch::Watch;

/// The plans that are kept for cases whose clues have other shapes than the first's.
const MOST_PLANS: usize = 32;

/// What a search is asked.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub(super) stepper: &'a Stepper,
    pub(super) events: &'a [Event],
    pub(super) survey: &'a Survey,
}

/// Stages, and the clues that they were planned for.
#[derive(Clone)]
struct Plan {
    evidence: Evidence,
    stages: Vec<Stage>,
}

#[derive(Clone)]
pub(super) struct Attempt {
    /// Of the survey's observations.
    stretch: Range<usize>,
    policy: Policy,
    plan: Plan,
    combinations: f64,
    /// The places of redrawing between the base and the last clue.
    points: Vec<Point>,
    /// The most steps that redraws add before the base.
    extra_steps: u64,
    /// The nanoseconds to take one base state back to its starts, and begin to replay them.
    per_state: f64,
    /// The last event that it uses.
    pub(super) reach: usize,
}

impl Attempt {
    /// `None` if no plan is possible. It keeps only as much of the stretch as its plan uses.
    pub(super) fn new(
        question: Question<'_>,
        mut stretch: Range<usize>,
        policy: Policy,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let Question { events, survey, .. } = question;
        let mut evidence = survey.evidence(stretch.clone(), 0);
        let Some(last) = evidence.clues.last() else { return Ok(None) };
        let base = &evidence.base;
        let (before, mut points): (Vec<Point>, Vec<Point>) =
            redraws::points(&events[..=last.event])
                .into_iter()
                .partition(|point| point.moves(base.event, base.draw));
        let extra_steps = redraws::most_extra_steps(&before);
        let one_start =
            cost::way_back(&*survey.map, &base.step, watch)?.unwrap_or(0.0) + cost::EVENT;
        let per_state = one_start * (extra_steps + 1) as f64;
        let Some(stages) = plan::plan(&evidence, policy, per_state) else { return Ok(None) };

        let used = stages.iter().flat_map(Stage::clues).map(|index| evidence.clues[index].event);
        let reach = used.fold(evidence.base.event, Ord::max);
        stretch.end = survey
            .observations
            .partition_point(|observation| observation.event <= reach)
            .min(stretch.end);
        evidence.clues.retain(|clue| clue.event <= reach);
        points.retain(|point| point.moves(reach, u8::MAX));
        let (plan, combinations) =
            (Plan { evidence, stages }, survey.combinations(stretch.clone()));
        Ok(Some(Self {
            stretch,
            policy,
            plan,
            combinations,
            points,
            extra_steps,
            per_state,
            reach,
        }))
    }

    /// The estimated nanoseconds for one pattern of redraws.
    pub(super) fn cost(&self) -> f64 {
        (plan::total_cost(&self.plan.stages) + cost::HYPOTHESIS) * self.combinations
            + self.per_state
    }

    /// Whether it has several cases or patterns, so that a shorter stretch might be cheaper.
    pub(super) fn is_varied(&self) -> bool {
        self.combinations > 1.0 || !redraws::is_unlikely(1.0 - self.chance_of_no_redraw())
    }

    pub(super) fn chance_of_no_redraw(&self) -> f64 {
        redraws::chance_of_none(&self.points)
    }

    pub(super) fn patterns(&self) -> Patterns {
        Patterns::new(&self.points)
    }
}

/// What the runs of all the attempts of one search share.
pub(super) struct Run<'a> {
    pub(super) question: Question<'a>,
    pub(super) meter: Meter,
    pub(super) most: usize,
    /// The furthest event at which a replay failed.
    pub(super) deepest: AtomicUsize,
}

/// An attempt that is under way.
pub(super) struct Runner<'a> {
    pub(super) attempt: &'a Attempt,
    pub(super) patterns: Patterns,
    way_back: WayBack<'a>,
    plans: Vec<Plan>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(attempt: &'a Attempt, watch: Watch<'_>) -> Result<Self, Error> {
        let Evidence { map, base, .. } = &attempt.plan.evidence;
        let way_back = WayBack::new(map, &base.step, attempt.extra_steps, watch)?;
        Ok(Self {
            attempt,
            patterns: attempt.patterns(),
            way_back,
            plans: vec![attempt.plan.clone()],
        })
    }

    /// Tries the likeliest pattern that is left, in every combination of cases.
    pub(super) fn try_next_pattern(
        &mut self,
        run: &Run<'_>,
        found: &mut BTreeSet<Class>,
        watch: Watch<'_>,
    ) -> Result<(), Setback> {
        let Some(pattern) = self.patterns.next() else { return Ok(()) };
        let (attempt, survey) = (self.attempt, run.question.survey);
        let combinations = attempt.combinations as u64;
        for combination in 0..combinations {
            let watch = watch.part(combination as usize, combinations as usize);
            let plan = self.plan_for(survey, combination).ok_or(Setback::Crowded)?;
            let from_base = |clue: &Clue| Clue {
                step: &clue.step + self.patterns.shift(&pattern, clue)
                    - &attempt.plan.evidence.base.step,
                ..clue.clone()
            };
            let clues: Vec<Clue> =
                survey.clues(attempt.stretch.clone(), combination).map(from_base).collect();
            let accept = |base: BigUint, watch: Watch<'_>| self.fitting_starts(run, base, watch);
            found.append(&mut run.stages(&self.plans[plan].stages, &clues, &accept, watch)?);
            if found.len() > run.most {
                return Err(Setback::TooMany);
            }
        }
        Ok(())
    }

    /// The index of a plan that suits a combination's clues, which is made if there is none yet.
    fn plan_for(&mut self, survey: &Survey, combination: u64) -> Option<usize> {
        let Attempt { stretch, policy, per_state, .. } = self.attempt;
        let clues = || survey.clues(stretch.clone(), combination);
        let suits = |plan: &Plan| {
            let planned = &plan.evidence.clues;
            clues().count() == planned.len()
                && clues().zip(planned).all(|(clue, other)| clue.has_shape_of(other))
        };
        if let Some(index) = self.plans.iter().position(suits) {
            return Some(index);
        }
        let evidence = survey.evidence(stretch.clone(), combination);
        self.plans.truncate(MOST_PLANS);
        self.plans.push(Plan { stages: plan::plan(&evidence, *policy, *per_state)?, evidence });
        Some(self.plans.len() - 1)
    }

    /// The starts before a base state that give all the events.
    fn fitting_starts(
        &self,
        run: &Run<'_>,
        base: BigUint,
        watch: Watch<'_>,
    ) -> Result<Vec<Class>, Error> {
        let Question { stepper, events, .. } = run.question;
        let (mut fitting, mut player, mut wasted) = (Vec::new(), Player::default(), 0);
        for class in self.way_back.starts(base, watch)? {
            player.state.clone_from(&class.residue);
            match replay(stepper, events, &mut player, watch)? {
                None => fitting.push(class),
                Some(mismatch) => {
                    run.deepest.fetch_max(mismatch.index, Relaxed);
                    wasted += mismatch.index;
                }
            }
        }
        run.meter.charge(cost::POINT + self.attempt.per_state + wasted as f64 * cost::EVENT);
        Ok(fitting)
    }
}

impl Run<'_> {
    /// Runs stages in turn. `accept` gets what the last one finds.
    fn stages(
        &self,
        stages: &[Stage],
        clues: &[Clue],
        accept: &Accept<'_>,
        watch: Watch<'_>,
    ) -> Result<BTreeSet<Class>, Setback> {
        let (map, meter, total) =
            (&*self.question.survey.map, &self.meter, plan::total_cost(stages));
        let (last, earlier) = stages.split_last().expect("a plan has a stage");
        let (mut candidates, mut done) = (vec![BigUint::ZERO], 0.0);
        for stage in earlier {
            let keep = |residue, _: Watch<'_>| {
                Ok(vec![Class { residue, step: BigUint::from(1u8) << stage.to }])
            };
            let goal = Goal { accept: &keep, most: MOST_CANDIDATES, meter };
            let job = Job { map, stage, clues, candidates: &candidates, goal };
            candidates = match job.run(watch.between(done / total, (done + stage.cost) / total)) {
                Err(Setback::TooMany) => return Err(Setback::Crowded),
                found => found?.into_iter().map(|class| class.residue).collect(),
            };
            if candidates.is_empty() {
                return Ok(BTreeSet::new());
            }
            done += stage.cost;
        }
        let goal = Goal { accept, most: self.most, meter };
        Job { map, stage: last, clues, candidates: &candidates, goal }
            .run(watch.between(done / total, 1.0))
    }
}
