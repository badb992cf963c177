//! A recovery as a whole: values in, in whichever reading fits, and states or seeds out.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};

use super::diagnose;
use super::outcome::{Found, Limits, Setback};
use super::program::Program;
use super::recover::Search;
use super::script::{Fitted, Script, Texts, first_fitting};
use super::seeds::{self, Question, Refusal, Rule, Seeded};
use crate::Error;
use crate::call::Interval;
use crate::error::out_of_range;
use crate::map::Class;
use crate::watch::Watch;

const MAX_RECOVERED: usize = 1 << 20;
/// Up to this many states are listed even where a class would say it shorter.
const FREE_STATES_LISTED: usize = 64;

/// What else is known in a recovery, and how many answers are wanted.
///
/// ```
/// use onestroke::front::{DynPolynomial, Prng, RecoverOptions, Watch};
///
/// let java = Prng::new(DynPolynomial::parse("java", None, Watch::SILENT)?);
/// let mut options = RecoverOptions::default();
/// options.seeds = Some(0.into()..=1000.into());
/// options.skip = 0u8.into()..=9u8.into();
/// let recovery = java.recover_with(&["234785527"], &options, Watch::SILENT)?;
/// let found = &recovery.seeds()[0];
/// assert_eq!((&found.seed, &found.steps), (&42.into(), &1u8.into()));
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecoverOptions {
    /// The search is refused if more answers than this fit: 1,000 by default, and 2^20 at most.
    pub max: usize,
    /// Gives up to this many answers, the least ones, however many fit. It replaces `max`.
    pub any: Option<usize>,
    /// The state came from one of these seeds.
    pub seeds: Option<RangeInclusive<BigInt>>,
    /// With `seeds`, the steps between seeding and the first call: 0 by default.
    pub skip: RangeInclusive<BigUint>,
}

impl Default for RecoverOptions {
    fn default() -> Self {
        Self { max: 1000, any: None, seeds: None, skip: BigUint::ZERO..=BigUint::ZERO }
    }
}

pub(crate) struct Answer {
    /// The states from which the first call could have started. They are disjoint, and ascending.
    pub(crate) classes: Vec<Class>,
    pub(crate) seeded: Vec<Seeded>,
    /// The low bits of a state that the classes settle.
    pub(crate) known_bits: u32,
    pub(crate) note: Option<String>,
}

impl RecoverOptions {
    fn check(&self) -> Result<(), Error> {
        let why = match &self.seeds {
            _ if !(1..=MAX_RECOVERED).contains(&self.any.unwrap_or(self.max)) => {
                return Err(out_of_range!(
                    "the most states to list must be from 1 to {MAX_RECOVERED}"
                ));
            }
            Some(seeds) if seeds.is_empty() => "the range of seeds must start with its lower end",
            Some(_) if self.skip.is_empty() => {
                "the range of steps to skip must start with its lower end"
            }
            None if self.skip != Self::default().skip => {
                "steps to skip are counted from a seed, so they need a range of seeds"
            }
            _ => return Ok(()),
        };
        Err(Error::OutOfRange(why.into()))
    }
}

pub(crate) fn recover(
    program: &Program,
    texts: Texts<'_>,
    options: &RecoverOptions,
    watch: Watch<'_>,
) -> Result<Fitted<Answer>, Error> {
    options.check()?;
    if options.seeds.is_some() || options.any.is_some() {
        let fitted = first_fitting(program, texts, &mut |program, script| {
            within_range(program, script, options, watch)
        })?;
        let what = if options.seeds.is_some() { "no seed in this range" } else { "no state" };
        return fitted.ok_or_else(|| {
            Error::No(format!("{what} gives these results{}", diagnose::proviso(program)))
        });
    }
    // Where the search of the values as written ended, which shows where a slip may be.
    let mut as_written = None;
    let fitted = first_fitting(program, texts, &mut |program, script| {
        let (found, known_bits) = all_states(program, script, options.max, watch)?;
        if found.classes.is_empty() {
            as_written.get_or_insert(found);
            return Ok(None);
        }
        Ok(Some(Answer {
            classes: found.classes,
            seeded: Vec::new(),
            known_bits,
            note: found.note,
        }))
    })?;
    fitted.ok_or_else(|| diagnose::no_fit(program, texts, &as_written.unwrap_or_default(), watch))
}

/// Every state that fits, and the low bits that the results depend on.
fn all_states(
    program: &Program,
    script: &Script,
    max: usize,
    watch: Watch<'_>,
) -> Result<(Found, u32), Error> {
    let search = Search::new(&program.stepper, &script.events, watch)?;
    let found = search
        .run(Limits::of(max), watch)
        .map_err(|setback| search.explain(setback, max, watch))?;
    if program
        .modulus()
        .states_in(&found.classes, FREE_STATES_LISTED)
        .is_some_and(|states| states.len() > max)
    {
        return Err(out_of_range!(
            "more than {max} states fit, which differ in bits that no result shows"
        ));
    }
    Ok((found, search.summary.width()))
}

/// The answers within a range of seeds. For `any` alone, each state is its own seed.
fn within_range(
    program: &Program,
    script: &Script,
    options: &RecoverOptions,
    watch: Watch<'_>,
) -> Result<Option<Answer>, Error> {
    let modulus = program.modulus();
    let (rule, seeds) = match &options.seeds {
        Some(seeds) => (
            Rule::new(program.preset, modulus)?,
            Interval::new(seeds.start().clone(), seeds.end().clone()),
        ),
        None => (Rule::same(modulus), Interval::new(0, modulus.value() - 1u8)),
    };
    rule.check(&seeds.low).and(rule.check(&seeds.high))?;
    let skips = Interval::new(options.skip.start().clone(), options.skip.end().clone());
    let most = options.any.unwrap_or(options.max);
    let question = Question {
        stepper: &program.stepper,
        events: &script.events,
        rule: &rule,
        seeds,
        skips,
        most,
    };
    let answers = if options.any.is_some() {
        seeds::any(&question, watch)
    } else {
        seeds::solve(&question, watch)
    };
    let answers = match answers {
        Ok(answers) if answers.seeded.len() <= most => answers,
        Ok(_) => return Err(explained(Refusal::TooMany { more_results: None }, options)),
        Err(refusal) => return Err(explained(refusal, options)),
    };
    let mut classes: Vec<Class> = answers
        .seeded
        .iter()
        .map(|found| Class { residue: found.state.clone(), step: modulus.value() })
        .collect();
    classes.sort_unstable();
    classes.dedup();
    let seeded = answers.seeded.into_iter().filter(|_| options.seeds.is_some()).collect();
    Ok((!classes.is_empty()).then_some(Answer {
        classes,
        seeded,
        known_bits: modulus.width(),
        note: answers.note,
    }))
}

fn explained(refusal: Refusal, options: &RecoverOptions) -> Error {
    let most = options.any.unwrap_or(options.max);
    match refusal {
        Refusal::TooMany { more_results } => {
            let more = more_results
                .map_or("more results".into(), |more| format!("at least {more} more results"));
            out_of_range!(
                "more than {most} seeds fit; give {more} or a narrower range, or take some with --any"
            )
        }
        Refusal::Beyond { most_bits } if options.seeds.is_some() => out_of_range!(
            "this search is beyond the limit on work; it would be within it if the seeds, times the \
             numbers of steps, were fewer than 2^{}",
            most_bits as u32
        ),
        Refusal::Beyond { .. } | Refusal::Other(Setback::Beyond) => {
            out_of_range!(
                "even finding one answer is beyond the limit on work; results that show more bits would help"
            )
        }
        Refusal::Other(Setback::Failed(error)) => error,
        Refusal::Other(Setback::Missed(why)) => Error::OutOfRange(why),
        Refusal::Other(_) => out_of_range!(
            "this search was given up, since it took far more than its estimate; under this map the \
             results largely repeat each other, so a narrower range would help more than more of them"
        ),
    }
}
