//! A recovery from its estimate to its answer: which method goes first, and which comes next.

use alloc::vec::Vec;

use super::attempt::Question;
use super::evidence::Evidence;
use super::plan::Policy;
use super::schedule::Schedule;
use super::survey::Survey;
use crate::Error;
use crate::call::Stepper;
use crate::error::out_of_range;
use crate::map::Class;
use crate::prng::clue::Clue;
use crate::prng::cost::{self, BRIEF, QUICK, TASK};
use crate::prng::fourier::Fourier;
use crate::prng::outcome::{Found, Limits, Setback};
use crate::prng::script::Event;
use crate::prng::sweep::{Starts, Sweep};
use crate::watch::Watch;

/// A search that expects 2^this times as many states as it may keep is not begun.
const EXCESS_BITS: f64 = 3.0;
/// An exact search proves more, so Fourier's method goes first only if it is this many times faster.
const FOURIER_LEAD: f64 = 4.0;

pub(in crate::prng) struct Search<'a> {
    stepper: &'a Stepper,
    pub(super) events: &'a [Event],
    pub(in crate::prng) survey: Survey,
    pub(in crate::prng) summary: Evidence,
    pub(super) policy: Policy,
    schedule: Option<Schedule>,
    /// It is planned only where no exact search is quick.
    pub(super) fourier: Option<Fourier<'a>>,
    /// Whether a plan could only say no, since its base states cannot be taken back to the start.
    pub(super) is_dead_end: bool,
}

impl<'a> Search<'a> {
    pub(in crate::prng) fn new(
        stepper: &'a Stepper,
        events: &'a [Event],
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        Self::with(stepper, events, &[], Policy::ANY, watch)
    }

    /// The same where the start is in one of the cases of `prior`. The answer may have others too.
    pub(in crate::prng) fn with(
        stepper: &'a Stepper,
        events: &'a [Event],
        prior: &[Vec<Clue>],
        policy: Policy,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if events.iter().all(|event| event.seen().is_none()) {
            return Err(out_of_range!("no result was given; more are needed"));
        }
        let survey = Survey::new(&stepper.map, events, prior, watch)?;
        let summary = survey.summary();
        let is_dead_end = cost::way_back(&*survey.map, &summary.base.step, watch)?.is_none();
        let mut search = Self {
            stepper,
            events,
            summary,
            survey,
            policy,
            schedule: None,
            fourier: None,
            is_dead_end,
        };
        search.schedule = search.schedule_by(policy, watch)?;
        if policy.fourier && search.exact_cost() > QUICK {
            search.fourier = Fourier::new(stepper, events, &search.survey, watch)?;
        }
        Ok(search)
    }

    fn question(&self) -> Question<'_> {
        Question { stepper: self.stepper, events: self.events, survey: &self.survey }
    }

    fn schedule_by(&self, policy: Policy, watch: Watch<'_>) -> Result<Option<Schedule>, Error> {
        match self.survey.impossible {
            Some(_) => Ok(None),
            None => Schedule::new(self.question(), self.summary.left(), policy, watch),
        }
    }

    fn planned_cost(&self) -> f64 {
        let cost = self.schedule.as_ref().map(|schedule| schedule.cost);
        cost.filter(|&cost| !self.is_dead_end || cost <= QUICK).unwrap_or(f64::INFINITY)
    }

    pub(in crate::prng) fn sweep(&self) -> Sweep<'_> {
        Sweep::new(self.stepper, &self.survey.map, self.events)
    }

    pub(super) fn sweep_cost(&self) -> f64 {
        match Starts::all(&self.survey.modulus) {
            Some(starts) if self.policy.sweep => self.sweep().cost(&starts),
            _ => f64::INFINITY,
        }
    }

    /// Whether a sweep is the cheaper. A plan of one task is not worth pricing a sweep against.
    fn prefers_sweep(&self) -> bool {
        self.planned_cost() > TASK && self.sweep_cost() < self.planned_cost()
    }

    /// The estimated nanoseconds on one core.
    pub(in crate::prng) fn cost(&self) -> f64 {
        self.leading_fourier().map_or_else(|| self.exact_cost(), Fourier::cost)
    }

    fn leading_fourier(&self) -> Option<&Fourier<'a>> {
        self.fourier.as_ref().filter(|fourier| FOURIER_LEAD * fourier.cost() < self.exact_cost())
    }

    pub(super) fn exact_cost(&self) -> f64 {
        match self.survey.impossible {
            Some(_) => 0.0,
            None if self.prefers_sweep() => self.sweep_cost(),
            None => self.planned_cost(),
        }
    }

    pub(in crate::prng) fn run(&self, limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        let Some(fourier) = self.leading_fourier().filter(|fourier| fourier.cost() <= limits.work)
        else {
            return self.run_exact(limits, watch);
        };
        match fourier.run(limits, watch) {
            Err(Setback::Missed(_) | Setback::Crowded) if self.exact_cost() <= limits.work => {
                self.run_exact(limits, watch)
            }
            outcome => outcome,
        }
    }

    fn run_exact(&self, limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        if let Some(event) = self.survey.impossible {
            return Ok(Found { deepest: event, ..Found::default() });
        }
        let cost = self.exact_cost();
        if self.summary.left() > libm::log2(limits.most as f64) + EXCESS_BITS && cost > BRIEF {
            return Err(Setback::ExpectsTooMany);
        }
        match &self.schedule {
            _ if cost > limits.work => Err(Setback::Beyond),
            Some(schedule) if !self.prefers_sweep() => {
                match schedule.run(self.question(), limits, watch) {
                    Err(Setback::Crowded) => self.run_fallbacks(limits, watch),
                    Err(Setback::Failed(Error::OutOfRange(_)))
                        if self.sweep_cost() <= limits.work =>
                    {
                        self.run_sweep(limits, watch)
                    }
                    outcome => outcome,
                }
            }
            _ => self.run_sweep(limits, watch),
        }
    }

    /// The other plans in turn, until one is not crowded, or a sweep is cheaper.
    fn run_fallbacks(&self, limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        let sweep_cost = self.sweep_cost();
        for policy in self.policy.fallbacks() {
            let schedule = self
                .schedule_by(policy, watch)?
                .filter(|schedule| schedule.cost <= limits.work.min(sweep_cost));
            match schedule.map(|schedule| schedule.run(self.question(), limits, watch)) {
                None | Some(Err(Setback::Crowded)) => {}
                Some(outcome) => return outcome,
            }
        }
        if sweep_cost <= limits.work {
            self.run_sweep(limits, watch)
        } else {
            Err(Setback::Crowded)
        }
    }

    fn run_sweep(&self, limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        let (modulus, sweep) = (&self.survey.modulus, self.sweep());
        let starts = Starts::all(modulus).ok_or(Setback::Beyond)?;
        let swept = sweep.run(&starts, limits.most, watch)?;
        let classes = swept
            .indices
            .into_iter()
            .map(|state| Class { residue: state.into(), step: modulus.clone() });
        Ok(Found {
            classes: classes.collect(),
            reach: sweep.reach(),
            deepest: swept.deepest,
            note: None,
        })
    }
}
