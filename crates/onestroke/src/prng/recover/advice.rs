//! A search's setback as a refusal that says what would help.

use alloc::format;
use alloc::string::String;

use super::evidence::Evidence;
use super::plan;
use super::search::Search;
use super::trial::{Verdict, trial};
use crate::Error;
use crate::error::out_of_range;
use crate::lattice;
use crate::prng::cost::MOST_WORK;
use crate::prng::fourier::Fourier;
use crate::prng::outcome::Setback;
use crate::prng::script::Event;
use crate::watch::Watch;

/// Advice aims to leave a wrong state a chance below 1 / 2^this.
const SPARE_BITS: f64 = 2.0;
/// If twice the state's bits and so many results more would not do, no number of them would.
const AMPLE_RESULTS: usize = 80;

const REPEATS: &str =
    "under this map the results largely repeat each other, so more of them may not help";

fn needed(about: &str, more: usize) -> String {
    format!(
        "{about} {more} more such {} needed",
        if more == 1 { "result is" } else { "results are" }
    )
}

impl Search<'_> {
    pub(in crate::prng) fn explain(
        &self,
        setback: Setback,
        most: usize,
        watch: Watch<'_>,
    ) -> Error {
        let left = self.summary.left();
        let (what, was_unforeseen) = match setback {
            Setback::Failed(error) => return error,
            Setback::Missed(why) => return Error::OutOfRange(why),
            Setback::ExpectsTooMany => {
                (format!("about 2^{left:.0} states fit, more than the limit of {most}"), false)
            }
            Setback::TooMany => (format!("more than {most} states fit"), left < -SPARE_BITS),
            Setback::Beyond => ("this search is beyond the limit on work".into(), false),
            Setback::Crowded => {
                ("this search was given up, since it took far more than its estimate".into(), true)
            }
        };
        match self.advice(was_unforeseen, watch) {
            Ok(advice) => out_of_range!("{what}; {advice}"),
            Err(error) => error,
        }
    }

    /// How many more results would leave one state, within the limit on work.
    fn advice(&self, was_unforeseen: bool, watch: Watch<'_>) -> Result<String, Error> {
        let summary = &self.summary;
        // If clues of these shapes do for a planted state, the fault is in these very values.
        if was_unforeseen && trial(summary, self.policy, watch)? != Verdict::Failed {
            return Ok(REPEATS.into());
        }
        let by_fourier =
            self.fourier.as_ref().filter(|_| !was_unforeseen).and_then(Fourier::more_needed);
        let ample = AMPLE_RESULTS
            + (2.0 * summary.size(summary.width()) / self.bits_each().max(1.0)) as usize;
        let would_do = |&more: &usize| self.would_do(&summary.with_more(more));
        let counts = core::iter::successors(Some(1), |more| Some(more + 1 + more / 8));
        let Some(least) = would_do(&ample)
            .then(|| counts.take_while(|&more| more < 2 * ample).find(would_do))
            .flatten()
        else {
            return Ok(by_fourier.map_or_else(
                || format!("more such results would not do, since {}", self.obstacle()),
                |more| needed("about", more),
            ));
        };
        if let Some(more) = by_fourier.filter(|&more| more < least) {
            return Ok(needed("about", more));
        }
        let doubled =
            core::iter::successors(Some(least), |more| Some(2 * more + summary.results / 4));
        for more in doubled.take_while(|&more| more < 2 * ample) {
            let about = match trial(&summary.with_more(more), self.policy, watch)? {
                Verdict::Passed => "about",
                Verdict::Untried => "at least",
                Verdict::Failed => continue,
            };
            return Ok(needed(about, more));
        }
        Ok(REPEATS.into())
    }

    fn bits_each(&self) -> f64 {
        self.summary.bits() / self.summary.results as f64
    }

    /// By the cost model alone.
    fn would_do(&self, evidence: &Evidence) -> bool {
        let can_plan = || {
            let is_varied = self.exact_cost() > MOST_WORK
                && self.summary.left() < -SPARE_BITS
                && self.has_varied_steps();
            !is_varied
                && !self.is_dead_end
                && plan::plan(evidence, self.policy, 0.0)
                    .is_some_and(|stages| plan::total_cost(&stages) < MOST_WORK)
        };
        evidence.left() < -SPARE_BITS && (self.sweep_cost() < MOST_WORK || can_plan())
    }

    /// Whether its results have several cases, or its calls often draw again.
    fn has_varied_steps(&self) -> bool {
        let often =
            |call: &crate::call::Call| call.redraw_points().any(|point| point.chance > 0.01);
        self.survey.observations.iter().any(|observation| observation.cases.len() > 1)
            || self.events.iter().take(self.summary.results).filter_map(Event::call).any(often)
    }

    /// Why no number of these results is enough.
    fn obstacle(&self) -> String {
        let (map, width) = (&self.summary.map, self.summary.width());
        if self.summary.clues.is_empty() {
            "this call can only be scanned for; a range of seeds (--seeds) would allow that".into()
        } else if self.is_dead_end {
            "at this modulus no short cut is known for taking a nonlinear map's steps back".into()
        } else if width > lattice::MAX_BITS {
            format!("a lattice takes states of up to {} bits", lattice::MAX_BITS)
        } else if map.degree() > 1 && !map.modulus().is_binary() {
            "at this modulus a nonlinear map can only be scanned".into()
        } else if self.has_varied_steps() {
            "each has several explanations, and all their combinations would have to be tried"
                .into()
        } else {
            format!(
                "each shows only about {:.1} bits of {width}; a range of seeds (--seeds) would help",
                self.bits_each()
            )
        }
    }
}
