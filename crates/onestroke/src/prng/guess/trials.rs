//! Guesses examined on all the cores, within one budget.
//!
//! Each gets a moment. One whose search would take longer is put off, and gets more only when the
//! cheaper guesses have failed.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use super::ranges::Target;
use super::sample::Sample;
use crate::prng::search::cost::{BRIEF, COMPILING, GUESSED};
use crate::prng::search::{Decline, Starts};
use crate::prng::seen::Texts;
use crate::prng::seen::program::Program;
use crate::prng::seen::style::Style;
use crate::prng::units::{Bits, Cost};
use crate::prng::verify::{Candidate, Finding, Inquiry, Verified};
use crate::text::CallTree;
use crate::watch::Watch;
use crate::{Error, threads};

/// Guesses are searched so many at a time.
const BATCH: usize = 32;
/// A guess is searched on the first values that show this many times its state, besides its margin.
const SEARCHED_PER_BIT: f64 = 5.0;
const LEAST_SEARCHED: usize = 12;
/// Results that show this much have only an XOR to blame for a long search, which is then a sweep.
const STRONG: Bits = Bits(8.0);
/// The estimate that such a sweep may have, and the time that it takes, in budgets. A sweep's estimate
/// is for the narrowest vectors.
const LONG_SWEEP_ALLOWED: f64 = 1.7;
const LONG_SWEEP_TAKEN: f64 = 0.35;
/// A wrong guess at such results is ruled out in about this share of its estimate.
const QUICK_SEARCH_TAKEN: f64 = 0.35;
/// From here on most guesses take two draws, or a wide state, and so this larger share.
const WIDE: Bits = Bits(31.5);
const WIDE_SEARCH_TAKEN: f64 = 0.6;
/// The classes of states that one program may have, if some bits never show.
const MOST_CLASSES: usize = 64;

/// A map, and a call that is not yet compiled.
#[derive(Clone)]
pub(crate) struct Guess {
    pub(crate) bare: Program,
    pub(crate) call: CallTree,
    /// The range that the call was made for, unless it is a named call or the user's.
    pub(crate) target: Option<Target>,
}

impl Guess {
    pub(crate) fn new(bare: &Program, call: CallTree) -> Self {
        Self { bare: bare.clone(), call, target: None }
    }

    pub(crate) fn within(bare: &Program, call: CallTree, target: Target) -> Self {
        Self { target: Some(target), ..Self::new(bare, call) }
    }

    pub(crate) fn compiled(&self, style: Style) -> Option<Program> {
        self.bare.with(vec![self.call.to_string()], style).ok()
    }
}

/// Which readings of a guess to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Readings {
    AsWritten,
    Others,
    All,
}

pub(crate) struct Success {
    pub(crate) guess: Guess,
    pub(crate) verified: Verified,
}

/// A guess in one reading.
struct Trial {
    guess: Guess,
    candidate: Candidate,
    /// Its place among the guesses, from 1.
    rank: usize,
    margin: Bits,
    /// The most work that it has been allowed.
    work: Cost,
}

/// What came of the named calls, with the values as they are written.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) ruled_out: usize,
    pub(crate) too_few: Vec<Candidate>,
}

pub(crate) struct Trials<'a, 't> {
    texts: Texts<'t>,
    style: Style,
    /// What a value shows.
    each: Bits,
    budget: Cost,
    spent: Cost,
    put_off: Vec<Trial>,
    /// The guesses so far, each counted once.
    pub(crate) tried: usize,
    pub(crate) tally: Tally,
    watch: Watch<'a>,
}

/// What is asked of a guess.
pub(crate) fn inquiry(searched: usize, margin: Bits, work: Cost) -> Inquiry<'static> {
    Inquiry { searched, margin, work, ..Inquiry::new(Starts::Every, MOST_CLASSES) }
}

impl<'a, 't> Trials<'a, 't> {
    pub(crate) fn new(
        texts: Texts<'t>,
        style: Style,
        each: Bits,
        budget: Cost,
        watch: Watch<'a>,
    ) -> Self {
        let (spent, put_off, tried, tally) = Default::default();
        Self { texts, style, each, budget, spent, put_off, tried, tally, watch }
    }

    /// The watch for some work of about this cost, which is taken from the budget.
    pub(crate) fn spend(&mut self, cost: Cost) -> Watch<'a> {
        let before = self.spent / self.budget;
        self.spent += cost;
        self.watch.between(before, self.spent / self.budget)
    }

    /// The guesses whose searches are still put off.
    pub(crate) fn undecided(&self) -> usize {
        self.put_off.len()
    }

    /// Gives each guess its moment, until one fits or a `share` of the budget is spent. `margin` is
    /// what the results must show to spare, given the number of guesses so far.
    pub(crate) fn run(
        &mut self,
        guesses: &mut dyn Iterator<Item = Guess>,
        readings: Readings,
        margin: &(dyn Fn(usize) -> Bits + Sync),
        share: f64,
    ) -> Result<Option<Success>, Error> {
        let end = self.budget.min(self.spent + self.budget * share);
        while self.spent < end {
            let batch: Vec<(Guess, usize)> = guesses.take(BATCH).zip(self.tried + 1..).collect();
            if batch.is_empty() {
                break;
            }
            if readings != Readings::Others {
                self.tried += batch.len();
            }
            let watch = self.spend(COMPILING * batch.len() as f64);
            let (texts, each, style) = (self.texts, self.each, &self.style);
            let examine = |(guess, rank): (Guess, usize), watch: Watch<'_>| {
                let candidates = candidates(&guess, style, readings, texts.first(LEAST_SEARCHED));
                let trial = |candidate| Trial {
                    guess: guess.clone(),
                    candidate,
                    rank,
                    margin: margin(rank),
                    work: GUESSED,
                };
                let examined = |trial: Trial| trial.examined(texts, each, watch);
                candidates.into_iter().map(trial).map(examined).collect::<Result<Vec<_>, _>>()
            };
            let examined = threads::map(batch.into_iter(), threads::count(), watch, examine)?;
            if let Some(success) = self.record(examined.into_iter().flatten()) {
                return Ok(Some(success));
            }
        }
        Ok(None)
    }

    /// Gives those that were put off this much `work` each, in their order, for a `share` of the budget.
    pub(crate) fn resume(&mut self, work: Cost, share: f64) -> Result<Option<Success>, Error> {
        self.resume_only(&|_| true, work, share)
    }

    /// Gives long searches to the named calls that take no argument, and that the values
    /// fill. Only trying every state confirms some of them.
    pub(crate) fn resume_named(
        &mut self,
        sample: Option<&Sample>,
    ) -> Result<Option<Success>, Error> {
        let is_wanted = |program: &Program| {
            let call = &program.calls[0];
            program.preset.call_names().any(|name| name == call.text)
                && sample.is_none_or(|sample| sample.fills(call))
        };
        if self.each < STRONG {
            return self.resume_only(&is_wanted, self.budget, 1.0);
        }
        let wanted = self.put_off.extract_if(.., |trial| is_wanted(&trial.candidate.program));
        for trial in wanted.collect::<Vec<_>>() {
            let work = self.budget * LONG_SWEEP_ALLOWED;
            let watch = self.spend(self.budget * LONG_SWEEP_TAKEN);
            let examined = Trial { work, ..trial }.examined(self.texts, self.each, watch)?;
            let success = self.record([Examined { spent: Cost::ZERO, ..examined }].into_iter());
            if success.is_some() || self.spent > self.budget {
                return Ok(success);
            }
        }
        Ok(None)
    }

    /// Resumes only some guesses. None is given more work than is left.
    pub(crate) fn resume_only(
        &mut self,
        is_wanted: &dyn Fn(&Program) -> bool,
        work: Cost,
        share: f64,
    ) -> Result<Option<Success>, Error> {
        let end = self.budget.min(self.spent + self.budget * share);
        let wanted = self
            .put_off
            .extract_if(.., |trial| trial.work < work && is_wanted(&trial.candidate.program));
        let mut waiting = wanted.collect::<Vec<_>>().into_iter();
        let mut success = None;
        while success.is_none() && self.spent < end && waiting.len() > 0 {
            // A batch is never cut short, so its searches must not take much of what is left.
            let size = ((BRIEF * 4.0 / work) as usize).clamp(1, BATCH);
            let batch: Vec<Trial> = waiting.by_ref().take(size).collect();
            let work = work.min(self.budget - self.spent);
            let watch =
                self.watch.between(self.spent / self.budget, (self.spent + work) / self.budget);
            let (texts, each) = (self.texts, self.each);
            let examine = |trial: Trial, watch: Watch<'_>| {
                Trial { work, ..trial }.examined(texts, each, watch)
            };
            let examined = threads::map(batch.into_iter(), threads::count(), watch, examine)?;
            success = self.record(examined.into_iter());
        }
        self.put_off.extend(waiting);
        self.put_off.sort_by_key(|trial| trial.rank);
        Ok(success)
    }

    /// The time that a trial takes, over its estimate.
    fn share_taken(&self, trial: &Trial) -> f64 {
        match self.each {
            each if each < STRONG || trial.work != GUESSED => 1.0,
            each if each < WIDE => QUICK_SEARCH_TAKEN,
            _ => WIDE_SEARCH_TAKEN,
        }
    }

    /// Counts the work of a batch, and gives its first success.
    fn record(&mut self, batch: impl Iterator<Item = Examined>) -> Option<Success> {
        let mut success = None;
        for Examined { trial, finding, spent } in batch {
            self.spent += spent * self.share_taken(&trial);
            let is_tallied = trial.guess.target.is_none() && trial.candidate.is_as_written();
            match finding {
                Finding::Fits(verified) => {
                    success.get_or_insert(Success { guess: trial.guess, verified: *verified });
                }
                Finding::Undecided(Decline::Beyond | Decline::Crowded) => self.put_off.push(trial),
                Finding::RuledOut(_) if is_tallied => self.tally.ruled_out += 1,
                Finding::TooFew | Finding::Undecided(_) if is_tallied => {
                    self.tally.too_few.push(trial.candidate)
                }
                _ => {}
            }
        }
        success
    }
}

struct Examined {
    trial: Trial,
    finding: Finding,
    spent: Cost,
}

impl Trial {
    fn examined(self, texts: Texts<'_>, each: Bits, watch: Watch<'_>) -> Result<Examined, Error> {
        let state = Bits::whole(self.candidate.program.modulus().width());
        let results = ((state * SEARCHED_PER_BIT + self.margin) / each) as usize;
        let searched = texts.places_holding(results.max(LEAST_SEARCHED));
        let (finding, spent) =
            inquiry(searched, self.margin, self.work).examine(&self.candidate, texts, watch)?;
        Ok(Examined { trial: self, finding, spent })
    }
}

fn candidates(
    guess: &Guess,
    style: &Style,
    readings: Readings,
    texts: Texts<'_>,
) -> Vec<Candidate> {
    let Some(program) = guess.compiled(style.clone()) else { return Vec::new() };
    let others = if readings == Readings::AsWritten {
        Vec::new()
    } else {
        Candidate::others(&program, texts)
    };
    let as_written = (readings != Readings::Others).then(|| Candidate::as_written(program));
    as_written.into_iter().chain(others).collect()
}
