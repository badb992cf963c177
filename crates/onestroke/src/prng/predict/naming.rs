//! From a multiplier and a modulus to whole generators: the first difference, and then the call.
//!
//! Calls are tried in groups, the simplest first. All of a group that fit count, so a result on which
//! they differ becomes a range. If none is exact, a plain call is taken with some slack.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::family::{Family, StartRange};
use super::forecast::Explanation;
use super::relations::Root;
use super::sample::{PrintFormat, Sample, distinct};
use super::stern::measured_size;
use super::{Givens, Judgement};
use crate::Error;
use crate::call::{Interval, two_to};
use crate::map::Modulus;
use crate::presets::model::PLAIN;
use crate::prng::seen::program::Program;
use crate::prng::seen::{Event, Reading, Script, Texts};
use crate::prng::units::Bits;
use crate::watch::Watch;

/// Rival calls are held against so many values, and only the chosen one against the rest.
const FIRST_VALUES: usize = 512;
/// Most wrong calls fail on these few, which are quick to read.
const GLANCED_VALUES: usize = 8;
/// The low bits of a state that may never change, so that no difference shows them.
const MOST_STILL_BITS: u32 = 8;
/// The top bits that programs commonly keep, before they scale them.
const KEPT_BITS: [u32; 9] = [15, 16, 23, 24, 30, 31, 32, 52, 53];
/// Each twin of a multiplier takes a search.
const MOST_TWINS: Bits = Bits(10.5);
/// The choice of a call's form, and of a width.
const FORM: Bits = Bits(8.0);
const WIDTH: Bits = Bits(7.0);

/// A multiplier and a modulus, with the precision at which the values showed them.
#[derive(Clone, PartialEq)]
pub(super) struct Constants {
    pub(super) root: Root,
    pub(super) unit: BigInt,
}

struct CallFinder<'a, 't> {
    sample: &'a Sample,
    givens: &'a Givens,
    texts: Texts<'t>,
    watch: Watch<'a>,
    /// Of the range, in ticks.
    size: BigInt,
    unit: &'a BigInt,
}

/// A call that the first values allow, from some of a family's starts.
struct Named {
    family: Family,
    program: Program,
    starts: StartRange,
}

impl Constants {
    pub(super) fn test(
        &self,
        sample: &Sample,
        givens: &Givens,
        texts: Texts<'_>,
        watch: Watch<'_>,
    ) -> Result<Judgement, Error> {
        let each = sample.bits_each(&self.unit).min(Bits::of(&self.root.modulus));
        if let Some(short) =
            Judgement::short_of(each * sample.count as f64 - self.chosen(givens, each), each)
        {
            return Ok(short);
        }
        let Some(roots) = self.rival_roots(givens, each, sample.count) else {
            return Ok(Judgement::Fails);
        };
        let guesses = givens.sizes(sample, Some(&self.root.modulus));
        let measured =
            core::iter::once_with(|| measured_size(sample, &self.root, watch).transpose());
        for size in guesses.into_iter().take(3).map(Ok).chain(measured.flatten()) {
            let naming = CallFinder { sample, givens, texts, watch, size: size?, unit: &self.unit };
            let mut families = Vec::new();
            for root in &roots {
                families.extend(Family::fitting(root, sample, &naming.size, &self.unit, watch)?);
            }
            let families = Family::with_one_modulus(&families);
            // Where twins are so alike, so are other maps, and only an exact call tells them apart.
            let may_place = givens.call.is_none() && roots.len() == 1 && !families.is_empty();
            let explanation = match naming.explain(&families)? {
                None if may_place => naming.placed(&families)?,
                exact => exact,
            };
            if let Some(explanation) = explanation {
                return Ok(Judgement::Fits(explanation.into()));
            }
        }
        Ok(Judgement::Fails)
    }

    /// The results of g twins may drift apart by as little as a g²-th of their range in a step. Unless
    /// one result shows that, all are rivals. `None` if the rivals cannot all be tried.
    fn rival_roots(&self, givens: &Givens, each: Bits, count: usize) -> Option<Vec<Root>> {
        let twins = Bits::of(&self.root.twin_count());
        let unseen = twins * 2.0 - each;
        if givens.multiplier.is_none() && unseen > Bits::ZERO && twins < MOST_TWINS {
            return (!self.root.is_cubic_in_time()).then(|| self.root.twins().collect());
        }
        let is_alone = givens.multiplier.is_some() || unseen < Bits::of_count(count as f64);
        is_alone.then(|| vec![self.root.clone()])
    }

    /// All that was fitted to the values: constants, the first difference, the start and the call.
    fn chosen(&self, givens: &Givens, each: Bits) -> Bits {
        let state = Bits::of(&self.root.modulus);
        let modulus = if self.root.modulus.count_ones() == 1 { WIDTH } else { state };
        let unless = |is_given: bool, bits: Bits| if is_given { Bits::ZERO } else { bits };
        unless(givens.modulus.is_some(), modulus)
            + unless(givens.multiplier.is_some(), state)
            + unless(givens.call.is_some(), FORM + each)
            + state
            + each
    }
}

impl CallFinder<'_, '_> {
    /// With an exact call.
    fn explain(&self, families: &[Family]) -> Result<Option<Explanation>, Error> {
        let Some(first) = families.first() else { return Ok(None) };
        for factor in self.factors(&first.root.modulus) {
            let mut families: Vec<Family> =
                families.iter().map(|family| family.scaled(&factor)).collect();
            if self.givens.call.is_some() {
                families.extend(families.clone().iter().map(Family::negated));
            }
            for calls in self.groups(&families[0].root.modulus) {
                if let Some(explanation) = self.fitting(&families, &calls, 0.0)? {
                    return Ok(Some(explanation));
                }
            }
        }
        Ok(None)
    }

    /// By which the program's own modulus may exceed the least that explains the differences.
    fn factors(&self, modulus: &BigUint) -> Vec<BigUint> {
        let most_bits = if modulus.count_ones() == 1 { MOST_STILL_BITS } else { 0 };
        let powers = (0..=most_bits).map(|bits| BigUint::one() << bits);
        let given = self.givens.modulus.iter().map(|given| given.value() / modulus);
        distinct(powers.chain(given).filter(|factor| !factor.is_zero()).collect())
    }

    /// With a plain call. An integer may be out by 1, and a fraction by twice the least that fits.
    fn placed(&self, families: &[Family]) -> Result<Option<Explanation>, Error> {
        let modulus = &families[0].root.modulus;
        let size = self.round_size();
        let calls = self.with_lows(
            &size,
            match self.sample.layout {
                PrintFormat::Whole => vec![scaled("x", modulus, &(&size / self.sample.one()))],
                _ => vec![self.times(&format!("x / {}", power_text(modulus)), &size)],
            },
        );
        if self.sample.layout == PrintFormat::Whole {
            return self.fitting(families, &calls, 1.0);
        }
        let mut slack = self.sample.unit.clone() / 4u8;
        while slack <= self.unit * 4u8 {
            let in_value = self.sample.in_value(&slack);
            if let Some(explanation) = self.fitting(families, &calls, in_value)? {
                return Ok(Some(Explanation { slack: 2.0 * in_value, ..explanation }));
            }
            slack *= 2u8;
        }
        Ok(None)
    }

    fn round_size(&self) -> BigInt {
        let reach = self.unit / 2u8;
        let near = Interval::new(&self.size - &reach, &self.size + &reach);
        let guess = self.sample.sizes().into_iter().find(|size| near.contains(size));
        guess.unwrap_or_else(|| self.sample.roundest(&near))
    }

    fn groups(&self, modulus: &BigUint) -> Vec<Vec<String>> {
        match (&self.givens.call, self.sample.layout) {
            (Some(call), _) => vec![vec![call.clone()]],
            (_, PrintFormat::Whole) => self.of_integers(modulus),
            _ => vec![self.of_fractions(modulus)],
        }
    }

    fn of_integers(&self, modulus: &BigUint) -> Vec<Vec<String>> {
        let one = self.sample.one();
        let count = self.round_size() / &one;
        let whole = BigInt::from(modulus.clone());
        let divided = |divisor: BigInt| {
            let size = whole.div_ceil(&divisor) * &one;
            let is_near = (&size - &self.size).magnitude() <= (self.unit * 2u8).magnitude();
            let call = match divisor.magnitude().count_ones() {
                _ if divisor.is_one() => "x".into(),
                1 => format!("x >> {}", divisor.bits() - 1),
                _ => format!("floorDiv(x, {divisor})"),
            };
            self.with_lows(&size, is_near.then_some(call).into_iter().collect())
        };
        let scaled_to = |count: &BigInt| {
            let tops = top_bits(modulus).filter(|(_, kept)| kept.bits() > count.bits());
            // C's programs divide by `RAND_MAX` as often as by one more.
            let of_tops = tops.flat_map(|(top, kept)| {
                let is_shift = count.magnitude().count_ones() == 1;
                let by_all = (!is_shift).then(|| scaled(&top, &kept, count));
                by_all.into_iter().chain([scaled(&top, &(kept - 1u8), count)])
            });
            let calls = [scaled("x", modulus, count)].into_iter().chain(of_tops);
            self.with_lows(&(count * &one), calls.collect())
        };
        let ratio = ((&whole * &one * 2u8 + &self.size) / (&self.size * 2u8)).max(1.into());
        let mut shifted = divided(two_to((&ratio * 3u8 / 2u8).bits() - 1));
        // Just below a power of two, a shift and a scaling hardly differ.
        if !shifted.is_empty() && modulus.count_ones() > 1 && count.magnitude().count_ones() == 1 {
            shifted.extend(scaled_to(&count));
        }
        // Rounding to the nearest differs from scaling only in the half of a step at either end.
        let rounded = format!("floorDiv(x * {count} + {}, {modulus})", modulus / 2u8);
        let rounded = self.with_lows(&((&count + 1u8) * &one), vec![rounded]);
        let others = [scaled_to(&(&count + 1u8)), scaled_to(&(&count - 1u8)), divided(ratio)];
        vec![shifted, [scaled_to(&count), rounded].concat(), others.concat()]
    }

    fn of_fractions(&self, modulus: &BigUint) -> Vec<String> {
        let size = self.round_size();
        let quotient = |top: &str, divisor: BigUint| format!("{top} / {}", power_text(&divisor));
        let of_state =
            [modulus.clone(), modulus - 1u8, modulus + 1u8].map(|divisor| quotient("x", divisor));
        let of_tops = top_bits(modulus)
            .flat_map(|(top, kept)| [quotient(&top, kept.clone()), quotient(&top, kept - 1u8)]);
        let by_product = format!("x * (1 / {})", power_text(modulus));
        let fractions: Vec<String> =
            of_state.into_iter().chain(of_tops).chain([by_product]).collect();
        let in_range = |cast: fn(&str) -> String| {
            self.with_lows(
                &size,
                fractions.iter().map(|fraction| self.times(&cast(fraction), &size)).collect(),
            )
        };
        let doubles = in_range(str::to_string);
        // A float reads back from any number of digits, so many of them must rule it out.
        let may_be_floats = (&self.sample.unit << f32::MANTISSA_DIGITS) >= self.sample.spread()
            || matches!(self.sample.layout, PrintFormat::Decimals(..=f64::DIGITS));
        if !may_be_floats {
            return doubles;
        }
        let as_float = |call: &str| format!("(float)({call})");
        let floats = doubles.iter().map(|call| as_float(call)).collect();
        distinct([doubles, floats, in_range(as_float)].concat())
    }

    fn times(&self, fraction: &str, size: &BigInt) -> String {
        match *size == self.sample.one() {
            true => fraction.into(),
            false => format!("{fraction} * {}", self.sample.text(size)),
        }
    }

    /// Each call, moved to each place where a range of this size may start.
    fn with_lows(&self, size: &BigInt, calls: Vec<String>) -> Vec<String> {
        let lows = self.sample.lows(size);
        lows.iter()
            .flat_map(|low| calls.iter().map(move |call| self.sample.plus(call, low)))
            .collect()
    }

    /// The first values, each standing for the results within `slack` of it.
    fn events(&self, program: &Program, count: usize, slack: f64) -> Option<Vec<Event>> {
        let mut events =
            Script::read(program, self.texts.first(count), Reading::AsWritten).ok()?.events;
        for event in events.iter_mut().filter(|_| slack > 0.0) {
            if let Event::Call(_, wanted) = event {
                *wanted = wanted.widened(slack);
            }
        }
        Some(events)
    }

    fn named(&self, family: &Family, call: &str, slack: f64) -> Result<Option<Named>, Error> {
        let bare = Program::bare(family.map(&BigInt::ZERO)?, &PLAIN, Default::default());
        let program = bare.with(vec![call.into()], self.givens.style()).ok();
        let Some(program) = program.filter(|program| program.calls[0].steps == 1) else {
            return Ok(None);
        };
        let starts_for = |count: usize| -> Result<Option<StartRange>, Error> {
            let Some(events) = self.events(&program, count, slack) else { return Ok(None) };
            let Some(mut starts) = family.first_starts(&events)? else { return Ok(None) };
            Ok(family.narrow(&mut starts, &events, self.watch)?.then_some(starts))
        };
        let is_read_at_a_glance =
            self.sample.items.iter().take(GLANCED_VALUES).any(|item| item.number().is_some());
        if is_read_at_a_glance && starts_for(GLANCED_VALUES)?.is_none() {
            return Ok(None);
        }
        Ok(starts_for(FIRST_VALUES)?.map(|starts| Named {
            family: family.clone(),
            program,
            starts,
        }))
    }

    /// The first call that all the values allow, with its rivals.
    fn fitting(
        &self,
        families: &[Family],
        calls: &[String],
        slack: f64,
    ) -> Result<Option<Explanation>, Error> {
        let mut rivals = Vec::new();
        for (family, call) in
            families.iter().flat_map(|family| calls.iter().map(move |call| (family, call)))
        {
            self.watch.tick(0, 1)?;
            rivals.extend(self.named(family, call, slack)?);
        }
        while let Some(Named { family, program, starts }) = rivals.first_mut() {
            let events = self.events(program, self.texts.len, slack).unwrap_or_default();
            let start = if events.is_empty() {
                None
            } else {
                family.likeliest(starts, &events, self.watch)?
            };
            let Some(start) = start else {
                rivals.remove(0);
                continue;
            };
            let bare = Program::bare(family.map(&start)?, &PLAIN, Default::default());
            return Ok(Some(Explanation {
                program: bare.with(program.texts().into(), self.givens.style())?,
                state: family.state(&start),
                after: family.state_after(&start, &events)?,
                reading: Reading::AsWritten,
                slack,
                brackets: rivals
                    .iter()
                    .map(|rival| {
                        rival.family.bracket(&rival.program.calls[0], &rival.starts, &events)
                    })
                    .collect::<Result<_, _>>()?,
            }));
        }
        Ok(None)
    }
}

/// The usual ways to keep the top of a state, each with the number of its values.
fn top_bits(modulus: &BigUint) -> impl Iterator<Item = (String, BigUint)> {
    let width = Modulus::of(modulus.clone()).width();
    let is_nearly_binary = (BigUint::one() << width) - modulus < BigUint::from(u8::MAX);
    let kept = KEPT_BITS.into_iter().filter(move |&kept| kept < width && is_nearly_binary);
    kept.map(move |kept| (format!("(x >> {})", width - kept), BigUint::one() << kept))
}

fn power_text(number: &BigUint) -> String {
    if number.count_ones() == 1 { format!("2^{}", number.bits() - 1) } else { number.to_string() }
}

/// The call that scales a number below `bound` to one below `count`.
pub(super) fn scaled(number: &str, bound: &BigUint, count: &BigInt) -> String {
    match bound.count_ones() {
        1 => format!("{number} * {count} >> {}", bound.bits() - 1),
        _ => format!("floorDiv({number} * {count}, {bound})"),
    }
}
