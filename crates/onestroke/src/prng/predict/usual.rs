//! The programs that are worth a try before any constant is looked for: the presets, and the
//! well-known constants at their usual widths, under the usual calls.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};

use super::Givens;
use super::family::linear_map;
use super::naming::scaled;
use super::relations::Root;
use super::sample::{PrintFormat, Sample, distinct};
use crate::call::{Bounds, Call, Gives};
use crate::presets::model::PLAIN;
use crate::prng::identify::programs;
use crate::prng::seen::program::Program;
use crate::prng::units::Bits;
use crate::{Error, Preset};

/// A multiplier and an increment, with the widths at which programs use them, the commonest first.
struct WellKnown(u64, u64, &'static [u32]);

const OF_32_BITS: &[u32] = &[32, 31, 64, 24, 48, 63];
const OF_64_BITS: &[u32] = &[64, 63];
/// The first so many widths are likely.
const LIKELY_WIDTHS: usize = 3;

const WELL_KNOWN: [WellKnown; 14] = [
    WellKnown(1_103_515_245, 12_345, OF_32_BITS),
    WellKnown(1_664_525, 1_013_904_223, OF_32_BITS),
    WellKnown(214_013, 2_531_011, OF_32_BITS),
    WellKnown(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, OF_64_BITS),
    WellKnown(6_364_136_223_846_793_005, 1, OF_64_BITS),
    WellKnown(25_214_903_917, 11, &[48, 64, 32]),
    WellKnown(22_695_477, 1, OF_32_BITS),
    WellKnown(134_775_813, 1, OF_32_BITS),
    WellKnown(69_069, 1, OF_32_BITS),
    WellKnown(1_103_515_245, 24_691, OF_32_BITS),
    WellKnown(1_140_671_485, 12_820_163, &[24, 32]),
    WellKnown(196_314_165, 907_633_515, &[32]),
    WellKnown(747_796_405, 2_891_336_453, &[32]),
    WellKnown(2_862_933_555_777_941_757, 3_037_000_493, OF_64_BITS),
];

/// A multiplier, an increment and a modulus.
const OTHER_MODULI: [[u64; 3]; 5] = [
    [16_807, 0, (1 << 31) - 1],
    [48_271, 0, (1 << 31) - 1],
    [69_621, 0, (1 << 31) - 1],
    [279_470_273, 0, (1 << 32) - 5],
    [9_301, 49_297, 233_280],
];

/// A call is passed over if chance would keep its results so close less than once in 2^this times.
const UNLIKELY: Bits = Bits(64.0);

const LIKELY_SHIFTS: [u32; 7] = [16, 0, 32, 33, 8, 24, 17];

pub(super) fn increments() -> Vec<u64> {
    let others = OTHER_MODULI.iter().map(|&[_, increment, _]| increment);
    distinct(others.chain(WELL_KNOWN.iter().map(|&WellKnown(_, increment, _)| increment)).collect())
}

/// A map, and a call that is not yet compiled.
pub(super) struct Guess {
    pub(super) bare: Program,
    pub(super) call: String,
}

/// A range that the values may have been brought into, in ticks.
struct Target {
    low: BigInt,
    size: BigInt,
}

pub(super) struct Usual<'a> {
    sample: &'a Sample,
    givens: &'a Givens,
    /// The likeliest first.
    targets: Vec<Target>,
    /// The presets that the givens allow, each with each of its calls.
    presets: Vec<Program>,
}

impl<'a> Usual<'a> {
    pub(super) fn new(sample: &'a Sample, givens: &'a Givens) -> Result<Self, Error> {
        let targets_of = |size: BigInt| {
            sample
                .lows(&size)
                .into_iter()
                .take(2)
                .map(move |low| Target { low, size: size.clone() })
        };
        let sizes = sample.sizes();
        let counts = sizes.iter().filter_map(|size| (size / sample.one()).to_u64());
        let bounds: BTreeSet<u64> = counts.filter(|count| (2..1 << 31).contains(count)).collect();
        let mut presets = programs(&bounds)?;
        presets.retain(|program| givens.allow(program.map()));
        Ok(Self {
            sample,
            givens,
            targets: sizes.into_iter().flat_map(targets_of).collect(),
            presets,
        })
    }

    /// The presets with their own calls, or with the one that was given.
    pub(super) fn presets(&self) -> Vec<Guess> {
        let mut programs: Vec<&Program> = self.presets.iter().collect();
        if self.givens.call.is_some() {
            programs.dedup_by_key(|program| program.preset.name);
        } else {
            programs.retain(|program| self.is_filled(&program.calls[0]));
        }
        let guess = |program: &Program| Guess {
            bare: program.clone(),
            call: self.givens.call.clone().unwrap_or_else(|| program.calls[0].text.clone()),
        };
        programs.into_iter().map(guess).collect()
    }

    /// Whether the values spread over enough of a call's range to be its results.
    fn is_filled(&self, call: &Call) -> bool {
        let Bounds::Integers(bounds) = &call.root().bounds else { return true };
        let spread = self.sample.spread() / self.sample.one() + 1u8;
        let unused = Bits::of(bounds.count().magnitude()) - Bits::of(spread.magnitude());
        unused * (self.sample.count - 1) as f64 - Bits::of_count(self.sample.count as f64)
            < UNLIKELY
    }

    /// The likeliest range, under the presets and under the likely widths and shifts.
    pub(super) fn likely(&self) -> Result<Vec<Guess>, Error> {
        let mut guesses = self.of_presets(&self.targets[..self.targets.len().min(1)]);
        for bare in self.maps(LIKELY_WIDTHS)? {
            let calls = match (&self.givens.call, self.targets.first()) {
                (Some(call), _) => vec![call.clone()],
                (_, Some(target)) => self.calls(&bare, target, LIKELY_SHIFTS.into_iter()),
                _ => Vec::new(),
            };
            guesses.extend(calls.into_iter().map(|call| Guess { bare: bare.clone(), call }));
        }
        Ok(guesses)
    }

    /// Every other shift, the round ones first; then the other ranges, and then the other widths.
    pub(super) fn unlikely(&self) -> Result<Vec<Guess>, Error> {
        let Some((first, others)) =
            self.targets.split_first().filter(|_| self.givens.call.is_none())
        else {
            return Ok(Vec::new());
        };
        let guesses = |bare: &Program, calls: Vec<String>| -> Vec<Guess> {
            calls.into_iter().map(|call| Guess { bare: bare.clone(), call }).collect()
        };
        let likely_maps = self.maps(LIKELY_WIDTHS)?;
        let mut all = Vec::new();
        for is_round in [true, false] {
            for bare in &likely_maps {
                let is_next = |shift: &u32| {
                    shift.is_multiple_of(4) == is_round && !LIKELY_SHIFTS.contains(shift)
                };
                all.extend(guesses(
                    bare,
                    self.calls(bare, first, (0..bare.modulus().width()).filter(is_next)),
                ));
            }
        }
        for target in others {
            all.extend(self.of_presets(core::slice::from_ref(target)));
            for bare in &likely_maps {
                all.extend(guesses(bare, self.calls(bare, target, LIKELY_SHIFTS.into_iter())));
            }
        }
        for bare in self.maps(usize::MAX)? {
            if !likely_maps.iter().any(|likely| likely.map().equals(&**bare.map())) {
                all.extend(guesses(&bare, self.calls(&bare, first, 0..bare.modulus().width())));
            }
        }
        Ok(all)
    }

    /// The well-known constants that the givens allow, at the first so many of their widths.
    fn maps(&self, widths: usize) -> Result<Vec<Program>, Error> {
        let given = self.givens.modulus.as_ref();
        let mut all: Vec<(u64, u64, BigUint)> =
            OTHER_MODULI.map(|[a, c, modulus]| (a, c, modulus.into())).into();
        for &WellKnown(a, c, usual) in WELL_KNOWN.iter().rev() {
            let moduli: Vec<BigUint> = match given {
                Some(given) => vec![given.value()],
                None => usual.iter().take(widths).map(|&width| BigUint::one() << width).collect(),
            };
            all.splice(0..0, moduli.into_iter().map(|modulus| (a, c, modulus)));
        }
        let map_of = |(a, c, modulus): (u64, u64, BigUint)| {
            linear_map(&Root { multiplier: a % &modulus, modulus }, c.into())
        };
        let mut maps = all.into_iter().map(map_of).collect::<Result<Vec<_>, _>>()?;
        if let Some(root) = self.givens.root() {
            maps.extend([linear_map(&root, 0.into())?, linear_map(&root, 1.into())?]);
        }
        maps.retain(|map| self.givens.allow(map));
        Ok(maps.into_iter().map(|map| Program::bare(map, &PLAIN, Default::default())).collect())
    }

    /// A state scaled into a range, and its remainders after some shifts.
    fn calls(
        &self,
        bare: &Program,
        target: &Target,
        shifts: impl Iterator<Item = u32>,
    ) -> Vec<String> {
        if self.sample.layout != PrintFormat::Whole {
            return Vec::new();
        }
        let count = &target.size / self.sample.one();
        let modulus = bare.modulus().value();
        let remainder = |shift: u32| match shift {
            0 => format!("x % {count}"),
            _ => format!("(x >> {shift}) % {count}"),
        };
        let remainders =
            shifts.filter(|&shift| &modulus >> shift >= *count.magnitude()).map(remainder);
        let calls = [scaled("x", &modulus, &count)].into_iter().chain(remainders);
        calls.map(|call| self.sample.plus(&call, &target.low)).collect()
    }

    /// Each preset's calls, brought into some ranges as programs do.
    fn of_presets(&self, targets: &[Target]) -> Vec<Guess> {
        let targets = targets.iter().filter(|_| self.givens.call.is_none());
        let guesses = |target: &Target, program: &Program| -> Vec<Guess> {
            let calls = self.within(program, &target.size).into_iter();
            calls
                .map(|call| Guess {
                    bare: program.clone(),
                    call: self.sample.plus(&call, &target.low),
                })
                .collect()
        };
        targets
            .flat_map(|target| {
                self.presets.iter().flat_map(move |program| guesses(target, program))
            })
            .collect()
    }

    fn within(&self, program: &Program, size: &BigInt) -> Vec<String> {
        let call = &program.calls[0];
        let is_formula = |preset: &Preset| preset.calls[0].body.is_none() && call.text != "x";
        let text =
            if is_formula(program.preset) { format!("({})", call.text) } else { call.text.clone() };
        let count = size / self.sample.one();
        let factor = self.sample.text(size);
        match (&call.root().bounds, self.sample.layout) {
            (Bounds::Reals(_), PrintFormat::Whole) => vec![format!("floor({text} * {factor})")],
            (Bounds::Reals(_), _) => vec![format!("{text} * {factor}")],
            (Bounds::Integers(bounds), PrintFormat::Whole) if call.gives == Gives::Integer => {
                let has_bound =
                    text.trim_end_matches(')').ends_with(|last: char| last.is_ascii_digit())
                        && !is_formula(program.preset);
                match bounds.is_natural() {
                    _ if bounds.count() == count => vec![text],
                    _ if has_bound || bounds.count() < count => Vec::new(),
                    // Scaled, each result of a mixer would stand for thousands of cases.
                    true if program.preset.calls[0].hint.is_some() => {
                        vec![format!("{text} % {count}")]
                    }
                    true => vec![
                        format!("{text} % {count}"),
                        scaled(&text, bounds.count().magnitude(), &count),
                    ],
                    false => {
                        vec![format!("abs({text}) % {count}"), format!("floorMod({text}, {count})")]
                    }
                }
            }
            _ => Vec::new(),
        }
    }
}
