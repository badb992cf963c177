//! A recovery from its estimate to its answer, or to a refusal that says what would help.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::{BigInt, BigUint};

use super::evidence::Evidence;
use super::plan::{self, MOST_CANDIDATES, Method, Policy, Stage};
use super::redraws;
use super::stage::{Accept, Job, Setback};
use crate::Error;
use crate::error::out_of_range;
use crate::lattice;
use crate::map::Shared;
use crate::map::ring::{Big, Small};
use crate::prng::clue::Clue;
use crate::prng::script::{Event, replay};
use crate::watch::Watch;

/// The estimated nanoseconds of one core that a search may take: five minutes.
pub(crate) const MOST_WORK: f64 = 3e11;
/// A search this short is run even if too many states are expected, since a count is surer.
const BRIEF: f64 = 3e7;

/// States as a residue and a divisor of the modulus.
type Class = [BigUint; 2];

pub(crate) struct Found {
    /// Disjoint, by ascending residue.
    pub(crate) classes: Vec<Class>,
    /// The last event that the search used, and the furthest at which a replay failed.
    pub(crate) reach: usize,
    pub(crate) deepest: usize,
}

pub(crate) struct Search<'a> {
    f: &'a Shared,
    events: &'a [Event],
    pub(crate) evidence: Evidence,
    policy: Policy,
    attempt: Option<Attempt>,
}

struct Attempt {
    stages: Vec<Stage>,
    patterns: Vec<Vec<usize>>,
    reach: usize,
}

impl Attempt {
    fn new(evidence: &Evidence, events: &[Event], policy: Policy) -> Option<Self> {
        let stages = plan::plan(evidence, policy)?;
        let rows = stages.iter().filter_map(|stage| match &stage.method {
            Method::Lattice(shape) => Some(&shape.rows),
            Method::Scan(_) => None,
        });
        let used = stages.iter().map(|stage| &stage.checks).chain(rows).flatten();
        let reach = used.map(|&index| evidence.clues[index].event).fold(evidence.base.0, Ord::max);
        let patterns = redraws::patterns(&events[..events.len().min(reach + 1)])?;
        Some(Self { stages, patterns, reach })
    }

    fn cost(&self) -> f64 {
        plan::cost(&self.stages) * self.patterns.len() as f64
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(f: &'a Shared, events: &'a [Event], watch: Watch<'_>) -> Result<Self, Error> {
        Self::with_policy(f, events, Policy::ANY, watch)
    }

    pub(in crate::prng) fn with_policy(
        f: &'a Shared,
        events: &'a [Event],
        policy: Policy,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if let Some((call, _)) =
            events.iter().filter_map(Event::seen).find(|(call, _)| call.is_scrambled())
        {
            return Err(out_of_range!(
                "{} scrambles the state with XOR, and recovery needs results that are shifts, \
                 masks, products or remainders of it",
                call.text
            ));
        }
        let evidence = Evidence::new(f, events, watch)?;
        if evidence.results == 0 {
            return Err(out_of_range!("no result was given; more are needed"));
        }
        let attempt = Attempt::new(&evidence, events, policy);
        Ok(Self { f, events, evidence, policy, attempt })
    }

    /// The estimated nanoseconds on one core.
    pub(crate) fn cost(&self) -> f64 {
        self.attempt.as_ref().map_or(f64::INFINITY, Attempt::cost)
    }

    /// Finds the classes, unless there are more than `most` or the work is beyond the limit.
    pub(crate) fn run(&self, most: usize, watch: Watch<'_>) -> Result<Found, Error> {
        let left = self.evidence.left();
        if left > libm::log2(most as f64) + 3.0 && self.cost() > BRIEF {
            let count = format!("about 2^{left:.0} states fit, more than the limit of {most}");
            return Err(out_of_range!("{count}; {}", self.advice()));
        }
        if self.cost() > MOST_WORK {
            return Err(out_of_range!(
                "this search is beyond the limit on work; {}",
                self.advice()
            ));
        }
        // Where the results repeat each other, more of them may do, or else a scan.
        let scan = Policy { quotients: false, pairs: false, ..self.policy };
        let others = [
            Policy { least_rows: 24, ..self.policy },
            Policy { least_rows: 48, ..self.policy },
            scan,
        ];
        let mut others = others
            .into_iter()
            .filter_map(|policy| Attempt::new(&self.evidence, self.events, policy));
        let mut result = self
            .attempt
            .as_ref()
            .map_or(Err(Setback::Crowded), |attempt| self.make(attempt, most, watch));
        while matches!(result, Err(Setback::Crowded))
            && let Some(attempt) = others.find(|attempt| attempt.cost() <= MOST_WORK)
        {
            result = self.make(&attempt, most, watch);
        }
        result.map_err(|setback| match setback {
            Setback::Failed(error) => error,
            Setback::TooMany => self.too_many(most),
            Setback::Crowded => out_of_range!(
                "under this map the results largely repeat each other, and leave too much to \
                 search; more results, or results further apart, are needed"
            ),
        })
    }

    pub(crate) fn too_many(&self, most: usize) -> Error {
        out_of_range!("more than {most} states fit; {}", self.advice())
    }

    /// About how many more results would leave one state, within the limit on work.
    fn advice(&self) -> String {
        let evidence = &self.evidence;
        let each = evidence.bits() / evidence.results as f64;
        let counts = core::iter::successors(Some(1), |more| Some(more + 1 + more / 8));
        let would_do = |&more: &usize| {
            let evidence = evidence.with_more(more);
            evidence.left() < -2.0
                && plan::plan(&evidence, self.policy)
                    .is_some_and(|stages| plan::cost(&stages) < MOST_WORK)
        };
        let (map, most) = (
            &evidence.map,
            80 + (2.0 * evidence.size(evidence.map.modulus().width()) / each.max(1.0)) as usize,
        );
        if would_do(&most)
            && let Some(more) = counts.take_while(|&more| more < 2 * most).find(would_do)
        {
            let results = if more == 1 { "result is" } else { "results are" };
            return format!("about {more} more such {results} needed");
        }
        let why = if evidence.clues.is_empty() {
            "this call can only be scanned for".into()
        } else if map.modulus().width() > lattice::MAX_BITS {
            format!("a lattice takes states of up to {} bits", lattice::MAX_BITS)
        } else if map.degree() > 1 && !map.modulus().is_binary() {
            "at this modulus a nonlinear map can only be scanned".into()
        } else {
            format!("each shows only about {each:.1} bits of {}", map.modulus().width())
        };
        format!("more such results would not do, since {why}")
    }

    fn make(&self, attempt: &Attempt, most: usize, watch: Watch<'_>) -> Result<Found, Setback> {
        let (mut classes, deepest) = (BTreeSet::new(), AtomicUsize::new(0));
        for (index, pattern) in attempt.patterns.iter().enumerate() {
            let watch = watch.part(index, attempt.patterns.len());
            let redraws = |event: usize| pattern.partition_point(|&again| again <= event);
            let base = &self.evidence.base.1 + redraws(self.evidence.base.0);
            let from_base = |clue: &Clue| Clue {
                step: &clue.step + redraws(clue.event) - &base,
                ..clue.clone()
            };
            let clues: Vec<Clue> = self.evidence.clues.iter().map(from_base).collect();
            let starts = self.starts(base.clone().into(), watch)?;
            let accept = |x: BigUint| -> Result<Vec<Class>, Error> {
                let mut fitting = Vec::new();
                for class in starts(x.into())? {
                    match replay(&**self.f, self.events, &class[0])? {
                        Ok(_) => fitting.push(class),
                        Err(index) => _ = deepest.fetch_max(index, Relaxed),
                    }
                }
                Ok(fitting)
            };

            let (last, earlier) = attempt.stages.split_last().expect("a plan has a stage");
            let mut candidates = vec![BigUint::ZERO];
            for stage in earlier {
                let keep = |x| Ok(vec![x]);
                let found = self.stage(stage, &clues, &candidates, (&keep, MOST_CANDIDATES), watch);
                let crowded = |setback| {
                    if let Setback::TooMany = setback { Setback::Crowded } else { setback }
                };
                candidates = found.map_err(crowded)?.into_iter().collect();
            }
            classes.extend(self.stage(last, &clues, &candidates, (&accept, most), watch)?);
            if classes.len() > most {
                return Err(Setback::TooMany);
            }
        }
        Ok(Found {
            classes: classes.into_iter().collect(),
            reach: attempt.reach,
            deepest: deepest.into_inner(),
        })
    }

    fn stage<T: Ord + Send>(
        &self,
        stage: &Stage,
        clues: &[Clue],
        candidates: &[BigUint],
        (accept, most): (&Accept<'_, T>, usize),
        watch: Watch<'_>,
    ) -> Result<BTreeSet<T>, Setback> {
        let map = &*self.evidence.map;
        let modulus = &self.evidence.modulus >> (map.modulus().width() - stage.to);
        let is_small = Small::fits(&modulus);
        let job = Job { map, stage, modulus, clues, candidates, accept, most };
        if is_small { job.run::<Small>(watch) } else { job.run::<Big>(watch) }
    }

    /// The way from a base state to the starts that lead there in this many steps.
    fn starts(
        &self,
        steps: BigInt,
        watch: Watch<'_>,
    ) -> Result<impl Fn(BigInt) -> Result<Vec<Class>, Error> + Sync, Error> {
        let (map, modulus) = (&self.evidence.map, &self.evidence.modulus);
        let power = match steps.bits() {
            1 => Some(map.clone()),
            _ if map.is_permutation() => None,
            _ => Some(map.power(&steps, watch)?),
        };
        Ok(move |x: BigInt| match &power {
            Some(power) => power.preimages(&x, Watch::SILENT),
            None => Ok(vec![[map.jump(&x, &-&steps, Watch::SILENT)?, modulus.clone()]]),
        })
    }
}
