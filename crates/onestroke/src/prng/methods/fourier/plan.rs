//! Which relations to look for, so that the true bits stand out at the least cost.
//!
//! At the true state, waves of energy E score about E. Elsewhere the score has mean 0 and variance
//! E/2, so the truth stands √(2E) deviations out.

use alloc::vec::Vec;
use core::f64::consts::LN_2;

use super::patterns::{MOST_TERMS, PatternFamily, choose};
use super::peaks::RANKED_BITS;
use super::places::MOST_ZEROS;
use super::relations::MOST_WAVES;
use super::signal::Dimensions;
use crate::prng::search::cost::{PAIR, PATTERN, TRANSFORM, WAVE_ADDED, WAVE_TERM};
use crate::prng::units::Cost;

/// The patterns of one level take 256 MiB at most.
pub(super) const MOST_PATTERNS: f64 = (1 << 24) as f64;
/// Every wave of one relation has the same factors of two, so few relations leave ties.
pub(super) const LEAST_RELATIONS: usize = 16;
/// In the first round, the truth should stand so many deviations above the best of the rest.
const MARGIN: f64 = 2.0;
/// How much more energy each round has than the last, and how many more starts it follows up.
const GROWTH: f64 = 3.0;
const FIRST_STARTS: f64 = 24.0;
/// With this energy, a wrong start seldom has a peak that passes for a true one.
const LATER_ENERGY: f64 = 150.0;
/// The transforms that a wrong start takes before it is dropped.
const WASTED_TRANSFORMS: f64 = 2.0;

/// Relations that end in so many zero bits. They speak of all but that many top bits of a state.
#[derive(Clone, Copy)]
pub(super) struct Tier {
    pub(super) zeros: u32,
    pub(super) family: PatternFamily,
    pub(super) energy: f64,
    waves: f64,
    /// Of finding the waves.
    pub(super) cost: Cost,
}

/// One try at the whole state.
pub(super) struct Round {
    /// From the low bits up. The top bits then need no relations.
    pub(super) levels: Vec<Tier>,
    /// The best low bits that are followed up.
    pub(super) starts: usize,
    pub(super) cost: Cost,
}

impl Tier {
    fn ranking_cost(&self) -> Cost {
        TRANSFORM + WAVE_ADDED * self.waves
    }

    /// Of ranking all its bits, with none known. Those beyond one transform's are guessed.
    pub(super) fn guessing_cost(&self, width: u32) -> Cost {
        self.ranking_cost() * libm::exp2((width - self.zeros - RANKED_BITS).into())
    }
}

impl Dimensions {
    /// What a family's relations should give.
    fn level(&self, family: PatternFamily, zeros: u32) -> Tier {
        let order = 2 * family.terms;
        let patterns = family.count(self.columns);
        let whole_rows = ((self.cells - family.span) / self.columns) as f64;
        let placed = whole_rows * patterns + choose(family.span, family.terms) * family.signings();
        // An even number of odd frequencies has one zero bit for nothing.
        let chance = libm::exp2(f64::from(u8::from(self.are_all_odd)) - f64::from(zeros));
        let met = placed * placed * chance;
        let all = choose(self.cells, order) * libm::exp2((order - 1) as f64) * chance;
        // Each relation can be halved in many ways, so as most are met, more are met again.
        let waves = met / (1.0 + met / all.max(f64::MIN_POSITIVE));
        let pairs = patterns * patterns * chance * (self.cells / self.columns) as f64 * 2.0;
        Tier {
            zeros,
            family,
            energy: waves * libm::pow(self.strength, order as f64),
            waves,
            cost: PATTERN * patterns + PAIR * pairs + WAVE_TERM * waves * order as f64,
        }
    }

    /// The families of so many terms, from the shortest up, each a little larger than the last.
    pub(super) fn families(&self, from: PatternFamily) -> impl Iterator<Item = PatternFamily> {
        let most_span = from.most_span().min(self.cells);
        let columns = self.columns;
        let longer = move |family: &PatternFamily| {
            let span = (family.span + 1 + family.span / (4 * family.terms)).min(most_span);
            (family.span < most_span).then_some(PatternFamily { span, ..*family })
        };
        core::iter::successors(Some(from), longer).take_while(move |family| {
            family.span <= most_span && family.count(columns) <= MOST_PATTERNS
        })
    }

    /// For each order of relations, the smallest family that has this energy, if any does.
    fn levels(&self, zeros: u32, energy: f64) -> impl Iterator<Item = Tier> {
        // A relation fits about half the rows at best.
        let least_waves = (LEAST_RELATIONS * (self.cells / self.columns).div_ceil(2)) as f64;
        (2..=MOST_TERMS).filter_map(move |terms| {
            let mut levels = self
                .families(PatternFamily { terms, span: terms })
                .map(|family| self.level(family, zeros));
            let enough = levels.find(|level| level.energy >= energy && level.waves >= least_waves);
            enough.filter(|level| level.waves <= MOST_WAVES as f64)
        })
    }

    /// The cheapest round with this number, from 0, if there is any.
    pub(super) fn round(&self, number: u32) -> Option<Round> {
        let growth = libm::pow(GROWTH, number.into());
        let first_levels = (RANKED_BITS..=self.width.checked_sub(RANKED_BITS)?.min(MOST_ZEROS))
            .flat_map(|zeros| {
                let deviations = libm::sqrt(2.0 * LN_2 * f64::from(self.width - zeros)) + MARGIN;
                self.levels(zeros, growth * deviations * deviations / 2.0)
            });
        let whole_cost = |level: &Tier| level.cost + level.guessing_cost(self.width);
        let first = first_levels.min_by(|a, b| whole_cost(a).order(whole_cost(b)))?;

        let mut round = Round {
            levels: [first].into(),
            starts: (FIRST_STARTS * growth) as usize,
            cost: whole_cost(&first),
        };
        let mut zeros = first.zeros;
        let tries = round.starts as f64 * WASTED_TRANSFORMS;
        while zeros > RANKED_BITS {
            zeros = (zeros - RANKED_BITS).max(RANKED_BITS);
            let cost = |level: &Tier| level.cost + level.ranking_cost() * tries;
            let level = self.levels(zeros, LATER_ENERGY).min_by(|a, b| cost(a).order(cost(b)))?;
            round.cost += cost(&level);
            round.levels.push(level);
        }
        Some(round)
    }
}
