//! A program that is known but for its state, which the search finds.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::Givens;
use super::Judgement;
use super::forecast::{Bracket, Explanation, Runner};
use super::sample::{PrintFormat, Sample};
use crate::Error;
use crate::call::{Player, Stepper, two_to};
use crate::map::{Modulus, Shared};
use crate::modular::{self, fit, fit_modulus};
use crate::presets::model::PLAIN;
use crate::prng::identify::with_question;
use crate::prng::methods::ALL;
use crate::prng::search::cost::GUESS_PLANNING;
use crate::prng::search::{Decline, Question, Stop, search};
use crate::prng::seen::program::Program;
use crate::prng::seen::{Reading, Script, Texts, replay};
use crate::prng::units::{Bits, Cost};
use crate::watch::Watch;

/// With less to spare than this, a state that fits is not even a reason to ask for more results.
const NOTABLE: Bits = Bits(4.0);
/// The whole states from which a map is fitted, and the further steps that it must decide.
const MOST_FITTED: usize = 64;
const DECIDED_STEPS: usize = 32;
const FITTED_DEGREES: [usize; 4] = [1, 2, 4, 8];
/// Where whole states leave their map open, about so many more decide it.
const MORE_STATES: usize = 4;

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) program: Program,
    pub(super) reading: Reading,
    /// What it took to single this program out.
    pub(super) chosen: Bits,
}

/// What the first values say of a candidate.
pub(super) enum Screening {
    /// One from each class of the states that fit. There may be none.
    States(Vec<BigUint>),
    /// A state fits, and so many more results would confirm it.
    Short(usize),
    TooCostly,
}

impl Candidate {
    /// Whether it is a preset with one of its own calls, as that is.
    pub(super) fn is_named_call(&self) -> bool {
        self.program.preset.call_names().any(|name| name == self.program.calls[0].text)
    }

    /// With an estimate of the work that it took.
    pub(super) fn screen(
        &self,
        texts: Texts<'_>,
        work: Cost,
        watch: Watch<'_>,
    ) -> Result<(Screening, Cost), Error> {
        let unfit = || (Screening::States(Vec::new()), Cost::ZERO);
        let ask = |question: Question<'_>| {
            if question.left() > -NOTABLE {
                return Ok(unfit());
            }
            let each = question.evidence.summary.bits()
                / question.evidence.observations.len().max(1) as f64;
            Ok(match search(ALL, Question { work, ..question }, watch) {
                Ok(found) => match Judgement::short_of(-question.left() - self.chosen, each) {
                    Some(Judgement::Short(more)) if !found.is_empty() => {
                        (Screening::Short(more), found.cost)
                    }
                    _ => (
                        Screening::States(
                            found.classes.into_iter().map(|class| class.residue).collect(),
                        ),
                        found.cost,
                    ),
                },
                Err(Stop::Interrupted) => return Err(Error::Interrupted),
                Err(Stop::Declined(Decline::Crowded)) => (Screening::TooCostly, work * 2.0),
                Err(Stop::Declined(Decline::Beyond)) => (Screening::TooCostly, Cost::ZERO),
                Err(Stop::Declined(_)) => unfit(),
            })
        };
        let asked = with_question(&self.program, texts, self.reading, watch, &ask)?;
        Ok(asked.map_or_else(unfit, |(screening, cost)| (screening, cost + GUESS_PLANNING)))
    }

    /// Holds the states that the first values allow against them all.
    pub(super) fn confirm(
        &self,
        states: &[BigUint],
        texts: Texts<'_>,
        watch: Watch<'_>,
    ) -> Result<Judgement, Error> {
        let program = &self.program;
        let script = (!states.is_empty()).then(|| Script::read(program, texts, self.reading).ok());
        let Some(Script { events, .. }) = script.flatten() else { return Ok(Judgement::Fails) };
        let mut runs = Vec::new();
        for state in states {
            let mut player = Player::at(state.clone());
            if replay(&program.stepper, &events, &mut player, watch)?.is_none() {
                runs.push((state.clone(), player.state));
            }
        }
        let Some((state, after)) = runs.first().cloned() else { return Ok(Judgement::Fails) };
        let program = if self.reading == Reading::OtherSign {
            with_other_sign(program)?
        } else {
            program.clone()
        };
        let bracket = |(_, after)| {
            Bracket(vec![Runner::new(program.stepper.clone(), program.calls[0].clone(), after)])
        };
        let brackets = runs.into_iter().map(bracket).collect();
        Ok(Judgement::Fits(
            Explanation { program, state, after, reading: self.reading, slack: 0.0, brackets }
                .into(),
        ))
    }

    /// The map of which the values are whole states, as `fit` finds it. `Err` holds the number of
    /// results that would decide one which is still open.
    pub(super) fn of_whole_states(
        sample: &Sample,
        givens: &Givens,
        watch: Watch<'_>,
    ) -> Result<Option<Result<Self, usize>>, Error> {
        let one = sample.one();
        let run: Vec<BigInt> =
            sample.longest_run().into_iter().take(MOST_FITTED).map(|ticks| ticks / &one).collect();
        // Signed states are moved up by half the range of their type.
        let lift = match sample.ends.low < BigInt::ZERO {
            true => two_to(sample.ends.map(|end| end / &one).bits()),
            false => BigInt::ZERO,
        };
        let mut states: Vec<BigUint> =
            run.iter().map(|value| (value + &lift).into_parts().1).collect();
        let is_whole = sample.layout == PrintFormat::Whole && states.len() > 2;
        let Some(first) =
            is_whole.then(|| FittedMap::new(&states, givens, watch)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        let stepper = Stepper::new(first.map.clone());
        let mut state = states[states.len() - 1].clone();
        states.extend((0..DECIDED_STEPS).map(|_| {
            stepper.step(&mut state);
            state.clone()
        }));
        if FittedMap::new(&states, givens, watch)?
            .is_none_or(|longer| longer.needed != first.needed)
        {
            return Ok(Some(Err(MORE_STATES)));
        }
        let call = givens.call.clone().unwrap_or_else(|| sample.plus("x", &(-lift * one)));
        let chosen = Bits::of(&first.map.modulus().value()) * first.needed as f64;
        let program =
            Program::bare(first.map, &PLAIN, Default::default()).with(vec![call], givens.style());
        Ok(program.ok().map(|program| Ok(Self { program, reading: Reading::AsWritten, chosen })))
    }
}

struct FittedMap {
    map: Shared,
    /// The transitions that went into it, and so do not confirm it.
    needed: usize,
}

impl FittedMap {
    fn new(states: &[BigUint], givens: &Givens, watch: Watch<'_>) -> Result<Option<Self>, Error> {
        let outcome = match givens.modulus.as_ref().map(Modulus::value) {
            Some(modulus) if states.iter().any(|state| *state >= modulus) => None,
            Some(modulus) => {
                let mut fits = FITTED_DEGREES
                    .iter()
                    .map(|&degree| fit::fit_within(&modulus, states, degree, watch));
                let fit = fits.find_map(|fit| fit.map(Result::ok).transpose()).transpose()?;
                fit.map(|fit| (modulus.clone(), fit))
            }
            None => match fit_modulus::fit(states, watch) {
                Err(Error::Interrupted) => return Err(Error::Interrupted),
                outcome => outcome.ok(),
            },
        };
        let Some((modulus, fit)) = outcome else { return Ok(None) };
        let terms: Vec<BigInt> = fit.polynomial.into_iter().map(Into::into).collect();
        let map = Modulus::new(&modulus)
            .and_then(|modulus| modular::new(&modulus, &terms, Watch::SILENT));
        let needed = fit::distinct_starts(states) - fit.confirmations;
        Ok(map.ok().filter(|map| givens.allow(map)).map(|map| Self { map, needed }))
    }
}

/// The same program, with its signed results as unsigned ones, or the reverse.
fn with_other_sign(program: &Program) -> Result<Program, Error> {
    let call = &program.calls[0];
    let bounds = call.root().integers();
    let bits = (bounds.count() - 1u8).bits().next_power_of_two().max(u8::BITS.into());
    let text = match bounds.is_natural() {
        true => format!("floorMod(({}) + 2^{1}, 2^{bits}) - 2^{1}", call.text, bits - 1),
        false => format!("floorMod({}, 2^{bits})", call.text),
    };
    program.with(vec![text], Default::default())
}
