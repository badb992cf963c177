//! Fourier's method as a search: whether it applies, its rounds, and the replay of what they find.

use alloc::format;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::climb::climb;
use super::estimates::estimates;
use super::plan::Round;
use super::signal::{Estimate, MOST_CELLS, Outline, Signal};
use crate::Error;
use crate::call::{Player, Stepper};
use crate::map::ring::low_word;
use crate::map::{Class, Modulus};
use crate::prng::cost::{MOST_WORK, RELIABLE};
use crate::prng::outcome::{DECISIVE_BITS, Found, Limits, Setback};
use crate::prng::recover::Survey;
use crate::prng::script::{Event, replay};
use crate::watch::Watch;
use crate::word::Arithmetic;

/// It takes the results to have come with no redraw, so the chance of one must be below this.
const REDRAW_CHANCE: f64 = 1e-3;
/// Top bits that no frequency speaks of are all tried.
const MOST_UNSEEN_BITS: u32 = 12;
const ROUNDS: u32 = 4;
/// It takes on results only if so many rounds are `RELIABLE`, and their estimates' squares sum to so
/// much for each bit of a state. Near ln 2 a bit, the truth stops standing out from the other states.
const PROMISED_ROUNDS: usize = 3;
const LEAST_ENERGY: f64 = 0.66;

pub(in crate::prng) struct Fourier<'a> {
    stepper: &'a Stepper,
    events: &'a [Event],
    /// The low bits of a state that the results depend on.
    width: u32,
    signal: Signal,
    /// The results that were read, and the bits that they show.
    results: usize,
    bits: f64,
    /// With none, the results are too few.
    rounds: Vec<Round>,
}

/// The rounds that are within the limit on work, if they are enough to rely on.
fn rounds(outline: Outline) -> Vec<Round> {
    if outline.strength * (outline.cells as f64) < LEAST_ENERGY * f64::from(outline.width) {
        return Vec::new();
    }
    let mut cost = 0.0;
    let is_affordable = |round: &Round| {
        cost += round.cost;
        cost <= MOST_WORK
    };
    let rounds: Vec<Round> =
        (0..ROUNDS).map_while(|number| outline.round(number)).take_while(is_affordable).collect();
    let promised = rounds
        .get(..PROMISED_ROUNDS)
        .map(|first| first.iter().map(|round| round.cost).sum::<f64>());
    if promised.is_some_and(|cost| cost <= RELIABLE) { rounds } else { Vec::new() }
}

fn redraw_chance(events: &[Event]) -> f64 {
    events
        .iter()
        .filter_map(Event::call)
        .flat_map(|call| call.redraw_points())
        .map(|point| point.chance)
        .sum()
}

/// What the survey's clues say of whole states, up to `MOST_CELLS` estimates.
fn first_estimates(survey: &Survey, multiplier: u64, increment: u64) -> Vec<Estimate> {
    let mut all = Vec::new();
    for clue in survey.sure_clues().filter(|clue| clue.outer == survey.modulus) {
        all.extend(estimates(clue, multiplier, increment));
        if all.len() >= MOST_CELLS {
            break;
        }
    }
    all.truncate(MOST_CELLS);
    all
}

impl<'a> Fourier<'a> {
    /// `None` if it does not suit this map or these calls. `first` is the survey of the first results.
    pub(in crate::prng) fn new(
        stepper: &'a Stepper,
        events: &'a [Event],
        first: &Survey,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let (&Modulus::Width(width @ ..=u64::BITS), [increment, multiplier]) =
            (first.map.modulus(), &first.map.terms()[..])
        else {
            return Ok(None);
        };
        if !first.map.is_permutation() || redraw_chance(&events[..first.reach()]) > REDRAW_CHANCE {
            return Ok(None);
        }
        let calm = (0..)
            .map(|halvings| events.len() >> halvings)
            .find(|&count| redraw_chance(&events[..count]) <= REDRAW_CHANCE);
        let survey =
            Survey::longest(&stepper.map, events, calm.unwrap_or(0).max(first.reach()), watch)?;
        let (multiplier, increment) = (low_word(multiplier), low_word(increment));
        let estimates = first_estimates(&survey, multiplier, increment);
        let Some(signal) = Signal::new(&estimates, multiplier)
            .filter(|signal| signal.width + MOST_UNSEEN_BITS >= width)
        else {
            return Ok(None);
        };
        let summary = survey.summary();
        let (results, bits) = (summary.results, f64::from(width) - summary.left());
        let mut fourier =
            Self { stepper, events, width, signal, results, bits, rounds: Vec::new() };
        fourier.rounds = fourier.rounds_with(results);
        Ok(Some(fourier))
    }

    /// The rounds for this many results like those that were given.
    fn rounds_with(&self, results: usize) -> Vec<Round> {
        let (outline, share) = (self.signal.outline(), results as f64 / self.results as f64);
        if self.bits * share < f64::from(self.width) + DECISIVE_BITS {
            return Vec::new();
        }
        let cells = ((outline.cells as f64 * share) as usize).min(MOST_CELLS);
        let columns = if self.signal.rows() == 1 { cells } else { outline.columns };
        rounds(Outline { cells, columns, ..outline })
    }

    /// The estimated nanoseconds if a state fits, or infinity if the results are too few.
    pub(in crate::prng) fn cost(&self) -> f64 {
        self.rounds.first().map_or(f64::INFINITY, |round| round.cost)
    }

    /// How many more results like these would let it run.
    pub(in crate::prng) fn more_needed(&self) -> Option<usize> {
        let counts =
            core::iter::successors(Some(self.results + 1), |count| Some(count + 1 + count / 64));
        let enough = counts
            .take_while(|&count| count <= Survey::MOST_READ)
            .find(|&count| !self.rounds_with(count).is_empty());
        enough.map(|count| count - self.results)
    }

    pub(in crate::prng) fn run(&self, limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        let (mut states, mut spent, mut done) = (Vec::new(), 0.0, 0.0);
        for round in &self.rounds {
            spent += round.cost;
            let mut accept = |low_bits| {
                states = self.fitting(low_bits, watch)?;
                Ok(!states.is_empty())
            };
            // Most searches end in the first round, so each has half of what is left of the bar.
            let end = f64::midpoint(done, 1.0);
            if spent > limits.work
                || climb(&self.signal, round, &mut accept, watch.between(done, end))?
            {
                break;
            }
            done = end;
        }
        self.answer(&states, limits, watch)
    }

    fn fits(&self, state: u64, watch: Watch<'_>) -> Result<bool, Error> {
        let mut player = Player::at(state.low_bits(self.width).into());
        Ok(replay(self.stepper, self.events, &mut player, watch.standing())?.is_none())
    }

    /// The states with these bits of the signal that give all the results.
    fn fitting(&self, low_bits: u64, watch: Watch<'_>) -> Result<Vec<u64>, Error> {
        let mut states = Vec::new();
        for top in 0..1u64 << (self.width - self.signal.width) {
            let state = low_bits | top.unbounded_shl(self.signal.width);
            states.extend(self.fits(state, watch)?.then_some(state));
        }
        Ok(states)
    }

    /// Whether a state that is a power of two away fits too, as happens under a poor multiplier.
    fn has_twin(&self, state: u64, watch: Watch<'_>) -> Result<bool, Error> {
        for gap in
            (0..self.signal.width).flat_map(|bit| [1u64 << bit, (1u64 << bit).wrapping_neg()])
        {
            if self.fits(state.wrapping_add(gap), watch)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn answer(&self, states: &[u64], limits: Limits, watch: Watch<'_>) -> Result<Found, Setback> {
        let Some(&state) = states.first() else {
            return Err(Setback::Missed(
                "no state was found, but with so few bits in each result none can be ruled out; check the values and the call, or give more results".into(),
            ));
        };
        if self.has_twin(state, watch)? {
            return Err(Setback::Crowded);
        }
        if states.len() > limits.most {
            return Err(Setback::TooMany);
        }
        let step = BigUint::from(1u8) << self.width;
        let note = format!(
            "other states were not ruled out; by chance, one would fit these results less than once in 2^{:.0} times",
            libm::floor(self.bits - f64::from(self.width))
        );
        let classes =
            states.iter().map(|&state| Class { residue: state.into(), step: step.clone() });
        Ok(Found { classes: classes.collect(), note: Some(note), ..Found::default() })
    }
}
