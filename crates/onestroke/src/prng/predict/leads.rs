//! The leads that are followed, cheapest first, until one explains the values.

use alloc::vec;
use alloc::vec::Vec;

use super::candidate::{Candidate, Screening};
use super::forecast::Explanation;
use super::naming::Constants;
use super::sample::Sample;
use super::stern::{self, FEW_RESULTS, MANY_RESULTS, RelationLattice};
use super::usual::{Guess, Usual};
use super::{Givens, Judgement};
use crate::Error;
use crate::prng::search::cost::{
    BRIEF, GUESSED, IDENTIFICATION, LONG_IDENTIFICATION, PREDICTION, QUICK,
};
use crate::prng::seen::program::Program;
use crate::prng::seen::{Reading, Texts};
use crate::prng::units::{Bits, Cost};
use crate::threads;
use crate::watch::Watch;

/// A known program is searched on the first values that show this much: five times the widest state.
const HEAD: Bits = Bits(640.0);
const LEAST_HEAD: usize = 16;
/// Guesses are searched so many at a time, on all the cores.
const BATCH: usize = 32;
/// Up to so many results, a lattice takes less time than starting a thread for it.
const MOST_UNTHREADED: usize = 16;

/// What may explain the values, once its state, or its state and its call, are found.
pub(super) enum Lead {
    Program(Candidate),
    Constants(Constants),
}

#[derive(Clone, Copy)]
pub(super) enum Avenue {
    Presets,
    WholeStates,
    /// With each of these numbers of results.
    Stern(&'static [usize]),
    PresetsReadOtherwise,
    LikelyCalls,
    UnlikelyCalls,
    /// The programs whose searches were put off, each now within this work.
    PutOff(Cost),
    /// The likeliest of those that are still left, however little work is.
    LastResort,
}

pub(super) const AVENUES: &[Avenue] = &[
    Avenue::Presets,
    Avenue::WholeStates,
    Avenue::Stern(FEW_RESULTS),
    Avenue::PresetsReadOtherwise,
    Avenue::LikelyCalls,
    Avenue::PutOff(BRIEF),
    Avenue::Stern(MANY_RESULTS),
    Avenue::PutOff(QUICK),
    Avenue::UnlikelyCalls,
    Avenue::PutOff(BRIEF),
    Avenue::LastResort,
];
/// Those that take a fraction of a second.
pub(super) const QUICK_AVENUES: &[Avenue] = AVENUES.split_at(5).0;

pub(super) struct Pursuit<'a, 't> {
    givens: &'a Givens,
    sample: &'a Sample,
    texts: Texts<'t>,
    head: Vec<&'t str>,
    put_off: Vec<Candidate>,
    lattices: Vec<RelationLattice>,
    constants: Vec<Constants>,
    /// What is left for searches of known programs.
    work: Cost,
    pub(super) programs_tried: usize,
    never_reached: usize,
    /// The fewest more results that would confirm something which fits.
    pub(super) more: Option<usize>,
}

type Success = Option<(Lead, Explanation)>;

impl Lead {
    /// Whether it explains another list.
    pub(super) fn fits(
        &self,
        texts: Texts<'_>,
        givens: &Givens,
        watch: Watch<'_>,
    ) -> Result<bool, Error> {
        let verdict = match self {
            Self::Program(candidate) => match candidate.screen(texts, IDENTIFICATION, watch)?.0 {
                Screening::States(states) => candidate.confirm(&states, texts, watch)?,
                _ => Judgement::Fails,
            },
            Self::Constants(constants) => match Sample::new(texts) {
                Some(sample) => constants.test(&sample, givens, texts, watch)?,
                None => Judgement::Fails,
            },
        };
        Ok(matches!(verdict, Judgement::Fits(_)))
    }
}

impl<'a, 't> Pursuit<'a, 't> {
    pub(super) fn new(givens: &'a Givens, sample: &'a Sample, texts: Texts<'t>) -> Self {
        let each = sample.bits_each(&sample.unit).min(Bits::whole(u32::BITS));
        let numbers = ((HEAD / each) as usize).max(LEAST_HEAD);
        let mut places =
            (0..sample.items.len()).filter(|&place| sample.items[place].number().is_some());
        let head = texts.first(places.nth(numbers).unwrap_or(sample.items.len())).iter().collect();
        Self {
            givens,
            sample,
            texts,
            head,
            put_off: Vec::new(),
            lattices: Vec::new(),
            constants: Vec::new(),
            work: PREDICTION,
            programs_tried: 0,
            never_reached: 0,
            more: None,
        }
    }

    pub(super) fn follow(
        &mut self,
        avenues: &[Avenue],
        watch: Watch<'_>,
    ) -> Result<Success, Error> {
        let usual = Usual::new(self.sample, self.givens)?;
        for (index, &avenue) in avenues.iter().enumerate() {
            let watch = watch.part(index, avenues.len());
            let as_written = &Reading::ALL[..1];
            let success = match avenue {
                Avenue::Presets => self.guesses(&usual.presets(), as_written, watch)?,
                Avenue::WholeStates => self.whole_states(watch)?,
                Avenue::Stern(counts) => self.unknown_constants(counts, watch)?,
                Avenue::PresetsReadOtherwise => {
                    self.guesses(&usual.presets(), &Reading::ALL[1..], watch)?
                }
                Avenue::LikelyCalls => self.guesses(&usual.likely()?, as_written, watch)?,
                Avenue::UnlikelyCalls => self.guesses(&usual.unlikely()?, as_written, watch)?,
                Avenue::LastResort => self.last_resort(watch)?,
                Avenue::PutOff(work) => {
                    let candidates = core::mem::take(&mut self.put_off);
                    self.candidates(&candidates, work, watch)?
                }
            };
            if success.is_some() {
                return Ok(success);
            }
        }
        Ok(None)
    }

    /// The programs that were never searched, for lack of work.
    pub(super) fn programs_left(&self) -> usize {
        self.put_off.len() + self.never_reached
    }

    fn judge(&mut self, verdict: Judgement, lead: impl FnOnce() -> Lead) -> Success {
        match verdict {
            Judgement::Fits(explanation) => return Some((lead(), *explanation)),
            Judgement::Short(more) => {
                self.more = Some(self.more.map_or(more, |fewest| fewest.min(more)))
            }
            Judgement::Fails => {}
        }
        None
    }

    fn guesses(
        &mut self,
        guesses: &[Guess],
        readings: &[Reading],
        watch: Watch<'_>,
    ) -> Result<Success, Error> {
        let batches = guesses.chunks(BATCH);
        let count = batches.len();
        for (index, batch) in batches.enumerate() {
            if self.work < Cost::ZERO {
                self.programs_tried += batch.len();
                self.never_reached += batch.len();
                continue;
            }
            let compiled =
                |guess: &Guess| guess.bare.with(vec![guess.call.clone()], self.givens.style()).ok();
            let programs: Vec<Program> = batch.iter().filter_map(compiled).collect();
            let mut candidates = Vec::new();
            for program in programs {
                self.programs_tried += usize::from(readings[0] == Reading::AsWritten);
                // A later guess is a less likely one, and must show that much more.
                let chosen = Bits::of_count(2.0 * (self.programs_tried + 1) as f64);
                candidates.extend(readings.iter().map(|&reading| Candidate {
                    program: program.clone(),
                    reading,
                    chosen,
                }));
            }
            if let Some(success) =
                self.candidates(&candidates, GUESSED, watch.part(index, count))?
            {
                return Ok(Some(success));
            }
        }
        Ok(None)
    }

    /// Searches each within `work`, or puts it off.
    fn candidates(
        &mut self,
        candidates: &[Candidate],
        work: Cost,
        watch: Watch<'_>,
    ) -> Result<Success, Error> {
        // A batch is never cut short, so its searches must not take much of what is left.
        let batches = candidates.chunks(((BRIEF * 8.0 / work) as usize).clamp(1, BATCH));
        let count = batches.len();
        for (index, batch) in batches.enumerate() {
            if self.work < Cost::ZERO {
                self.put_off.extend_from_slice(batch);
                continue;
            }
            let watch = watch.part(index, count);
            let head = &self.head;
            let screen = |candidate: &Candidate, watch: Watch<'_>| {
                candidate.screen(Texts { len: head.len(), at: &|index| head[index] }, work, watch)
            };
            let screenings = threads::map(batch.iter(), threads::count(), watch, screen)?;
            for (candidate, (screening, cost)) in batch.iter().zip(screenings) {
                self.work = self.work - cost;
                let verdict = match screening {
                    Screening::States(states) => {
                        candidate.confirm(&states, self.texts, watch.standing())?
                    }
                    Screening::Short(more) => Judgement::Short(more),
                    Screening::TooCostly => {
                        self.put_off.push(candidate.clone());
                        Judgement::Fails
                    }
                };
                if let Some(success) = self.judge(verdict, || Lead::Program(candidate.clone())) {
                    return Ok(Some(success));
                }
            }
        }
        Ok(None)
    }

    fn last_resort(&mut self, watch: Watch<'_>) -> Result<Success, Error> {
        self.work = self.work.max(IDENTIFICATION / 4.0);
        let mut others = core::mem::take(&mut self.put_off);
        let is_preset = |candidate: &mut Candidate| candidate.is_named_call();
        let presets: Vec<Candidate> = others.extract_if(.., is_preset).collect();
        match self.candidates(&presets, LONG_IDENTIFICATION, watch)? {
            None => self.candidates(&others, IDENTIFICATION, watch),
            success => Ok(success),
        }
    }

    fn whole_states(&mut self, watch: Watch<'_>) -> Result<Success, Error> {
        match Candidate::of_whole_states(self.sample, self.givens, watch.standing())? {
            Some(Ok(candidate)) => self.candidates(&[candidate], IDENTIFICATION, watch),
            Some(Err(more)) => {
                self.more = self.more.or(Some(more));
                Ok(None)
            }
            None => Ok(None),
        }
    }

    fn unknown_constants(&mut self, counts: &[usize], watch: Watch<'_>) -> Result<Success, Error> {
        let Self { sample, givens, .. } = *self;
        let given = givens.root().map(|root| Constants { root, unit: sample.unit.clone() });
        if let Some(success) = self.first_fitting(given.into_iter().collect(), watch.standing())? {
            return Ok(Some(success));
        }
        for (index, &count) in counts.iter().enumerate() {
            let watch = watch.part(index, counts.len());
            let mut lattices = stern::lattices(sample, givens, count);
            lattices.retain(|lattice| !self.lattices.contains(lattice));
            // With one core, a success spares the lattices after it.
            let cores = if count > MOST_UNTHREADED { threads::count() } else { 1 };
            for batch in lattices.chunks(cores) {
                let constants = |lattice: &RelationLattice,
                                 watch: Watch<'_>|
                 -> Result<Vec<Constants>, Error> {
                    let roots = lattice.roots(sample, givens, watch)?.into_iter();
                    Ok(roots.map(|root| Constants { root, unit: lattice.unit.clone() }).collect())
                };
                let found = threads::map(batch.iter(), cores, watch.standing(), constants)?;
                if let Some(success) = self.first_fitting(found.concat(), watch.standing())? {
                    return Ok(Some(success));
                }
            }
            self.lattices.extend(lattices);
        }
        Ok(None)
    }

    fn first_fitting(&mut self, all: Vec<Constants>, watch: Watch<'_>) -> Result<Success, Error> {
        for constants in all {
            if !self.constants.contains(&constants) {
                let verdict = constants.test(self.sample, self.givens, self.texts, watch)?;
                if let Some(success) = self.judge(verdict, || Lead::Constants(constants.clone())) {
                    return Ok(Some(success));
                }
                self.constants.push(constants);
            }
        }
        Ok(None)
    }
}
