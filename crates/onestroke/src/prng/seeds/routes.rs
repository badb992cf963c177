//! The ways from results to the seeds of a range. The cheapest is taken.
//!
//! | Route | Suits |
//! | --- | --- |
//! | Windows: the range is one more clue | Few results, and few numbers of steps |
//! | Back: recover the states, then walk back to a seed's | Enough results, and many seeds |
//! | Distances: recover the states, then measure from each seed | Enough results, and few seeds |
//! | Sweep: try each seed and number of steps | Any call |

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::line::Line;
use super::question::{Question, Refusal, Seeded};
use crate::Error;
use crate::call::Interval;
use crate::map::Class;
use crate::prng::cost::{self, BRIEF, MOST_WORK};
use crate::prng::outcome::{Limits, Setback};
use crate::prng::recover::plan::Policy;
use crate::prng::recover::{Search, narrowed};
use crate::prng::script::Event;
use crate::prng::sweep::{Starts, StateAt, Sweep};
use crate::prng::visits::Visitor;
use crate::watch::Watch;

/// The states that a recovery with no help from the seeds may hand over, in bits.
const RECOVERED_BITS: u32 = 19;
/// Windows hold up to four times the states of their seeds, and chance may double what fits.
const WINDOW_EXCESS: usize = 8;
/// For a sweep, the runs hold at most a 2^(this − 2)-th more than the seeds' states.
const SWEEP_FINENESS: u64 = 7;
/// A question that expects 2^this times as many answers as it may keep is refused unasked.
const EXCESS_BITS: f64 = 3.0;

#[derive(Default)]
pub(in crate::prng) struct Answers {
    /// All of them, or at least the first `most` + 1.
    pub(in crate::prng) seeded: BTreeSet<Seeded>,
    /// What was not ruled out.
    pub(in crate::prng) note: Option<String>,
}

#[derive(Clone, Copy)]
enum Route {
    Windows,
    Back,
    Distances,
    Sweep,
}

struct Solver<'a> {
    question: &'a Question<'a>,
    /// For the states from which the first call could have started, whatever the seed.
    search: Search<'a>,
    /// The events after the least number of steps.
    from_seeding: Vec<Event>,
}

pub(in crate::prng) fn solve(
    question: &Question<'_>,
    watch: Watch<'_>,
) -> Result<Answers, Refusal> {
    let search = Search::new(question.stepper, question.events, watch)?;
    let first = Event::Skip(question.skips.low.magnitude().clone().into());
    let solver = Solver {
        question,
        search,
        from_seeding: [first].into_iter().chain(question.events.iter().cloned()).collect(),
    };
    if solver.search.survey.impossible.is_some() {
        return Ok(Answers::default());
    }
    let mut routes = [Route::Windows, Route::Back, Route::Distances, Route::Sweep]
        .map(|route| (route, solver.cost(route, watch)));
    routes.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    solver.check_count(routes[0].1)?;
    let most_bits = libm::log2(MOST_WORK / solver.sweep_cost_each());
    let mut outcome = Err(Refusal::Beyond { most_bits });
    for (route, _) in routes.into_iter().filter(|&(_, cost)| cost <= MOST_WORK) {
        outcome = solver.take(route, watch);
        if !matches!(
            outcome,
            Err(Refusal::Other(Setback::Crowded | Setback::Missed(_) | Setback::Beyond))
        ) {
            break;
        }
    }
    outcome
}

impl Solver<'_> {
    /// Refuses work that is expected to end in far too many answers.
    fn check_count(&self, cost: f64) -> Result<(), Refusal> {
        let (question, summary) = (self.question, &self.search.summary);
        let left = libm::log2(question.seed_count() * question.skip_count()) - summary.bits();
        if left > libm::log2(question.most as f64) + EXCESS_BITS && cost > BRIEF {
            let more = libm::ceil(left / summary.bits() * summary.results as f64);
            return Err(Refusal::TooMany {
                more_results: more.is_finite().then_some(more as usize),
            });
        }
        Ok(())
    }

    /// The estimated nanoseconds, or infinity if the route is closed.
    fn cost(&self, route: Route, watch: Watch<'_>) -> f64 {
        let (question, search, map) = (self.question, &self.search, &*self.question.stepper.map);
        let recovered = |each: f64| match search.summary.left() {
            left if left < f64::from(RECOVERED_BITS - 1) => {
                search.cost() + (1.0 + libm::exp2(left)) * each
            }
            _ => f64::INFINITY,
        };
        let can_go_back = question.skips.high.bits() == 0 || map.is_permutation();
        let listing = question.rule.listing_cost(&search.survey.modulus).filter(|_| can_go_back);
        let jump = cost::jump(map, question.skips.high.magnitude());
        match route {
            Route::Windows => {
                self.within_windows(&self.from_seeding, watch).map_or(f64::INFINITY, |search| {
                    (search.cost() + cost::PLANNING) * question.skip_count()
                })
            }
            Route::Back => listing
                .map_or(f64::INFINITY, |each| recovered(question.skip_count() * (each + jump))),
            Route::Distances => {
                recovered(question.seed_count() * (cost::SEEDS_OF_STATE + 2.0 * cost::DISTANCE))
            }
            Route::Sweep => question.seed_count() * question.skip_count() * self.sweep_cost_each(),
        }
    }

    fn take(&self, route: Route, watch: Watch<'_>) -> Result<Answers, Refusal> {
        let mut answers = Answers::default();
        match route {
            Route::Windows => self.by_windows(&mut answers, watch)?,
            Route::Sweep => self.by_sweep(&mut answers, watch)?,
            Route::Back | Route::Distances => {
                let found = self.search.run(Limits::of(1 << RECOVERED_BITS), watch.part(0, 2));
                // That many states need not mean many seeds, so another route may still do.
                let found = found.map_err(|setback| {
                    if let Setback::TooMany = setback { Setback::Crowded } else { setback }
                })?;
                answers.note = found.note;
                match route {
                    Route::Back => {
                        self.walk_back(&found.classes, &mut answers, watch.part(1, 2))?
                    }
                    _ => self.measure(&found.classes, &mut answers, watch.part(1, 2))?,
                }
            }
        }
        Ok(answers)
    }

    fn add(&self, answers: &mut Answers, seed: BigInt, steps: BigUint) -> Result<(), Error> {
        let Some(state) = self.question.rule.try_state(&seed) else { return Ok(()) };
        let state =
            self.question.stepper.map.jump(&state.into(), &steps.clone().into(), Watch::SILENT)?;
        answers.seeded.insert(Seeded { seed, steps, state });
        if answers.seeded.len() > self.question.most + 1 {
            answers.seeded.pop_last();
        }
        Ok(())
    }

    /// Adds the seeds that give a state of a class.
    fn add_seeds_of(
        &self,
        answers: &mut Answers,
        states: &Class,
        steps: &BigUint,
    ) -> Result<(), Error> {
        let seeds =
            self.question.rule.seeds_in(states, &self.question.seeds, self.question.most + 1);
        seeds.into_iter().try_for_each(|seed| self.add(answers, seed, steps.clone()))
    }

    /// A search for the states after seeding that are in the seeds' windows.
    fn within_windows<'e>(&'e self, events: &'e [Event], watch: Watch<'_>) -> Option<Search<'e>> {
        let line = self.question.rule.line()?;
        let prior: Vec<_> =
            line.runs(&self.question.seeds, 0).iter().map(|run| line.clues(run)).collect();
        Search::with(self.question.stepper, events, &prior, Policy::PLANNED, watch).ok()
    }

    fn by_windows(&self, answers: &mut Answers, watch: Watch<'_>) -> Result<(), Refusal> {
        let mut events = self.from_seeding.clone();
        for (steps, watch) in each_in(&self.question.skips, watch) {
            events[0] = Event::Skip(steps.magnitude().clone().into());
            watch.tick(0, 1)?;
            let search = self.within_windows(&events, watch).ok_or(Setback::Crowded)?;
            for class in
                search.run(Limits::of(WINDOW_EXCESS * (self.question.most + 1)), watch)?.classes
            {
                self.add_seeds_of(answers, &class, steps.magnitude())?;
            }
        }
        Ok(())
    }

    fn walk_back(
        &self,
        classes: &[Class],
        answers: &mut Answers,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        for (index, Class { residue, step }) in classes.iter().enumerate() {
            let watch = watch.part(index, classes.len());
            let map = if step.bits() > 1 {
                Some(narrowed(&self.question.stepper.map, step, watch.standing())?)
            } else {
                None
            };
            for (steps, watch) in each_in(&self.question.skips, watch) {
                watch.tick(0, 1)?;
                let before = map
                    .as_ref()
                    .map(|map| map.jump(&residue.clone().into(), &-&steps, watch.standing()))
                    .transpose()?;
                self.add_seeds_of(
                    answers,
                    &Class { residue: before.unwrap_or_default(), step: step.clone() },
                    steps.magnitude(),
                )?;
            }
        }
        Ok(())
    }

    fn measure(
        &self,
        classes: &[Class],
        answers: &mut Answers,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let Question { stepper, rule, seeds, skips, most, .. } = self.question;
        for (seed, watch) in each_in(seeds, watch) {
            watch.tick(0, 1)?;
            let Some(start) = rule.try_state(&seed) else { continue };
            let mut visitor = Visitor::new(&stepper.map, &start);
            for class in classes {
                let first = visitor
                    .visits(class, watch.standing())?
                    .and_then(|visits| visits.from(skips.low.magnitude()));
                let all = core::iter::successors(first, |visits| visits.later())
                    .map(|visits| visits.first);
                for steps in all.take_while(|steps| steps <= skips.high.magnitude()).take(most + 1)
                {
                    self.add(answers, seed.clone(), steps)?;
                }
            }
        }
        Ok(())
    }

    /// The rule's line, if the states after seeding can be swept as progressions.
    fn progressions(&self) -> Option<&Line> {
        let is_word = self.question.stepper.map.modulus().width() <= 64;
        self.question.rule.line().filter(|_| is_word && self.question.skips.is_point())
    }

    fn sweep_from_seeding(&self) -> Sweep<'_> {
        Sweep::new(self.question.stepper, &self.search.survey.map, &self.from_seeding)
    }

    fn orbits<'s>(&self, state_at: &'s StateAt<'s>, count: u64) -> Starts<'s> {
        let Question { stepper, skips, .. } = self.question;
        let cost = cost::STATE_OF_SEED
            + if skips.high.bits() > 0 {
                cost::jump(&*stepper.map, skips.high.magnitude())
            } else {
                0.0
            };
        Starts::Orbits {
            state_at,
            len: u64::try_from(skips.count()).unwrap_or(u64::MAX),
            count,
            cost,
        }
    }

    /// The nanoseconds to sweep one pair of a seed and a number of steps.
    fn sweep_cost_each(&self) -> f64 {
        match self.progressions().and(Starts::all(&1u8.into())) {
            Some(one) => self.sweep_from_seeding().cost(&one),
            None => self.search.sweep().cost(&self.orbits(&|_| Ok(None), 1)),
        }
    }

    fn by_sweep(&self, answers: &mut Answers, watch: Watch<'_>) -> Result<(), Refusal> {
        let Some(line) = self.progressions() else { return self.sweep_orbits(answers, watch) };
        let Question { stepper, seeds, skips, most, .. } = self.question;
        let (modulus, sweep, runs) = (
            stepper.map.modulus().value(),
            self.sweep_from_seeding(),
            line.runs(seeds, SWEEP_FINENESS),
        );
        for (index, run) in runs.iter().enumerate() {
            let starts = Starts::progression(
                &modulus,
                &line.state_at(run.low.magnitude()),
                &line.times,
                run.count().magnitude(),
            );
            let swept = sweep.run(
                &starts.ok_or(Setback::Beyond)?,
                WINDOW_EXCESS * (most + 1),
                watch.part(index, runs.len()),
            )?;
            for found in swept.indices {
                let state = Class {
                    residue: line.state_at(&(run.low.magnitude() + found)),
                    step: modulus.clone(),
                };
                self.add_seeds_of(answers, &state, skips.low.magnitude())?;
            }
        }
        Ok(())
    }

    /// Tries each number of steps from each seed in turn.
    fn sweep_orbits(&self, answers: &mut Answers, watch: Watch<'_>) -> Result<(), Refusal> {
        let Question { stepper, rule, seeds, skips, most, .. } = self.question;
        let count =
            Starts::counted((seeds.count() * skips.count()).magnitude()).ok_or(Setback::Beyond)?;
        let len = u64::try_from(skips.count()).unwrap_or(u64::MAX);
        let (seed_at, steps_at) =
            (|index: u64| &seeds.low + index / len, |index: u64| &skips.low + index % len);
        let state_at = |index: u64| match (rule.try_state(&seed_at(index)), steps_at(index)) {
            (Some(state), steps) if steps.bits() > 0 => {
                stepper.map.jump(&state.into(), &steps, Watch::SILENT).map(Some)
            }
            (state, _) => Ok(state),
        };
        for index in
            self.search.sweep().run(&self.orbits(&state_at, count), most + 1, watch)?.indices
        {
            self.add(answers, seed_at(index), steps_at(index).into_parts().1)?;
        }
        Ok(())
    }
}

/// Each number of an interval, with the watch for its share of the work.
fn each_in<'w>(
    interval: &Interval<BigInt>,
    watch: Watch<'w>,
) -> impl Iterator<Item = (BigInt, Watch<'w>)> {
    let count = usize::try_from(interval.count()).unwrap_or(usize::MAX);
    (0..count).map(move |index| (&interval.low + index, watch.part(index, count)))
}
