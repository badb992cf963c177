//! The results of a script as clues, case by case, for as far as they are of use.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::evidence::{Base, Evidence};
use crate::Error;
use crate::call::{Call, log2};
use crate::map::{Modulus, Shared};
use crate::modular;
use crate::prng::clue::{Clue, clues_of};
use crate::prng::script::{Event, Wanted};
use crate::watch::Watch;

/// A poor generator's results repeat each other, so this many are read however much they show.
const LEAST_READ: usize = 48;
/// No search can try over 2^this combinations of cases, so results after that give no clues.
const MOST_CASE_BITS: f64 = 36.0;

/// One result, or what is known of the start.
pub(in crate::prng) struct Observation {
    pub(super) event: usize,
    /// The clues of at least one of these hold. There is always one, which may be empty.
    pub(in crate::prng) cases: Vec<Vec<Clue>>,
    /// What it shows, if it gives no clue.
    loose_bits: f64,
}

pub(in crate::prng) struct Survey {
    /// The map on only those low bits that some result depends on.
    pub(in crate::prng) map: Shared,
    pub(in crate::prng) modulus: BigUint,
    pub(in crate::prng) observations: Vec<Observation>,
    /// An event whose result no state gives.
    pub(in crate::prng) impossible: Option<usize>,
    /// Under a map that does not permute, the first state that a result depends on. The way back from
    /// a base gives whole classes, so no result may tell their members apart.
    latest_base: Option<Base>,
}

/// The same polynomial mod a divisor of its modulus.
pub(in crate::prng) fn narrowed(
    f: &Shared,
    divisor: &BigUint,
    watch: Watch<'_>,
) -> Result<Shared, Error> {
    let modulus = Modulus::of(divisor.clone());
    if modulus == *f.modulus() {
        return Ok(f.clone());
    }
    let terms: Vec<BigInt> = f.terms().into_iter().map(Into::into).collect();
    modular::new(&modulus, &terms, watch)
}

/// The low bits of a state that the events depend on, if not all do.
fn bits_used(events: &[Event]) -> Option<u64> {
    // Where a call's steps vary, its result matters even if it was not seen.
    let matters = |event: &&Event| {
        event.seen().is_some()
            || event.call().is_some_and(|call| call.may_redraw || call.may_skip_draws)
    };
    let mut calls = events.iter().filter(matters).filter_map(Event::call);
    calls.try_fold(1, |most, call| Some(call.bits_used?.max(most)))
}

impl Observation {
    fn has_clues(&self) -> bool {
        !self.cases[0].is_empty()
    }

    fn case_bits(&self) -> f64 {
        libm::log2(self.cases.len() as f64)
    }
}

impl Survey {
    /// Later results are only replayed, so a million cost little more than reading them.
    pub(in crate::prng) const MOST_READ: usize = 4096;

    /// Reads as many results as a lattice can use. The start is in one of the cases of `prior`.
    pub(in crate::prng) fn new(
        f: &Shared,
        events: &[Event],
        prior: &[Vec<Clue>],
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let mut survey = Self::empty(f, events, watch)?;
        let cases = survey.narrow(prior.to_vec());
        if !cases.is_empty() && !cases[0].is_empty() {
            survey.observations.push(Observation { event: 0, cases, loose_bits: 0.0 });
        }
        // Three times the state's bits leave a choice of rows. A nonlinear map has more unknowns.
        let size = log2(&survey.modulus);
        let enough = 64.0 + size * if survey.map.degree() <= 1 { 3.0 } else { 3.0 + size / 4.0 };
        survey.read(f, events, enough, watch)?;
        Ok(survey)
    }

    /// Reads as many results as it may, among the first `count` events.
    pub(in crate::prng) fn longest(
        f: &Shared,
        events: &[Event],
        count: usize,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let mut survey = Self::empty(f, events, watch)?;
        survey.read(f, &events[..count], f64::INFINITY, watch)?;
        Ok(survey)
    }

    /// The number of events up to the last that it read.
    pub(in crate::prng) fn reach(&self) -> usize {
        self.observations.last().map_or(0, |last| last.event + 1)
    }

    fn empty(f: &Shared, events: &[Event], watch: Watch<'_>) -> Result<Self, Error> {
        let mut modulus = f.modulus().value();
        if let (&Modulus::Width(width), Some(bits)) = (f.modulus(), bits_used(events)) {
            modulus >>= u64::from(width).saturating_sub(bits);
        }
        Ok(Self {
            map: narrowed(f, &modulus, watch)?,
            modulus,
            observations: Vec::new(),
            impossible: None,
            latest_base: None,
        })
    }

    /// Adds results until they show `enough` bits of the whole state.
    fn read(
        &mut self,
        f: &Shared,
        events: &[Event],
        enough: f64,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (whole, mut step) = (f.modulus().value(), BigUint::ZERO);
        let (mut top_bits, mut case_bits, mut is_placed) = (0.0, 0.0, true);
        for (index, event) in events.iter().enumerate() {
            let count = self.observations.len();
            if count == Self::MOST_READ || top_bits > enough && count >= LEAST_READ {
                break;
            }
            if let Some((call, wanted)) = event.seen() {
                watch.standing().tick(0, 1)?;
                if self.latest_base.is_none() && !self.map.is_permutation() {
                    let draw = u8::from(!call.shows_its_start());
                    self.latest_base = Some(Base { event: index, draw, step: &step + draw });
                }
                let is_traced = is_placed && case_bits < MOST_CASE_BITS;
                let cases =
                    if is_traced { clues_of(call, wanted, &whole) } else { vec![Vec::new()] };
                if cases.is_empty() {
                    self.impossible = Some(index);
                    break;
                }
                let observation = self.observation(cases, index, &step, (call, wanted));
                let on_top = observation.cases[0].iter().filter(|clue| clue.outer == self.modulus);
                top_bits += on_top.map(|clue| clue.bits).sum::<f64>() + observation.loose_bits;
                case_bits += observation.case_bits();
                self.observations.push(observation);
            }
            // After a draw that may not happen, no later state has a known step.
            is_placed &= event.call().is_none_or(|call| !call.may_skip_draws);
            step += event.steps();
        }
        Ok(())
    }

    fn observation(
        &self,
        cases: Vec<Vec<Clue>>,
        event: usize,
        start: &BigUint,
        (call, wanted): (&Call, &Wanted),
    ) -> Observation {
        let mut cases = self.narrow(cases);
        for clue in cases.iter_mut().flatten() {
            clue.step += start;
            clue.event = event;
        }
        let loose_bits = if cases[0].is_empty() { wanted.bits_shown(call) } else { 0.0 };
        Observation { event, cases, loose_bits }
    }

    /// Cases as they apply to the bits that matter. If one of them says nothing, so do all.
    fn narrow(&self, mut cases: Vec<Vec<Clue>>) -> Vec<Vec<Clue>> {
        for clues in &mut cases {
            let narrowed =
                core::mem::take(clues).into_iter().filter_map(|clue| clue.modulo(&self.modulus));
            *clues = narrowed.filter(|clue| clue.bits > 0.0).collect();
        }
        if cases.iter().any(Vec::is_empty) { vec![Vec::new()] } else { cases }
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.observations.len()
    }

    /// The ways to choose a case for each observation of a stretch.
    pub(super) fn combinations(&self, stretch: Range<usize>) -> f64 {
        self.observations[stretch]
            .iter()
            .map(|observation| observation.cases.len() as f64)
            .product()
    }

    /// The clues of a stretch, in one combination of its cases. The first is 0.
    pub(super) fn clues(
        &self,
        stretch: Range<usize>,
        mut combination: u64,
    ) -> impl Iterator<Item = &Clue> {
        self.observations[stretch].iter().flat_map(move |Observation { cases, .. }| {
            let case = combination % cases.len() as u64;
            combination /= cases.len() as u64;
            &cases[case as usize]
        })
    }

    pub(super) fn evidence(&self, stretch: Range<usize>, combination: u64) -> Evidence {
        let observations = &self.observations[stretch.clone()];
        let first_clues = observations
            .iter()
            .find(|observation| observation.has_clues())
            .into_iter()
            .flat_map(|first| &first.cases);
        let bases = first_clues.map(|clues| Base {
            event: clues[0].event,
            draw: clues[0].draw,
            step: clues[0].step.clone(),
        });
        Evidence {
            map: self.map.clone(),
            modulus: self.modulus.clone(),
            clues: self.clues(stretch, combination).cloned().collect(),
            base: bases.chain(self.latest_base.clone()).min().unwrap_or_default(),
            loose_bits: observations
                .iter()
                .map(|observation| observation.loose_bits - observation.case_bits())
                .sum(),
            results: observations.len(),
        }
    }

    /// The clues that hold in every case.
    pub(in crate::prng) fn sure_clues(&self) -> impl Iterator<Item = &Clue> {
        self.observations
            .iter()
            .filter(|observation| observation.cases.len() == 1)
            .flat_map(|observation| &observation.cases[0])
    }

    /// All that was read, with the first case of each result standing for the others.
    pub(in crate::prng) fn summary(&self) -> Evidence {
        self.evidence(self.all(), 0)
    }
}
