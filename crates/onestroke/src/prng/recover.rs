//! A recovery as a whole: values in, in whichever reading fits, and states or seeds out.

use alloc::format;
use core::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};

use super::diagnose;
use super::readings::{Fitted, Inquiry};
use super::search::{Seeds, Starts};
use super::seen::program::Program;
use super::seen::{Rule, Texts};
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
) -> Result<Fitted, Error> {
    options.check()?;
    if options.seeds.is_some() || options.any.is_some() {
        return within_range(program, texts, options, watch);
    }
    let most = options.max;
    let fitted = Inquiry { starts: Starts::Every, most, takes_least: false, watch }
        .first_fitting(program, texts)?;
    match program.modulus().states_in(&fitted.found.classes, FREE_STATES_LISTED) {
        Some(states) if states.is_empty() => Err(diagnose::no_fit(&fitted, texts, watch)),
        Some(states) if states.len() > most => Err(out_of_range!(
            "more than {most} states fit, which differ in bits that no result shows"
        )),
        _ => Ok(fitted),
    }
}

/// The answers within a range of seeds. For `any` alone, each state is its own seed.
fn within_range(
    program: &Program,
    texts: Texts<'_>,
    options: &RecoverOptions,
    watch: Watch<'_>,
) -> Result<Fitted, Error> {
    let modulus = program.modulus();
    let (rule, range) = match &options.seeds {
        Some(seeds) => (
            Rule::new(program.preset, modulus)?,
            Interval::new(seeds.start().clone(), seeds.end().clone()),
        ),
        None => (Rule::same(modulus), Interval::new(0, modulus.value() - 1u8)),
    };
    rule.check(&range.low).and(rule.check(&range.high))?;
    let steps = Interval::new(options.skip.start().clone(), options.skip.end().clone());
    let inquiry = Inquiry {
        starts: Starts::Seeds(&Seeds { rule: &rule, range, steps }),
        most: options.any.unwrap_or(options.max),
        takes_least: options.any.is_some(),
        watch,
    };
    let mut fitted = inquiry.first_fitting(program, texts)?;
    let found = &mut fitted.found;
    if found.is_empty() {
        let what = if options.seeds.is_some() { "no seed in this range" } else { "no state" };
        return Err(Error::No(format!("{what} gives these results{}", diagnose::proviso(program))));
    }
    let states = found
        .seeded
        .iter()
        .map(|seeded| Class { residue: seeded.state.clone(), step: modulus.value() });
    found.classes = Class::disjoint(states.collect());
    found.seeded.retain(|_| options.seeds.is_some());
    Ok(Fitted { bits_used: modulus.width(), ..fitted })
}
