//! The ranges that a program may have brought its results into, as people type them.
//!
//! Each has a surprise: what it takes to type, and how unlikely it makes the values' own ends.

use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::sample::{PrintFormat, Sample, distinct};
use crate::call::Interval;
use crate::prng::units::Bits;

/// A range is left out if values from it would lie so close together less than once in 2^this lists.
const UNLIKELY: Bits = Bits(14.0);
/// However few the values are, a range is at most 2^this times as wide as they lie.
const WIDEST: Bits = Bits(2.0);
const DAYS_IN_A_YEAR: u16 = 365;

/// What it takes to type each significant digit after the first.
const DIGIT: Bits = Bits(3.3);
const POWER_OF_TWO: Bits = Bits(1.0);
/// A size that is 1 off a typed number, as in `nextInt(9999)`.
const OFF_BY_ONE: Bits = Bits(2.0);
/// A start that is not 0 or 1. It is likelier if the range then ends on a number as round.
const START_WITH_ROUND_END: Bits = Bits(1.5);
const CENTRED_START: Bits = Bits(2.0);
const OTHER_START: Bits = Bits(4.5);
const NEGATIVE_START: Bits = Bits(8.0);
/// A range is typed by its two ends only if its start is this share of its size, or more.
const LEAST_START_SHARE: u8 = 100;

/// A range of results, in a sample's grains.
#[derive(Clone, PartialEq)]
pub(crate) struct Target {
    pub(crate) low: BigInt,
    pub(crate) size: BigInt,
}

impl Target {
    fn holds_all(&self, sample: &Sample) -> bool {
        self.low <= sample.ends.low
            && &sample.ends.high + sample.last_cell() <= &self.low + &self.size
    }

    pub(crate) fn results(&self, sample: &Sample) -> Interval<BigInt> {
        Interval { low: self.low.clone(), high: &self.low + &self.size - sample.last_cell() }
    }

    /// Whether it starts at 0 or 1, or is centred on 0.
    pub(crate) fn starts_plainly(&self, sample: &Sample) -> bool {
        sample.plain_lows(&self.size).contains(&self.low)
    }

    fn surprise(&self, sample: &Sample) -> Bits {
        let one = sample.one();
        let typing = |grains: &BigInt| typing(grains, sample);
        let nearly = |grains: &BigInt| {
            let one_more =
                typing(&(grains - &one)) + if self.low.bits() == 0 { Bits::ZERO } else { DIGIT };
            typing(grains).min(one_more.min(typing(&(grains + &one))) + OFF_BY_ONE)
        };
        let [zero, first, centred] = sample.plain_lows(&self.size);
        let by_size = nearly(&self.size)
            + match &self.low {
                low if *low == zero || *low == first => Bits::ZERO,
                low if *low == centred => CENTRED_START,
                low if low.is_negative() => NEGATIVE_START + typing(low),
                low => OTHER_START + typing(low),
            };
        let by_ends = START_WITH_ROUND_END
            + typing(&self.low) * 2.0
            + nearly(&(&self.low + &self.size)) * 2.0;
        let is_long_way = self.low.abs() * LEAST_START_SHARE >= self.size;
        if is_long_way { by_size.min(by_ends) } else { by_size }.max(Bits::ZERO)
            + looseness(&self.size, sample)
    }
}

/// What it takes to type a number, beyond its first digit and its length.
fn typing(grains: &BigInt, sample: &Sample) -> Bits {
    let (whole, rest) = grains.div_rem(&sample.one());
    let text = sample.text(grains);
    let digits = text.trim_matches(['0', '-', '.']).bytes().filter(u8::is_ascii_digit).count();
    let in_decimal = DIGIT * digits.saturating_sub(1) as f64;
    match rest.bits() {
        0 if whole.magnitude().count_ones() == 1 => in_decimal.min(POWER_OF_TWO),
        0 if whole == DAYS_IN_A_YEAR.into() => DIGIT,
        _ => in_decimal,
    }
}

/// How unlikely it is that values from a range of this size lie as close together as they do.
pub(super) fn looseness(size: &BigInt, sample: &Sample) -> Bits {
    let least = sample.spread() + sample.last_cell();
    (Bits::of(size.magnitude()) - Bits::of(least.magnitude())) * (sample.count - 1) as f64
}

/// The whole numbers of up to so many significant digits, from 1 to `most`, all in grains.
fn round_numbers(digits: u32, most: &BigInt, sample: &Sample) -> Vec<BigInt> {
    let powers = core::iter::successors(Some(sample.one()), |power| Some(power * 10u8));
    let leading = (1..10u32.pow(digits)).filter(|leading| leading % 10 > 0);
    let multiples = |power: BigInt| leading.clone().map(move |leading| &power * leading);
    powers.take_while(|power| power <= most).flat_map(multiples).filter(|own| own <= most).collect()
}

/// The starts of one significant digit, of either sign, that fit a word.
fn round_starts(size: &BigInt, sample: &Sample) -> Vec<BigInt> {
    let most = (sample.magnitude() + size).min(sample.one() << u64::BITS);
    let starts = round_numbers(1, &most, sample);
    starts.into_iter().flat_map(|start| [-&start, start]).collect()
}

/// Nobody types one that is beyond a word.
fn typed_sizes(sample: &Sample) -> Vec<BigInt> {
    let one = sample.one();
    let least = sample.spread() + sample.last_cell();
    let most = (&least << WIDEST.0 as u32) + &one;
    if (&least / &one).bits() > u64::BITS.into() {
        return Vec::new();
    }
    let mut sizes = round_numbers(2, &most, sample);
    if sample.layout == PrintFormat::Whole {
        sizes = sizes.iter().flat_map(|size| [size.clone(), size - &one, size + &one]).collect();
        sizes.push(&one * DAYS_IN_A_YEAR);
    }
    sizes.extend((0..=(&most / &one).bits()).map(|bits| &one << bits));
    sizes.retain(|size| (&least..=&most).contains(&size) && looseness(size, sample) < UNLIKELY);
    sizes
}

/// Every range that may hold the values, the least surprising first.
pub(super) fn ranked(sample: &Sample) -> Vec<(Bits, Target)> {
    let measured = sample.sizes();
    let sizes = distinct([measured.clone(), typed_sizes(sample)].concat());
    let starts = round_starts(sizes.iter().max().unwrap_or(&BigInt::ZERO), sample);
    let mut all = Vec::new();
    for size in sizes {
        let lows = if measured.contains(&size) { sample.lows(&size) } else { Vec::new() };
        let lows = lows.into_iter().chain(sample.plain_lows(&size)).chain(starts.iter().cloned());
        let targets = lows.map(|low| Target { low, size: size.clone() });
        let targets = distinct(targets.filter(|target| target.holds_all(sample)).collect());
        all.extend(targets.into_iter().map(|target| (target.surprise(sample), target)));
    }
    all.sort_by(|(a, _), (b, _)| a.order(*b));
    all
}

/// Ranges of this size at the other starts that would hold the values too, and that a program may have.
///
/// Beside a plain start, those are the round ones, though programs do not move a power of two so. A
/// start that is not plain was a guess, and the furthest are as likely.
pub(crate) fn other_starts(target: &Target, sample: &Sample) -> Vec<Target> {
    let Target { size, .. } = target;
    let starts = match (size / sample.one()).magnitude().count_ones() {
        _ if !target.starts_plainly(sample) => {
            [sample.ends.low.clone(), &sample.ends.high + sample.last_cell() - size].into()
        }
        1 => Vec::new(),
        _ => round_numbers(1, &sample.magnitude(), sample),
    };
    let targets = starts.into_iter().map(|low| Target { low, size: size.clone() });
    targets.filter(|other| other.holds_all(sample) && !other.starts_plainly(sample)).collect()
}
