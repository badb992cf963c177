//! The programs that are worth a try before any constant is looked for, the plainest first:
//!
//! 1. a preset with one of its named calls;
//! 2. well-known constants, with the state or its top bits as they are;
//! 3. either of those, brought into a range as programs do.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::givens::Givens;
use super::ranges::{self, Target};
use super::sample::{PrintFormat, Sample};
use super::trials::Guess;
use super::well_known;
use crate::call::{Bounds, Gives};
use crate::presets::model::{Arguments, NamedCall};
use crate::prng::seen::program::Program;
use crate::prng::seen::style::Style;
use crate::prng::units::Bits;
use crate::text::CallTree;
use crate::{Error, Preset};

/// Top bits are tried with up to so many more bits than any value has, if chance allows that.
const MOST_UNSEEN_BITS: u64 = 2;
const UNSEEN_BY_CHANCE: Bits = Bits(24.0);
/// A distribution is tried on ranges that end below this, which one draw serves.
const MOST_LAST: u64 = 2_100_000_000;

/// Where results show this much, a scaled range is found without any guess, and so goes later.
const FOUND_BY_A_LATTICE: Bits = Bits(6.0);

// The surprise of each choice. Only the order of the sums matters.
const UNCOMMON_PRESET: Bits = Bits(5.0);
const OTHER_CALL: Bits = Bits(1.0);
const SCALING: Bits = Bits(2.0);
const SIGNED_REMAINDER: Bits = Bits(2.0);
const LIKELY_SHIFTS: [u64; 7] = [16, 0, 32, 33, 8, 24, 17];
const ROUND_SHIFT: Bits = Bits(3.5);
const OTHER_SHIFT: Bits = Bits(5.0);

/// The presets that the givens allow, each with each of its named calls. `bounds` are tried for a call
/// that takes one. The variants come last.
pub(crate) fn named_calls(givens: &Givens, bounds: &BTreeSet<u64>) -> Result<Vec<Guess>, Error> {
    let mut guesses = Vec::new();
    for bare in presets(givens)? {
        let calls = match &givens.call {
            Some(call) => vec![CallTree::written(call)],
            None => listed(bare.preset).flat_map(|call| with_arguments(call, bounds)).collect(),
        };
        guesses.extend(calls.into_iter().map(|call| Guess::new(&bare, call)));
    }
    Ok(guesses)
}

fn presets(givens: &Givens) -> Result<Vec<Program>, Error> {
    let mut all: Vec<Program> = Preset::every().map(Preset::program).collect::<Result<_, _>>()?;
    all.retain(|bare| givens.allow(bare.map()));
    all.sort_by_key(|bare| bare.preset.is_variant);
    Ok(all)
}

fn listed(preset: &Preset) -> impl Iterator<Item = &'static NamedCall> {
    preset.calls.iter().filter(|call| call.is_listed)
}

/// What a named call takes.
#[derive(Clone, Copy)]
enum Takes {
    Nothing,
    /// Its results lie below that.
    Bound,
    /// Its least result and its greatest.
    WholeEnds,
    RealEnds,
}

fn takes(call: &NamedCall) -> Takes {
    match call.parameters().count() {
        _ if call.body.is_none() => Takes::Nothing,
        0 => Takes::Nothing,
        1 => Takes::Bound,
        _ if call.arguments == Arguments::RealEnds => Takes::RealEnds,
        _ => Takes::WholeEnds,
    }
}

fn as_named(call: &NamedCall) -> CallTree {
    match call.body.is_none() && call.name != "x" {
        true => CallTree::written(call.name),
        false => CallTree::operand(call.name),
    }
}

fn with_arguments(call: &NamedCall, bounds: &BTreeSet<u64>) -> Vec<CallTree> {
    let applied = |arguments: &[u64]| {
        CallTree::function(call.stem(), Vec::from_iter(arguments.iter().map(CallTree::operand)))
    };
    match takes(call) {
        Takes::Nothing => vec![as_named(call)],
        Takes::Bound => bounds.iter().map(|&bound| applied(&[bound])).collect(),
        Takes::RealEnds => vec![applied(&[0, 1])],
        Takes::WholeEnds => {
            let ranges =
                bounds.iter().flat_map(|&bound| [[0, bound - 1], [1, bound - 1], [1, bound]]);
            let ranges = ranges.filter(|&[first, last]| first < last && last < MOST_LAST);
            BTreeSet::from_iter(ranges).iter().map(|ends| applied(ends)).collect()
        }
    }
}

/// The well-known constants with the call that was given, or else with the state's top bits, signed
/// if any value is. The values may happen to leave the highest of those bits unused.
pub(crate) fn top_bits(givens: &Givens, sample: &Sample) -> Result<Vec<Guess>, Error> {
    let maps = well_known::maps(givens)?;
    if let Some(call) = &givens.call {
        return Ok(maps
            .iter()
            .map(|(_, bare)| Guess::new(bare, CallTree::written(call)))
            .collect());
    }
    let one = sample.one();
    let is_signed = sample.ends.low < BigInt::ZERO;
    let least =
        sample.ends.map(|end| (end / &one).max(-(end / &one) - 1u8)).bits() + u64::from(is_signed);
    let mut ranked = Vec::new();
    for bits in (least..=least + MOST_UNSEEN_BITS).filter(|_| sample.layout == PrintFormat::Whole) {
        let size = &one << bits;
        let low = if is_signed { -&size / 2u8 } else { BigInt::ZERO };
        if ((bits - least) * sample.count as u64) as f64 > UNSEEN_BY_CHANCE.0 {
            break;
        }
        for (surprise, bare) in &maps {
            let Some(shift) = u64::from(bare.modulus().width()).checked_sub(bits) else { continue };
            let call = sample.plus(CallTree::state().shifted_right(shift), &low);
            let target = Target { low: low.clone(), size: size.clone() };
            ranked.push((*surprise + of_shift(shift), Guess::within(bare, call, target)));
        }
    }
    ranked.sort_by(|(a, _), (b, _)| a.order(*b));
    Ok(ranked.into_iter().map(|(_, guess)| guess).collect())
}

fn of_shift(shift: u64) -> Bits {
    match LIKELY_SHIFTS.iter().position(|&likely| likely == shift) {
        Some(rank) => Bits::of_count((rank + 1) as f64) / 2.0,
        None if shift.is_multiple_of(4) => ROUND_SHIFT,
        None => OTHER_SHIFT,
    }
}

/// One way in which a program makes a number of a range.
struct Recipe {
    surprise: Bits,
    bare: Program,
    form: Form,
}

enum Form {
    /// `nextInt(n) + low`.
    Bounded(&'static str),
    /// `uniform_int_distribution(low, high)`.
    WholeEnds(&'static str),
    /// `floor(nextDouble() * n) + low`, or without the `floor` for fractions.
    OfFraction(CallTree),
    /// `rand() % n + low`, for a call with so many results.
    Remainder(CallTree, BigUint),
    /// `(rand() * n >> 15) + low`.
    Scaled(CallTree, BigUint),
    /// `floorMod(nextInt(), n) + low`.
    LeastResidue(CallTree, BigUint),
}

impl Form {
    fn is_scaling(&self) -> bool {
        matches!(self, Self::WholeEnds(_) | Self::OfFraction(_) | Self::Scaled(..))
    }

    /// The call for one range, unless it has none.
    fn call(&self, Target { low, size }: &Target, sample: &Sample) -> Option<CallTree> {
        let count = (size / sample.one()).into_parts().1;
        let is_bound = (2..i32::BITS.into()).contains(&count.bits());
        // Most pairs of a form and a wide range have no call, so it is written out only when needed.
        let n = || sample.number(size);
        let from_zero = match self {
            Self::OfFraction(call) if sample.layout != PrintFormat::Whole => {
                call.clone().times(n())
            }
            _ if sample.layout != PrintFormat::Whole => return None,
            Self::OfFraction(_) if count.bits() > f64::MANTISSA_DIGITS.into() => return None,
            Self::OfFraction(call) => CallTree::function("floor", [call.clone().times(n())]),
            Self::Bounded(name) => CallTree::function(name, [is_bound.then(n)?]),
            Self::WholeEnds(name) => {
                let ends = [low.clone(), low + size - sample.one()].map(|end| sample.number(&end));
                return is_bound.then(|| CallTree::function(name, ends));
            }
            Self::Remainder(call, results) if *results == count => call.clone(),
            Self::Remainder(_, results)
            | Self::Scaled(_, results)
            | Self::LeastResidue(_, results)
                if *results <= count =>
            {
                return None;
            }
            Self::Remainder(call, _) => call.clone().remainder(n()),
            Self::Scaled(call, results) => call.clone().scaled(results, count),
            Self::LeastResidue(call, _) => CallTree::function("floorMod", [call.clone(), n()]),
        };
        Some(sample.plus(from_zero, low))
    }
}

/// The ways to use one named call, each with its surprise.
fn forms_of(call: &'static NamedCall, bare: &Program) -> Result<Vec<(Bits, Form)>, Error> {
    let tree = as_named(call);
    let program = match takes(call) {
        Takes::Bound => return Ok(vec![(Bits::ZERO, Form::Bounded(call.stem()))]),
        Takes::WholeEnds => return Ok(vec![(OTHER_CALL, Form::WholeEnds(call.stem()))]),
        Takes::RealEnds => {
            let ends = [0, 1].map(CallTree::operand);
            return Ok(vec![(
                UNCOMMON_PRESET,
                Form::OfFraction(CallTree::function(call.stem(), ends)),
            )]);
        }
        Takes::Nothing => bare.with(vec![call.name.into()], Style::default())?,
    };
    let compiled = &program.calls[0];
    let Bounds::Integers(bounds) = &compiled.root().bounds else {
        return Ok(vec![(OTHER_CALL, Form::OfFraction(tree))]);
    };
    let results = bounds.count().into_parts().1;
    Ok(match bounds.is_natural() {
        _ if compiled.gives != Gives::Integer => Vec::new(),
        // Scaled, each result of a mixer would stand for thousands of cases.
        true if call.hint.is_some() => vec![(Bits::ZERO, Form::Remainder(tree, results))],
        true => vec![
            (Bits::ZERO, Form::Remainder(tree.clone(), results.clone())),
            (SCALING, Form::Scaled(tree, results)),
        ],
        false => {
            let magnitude = CallTree::function("abs", [tree.clone()]);
            vec![
                (SIGNED_REMAINDER, Form::Remainder(magnitude, results.clone())),
                (SIGNED_REMAINDER + OTHER_CALL, Form::LeastResidue(tree, results)),
            ]
        }
    })
}

fn recipes_of_presets(givens: &Givens) -> Result<Vec<Recipe>, Error> {
    let mut all = Vec::new();
    for bare in presets(givens)? {
        let of_preset = if bare.preset.is_common { Bits::ZERO } else { UNCOMMON_PRESET };
        for call in listed(bare.preset) {
            let recipe =
                |(own, form)| Recipe { surprise: of_preset + own, bare: bare.clone(), form };
            all.extend(forms_of(call, &bare)?.into_iter().map(recipe));
        }
    }
    Ok(all)
}

fn recipes_of_constants(givens: &Givens) -> Result<Vec<Recipe>, Error> {
    let mut all = Vec::new();
    for (of_map, bare) in well_known::maps(givens)? {
        let modulus = bare.modulus().value();
        let remainder = |shift: u64| {
            (
                of_shift(shift),
                Form::Remainder(CallTree::state().shifted_right(shift), &modulus >> shift),
            )
        };
        let scaled = (Bits::ZERO, Form::Scaled(CallTree::state(), modulus.clone()));
        let forms = [scaled].into_iter().chain((0..modulus.bits() - 1).map(remainder));
        all.extend(forms.map(|(own, form)| Recipe {
            surprise: of_map + own,
            bare: bare.clone(),
            form,
        }));
    }
    Ok(all)
}

/// Which generators are brought into ranges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generators {
    Presets,
    WellKnown,
}

/// Each recipe with each range. They come a bit of surprise at a time, since there may be millions.
pub(crate) fn within_ranges<'a>(
    generators: Generators,
    givens: &Givens,
    sample: &'a Sample,
) -> Result<impl Iterator<Item = Guess> + use<'a>, Error> {
    let targets = if givens.call.is_some() { Vec::new() } else { ranges::ranked(sample) };
    let mut recipes = match generators {
        Generators::Presets => recipes_of_presets(givens)?,
        Generators::WellKnown => recipes_of_constants(givens)?,
    };
    if generators == Generators::Presets && sample.sure_bits() > FOUND_BY_A_LATTICE {
        let scalings = recipes.iter_mut().filter(|recipe| recipe.form.is_scaling());
        scalings.for_each(|recipe| recipe.surprise += SCALING);
    }
    let most = recipes.iter().map(|recipe| recipe.surprise).fold(Bits::ZERO, Bits::max)
        + targets.last().map_or(Bits::ZERO, |&(surprise, _)| surprise);
    let band = move |bits: u32| {
        let mut guesses = Vec::new();
        for Recipe { surprise, bare, form } in &recipes {
            let below = |bits: u32| {
                targets.partition_point(|&(own, _)| own + *surprise < Bits::whole(bits))
            };
            for (own, target) in &targets[below(bits)..below(bits + 1)] {
                let guess =
                    form.call(target, sample).map(|call| Guess::within(bare, call, target.clone()));
                guesses.extend(guess.map(|guess| (*own + *surprise, guess)));
            }
        }
        guesses.sort_by(|(a, _), (b, _)| a.order(*b));
        guesses.into_iter().map(|(_, guess)| guess)
    };
    Ok((0..=most.0 as u32).flat_map(band))
}
