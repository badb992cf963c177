//! The cheapest way from no bits of the base state to all of them, by estimated time.
//!
//! The low bits of a state are a generator of their own, so a search goes up in stages, from one
//! level that has clues to a higher one. A stage guesses some bits and finds the rest in a lattice,
//! or guesses them all, which is a scan.

use alloc::vec;
use alloc::vec::Vec;

use num_integer::Integer;

use super::evidence::Evidence;
use crate::lattice::{self, expected_nodes};
use crate::map::ring::{Small, product_cost};
use crate::polynomial::interpolate::factorial_twos;
use crate::prng::clue::{Clue, log2};

/// The candidates that one stage may hand to the next.
pub(super) const MOST_CANDIDATES: usize = 1 << 20;
const MOST_DIMENSIONS: usize = 64;
/// A row that shows more is treated as showing this many bits, so that squares fit a double.
pub(super) const MOST_ROW_BITS: u32 = 400;
/// The nanoseconds to take a lattice point to a state and test that.
const POINT: f64 = 500.0;

/// The methods that a plan may use.
#[derive(Clone, Copy, Debug)]
pub(in crate::prng) struct Policy {
    pub(in crate::prng) scan: bool,
    /// A lattice in which a remainder is one row, its quotient, after its low bits are guessed.
    pub(in crate::prng) quotients: bool,
    /// A lattice in which a remainder is two rows, its quotient and its low bits.
    pub(in crate::prng) pairs: bool,
    /// The fewest clues in a lattice, if there are so many.
    pub(in crate::prng) least_rows: usize,
    pub(in crate::prng) least_guessed: u32,
}

impl Policy {
    pub(in crate::prng) const ANY: Self =
        Self { scan: true, quotients: true, pairs: true, least_rows: 0, least_guessed: 0 };
}

#[derive(Clone)]
pub(super) struct Stage {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) method: Method,
    /// The clues that test what it finds.
    pub(super) checks: Vec<usize>,
    /// Nanoseconds, for all the candidates that it expects.
    pub(super) cost: f64,
}

#[derive(Clone)]
pub(super) enum Method {
    /// Within this window on the base state, if there is one.
    Scan(Option<usize>),
    Lattice(Shape),
}

#[derive(Clone)]
pub(super) struct Shape {
    /// The low bits that are known before the lattice is searched.
    pub(super) guessed: u32,
    pub(super) pairs: bool,
    /// The clue that the base state is read from, if there is one, and the other clues.
    pub(super) first: Option<usize>,
    pub(super) rows: Vec<usize>,
    /// For one guess.
    pub(super) nodes: f64,
    pub(super) deep: bool,
}

pub(super) fn cost(stages: &[Stage]) -> f64 {
    stages.iter().map(|stage| stage.cost).sum()
}

/// The stages, if any are possible.
pub(super) fn plan(evidence: &Evidence, policy: Policy) -> Option<Vec<Stage>> {
    let levels = evidence.levels();
    let mut best: Vec<Option<Vec<Stage>>> = vec![Some(Vec::new())];
    for &to in &levels[1..] {
        let extend = |(&from, before): (&u32, &Option<Vec<Stage>>)| {
            let candidates = if from == 0 { 1.0 } else { 1.0 + libm::exp2(evidence.left_at(from)) };
            let before = before.as_ref().filter(|_| 4.0 * candidates < MOST_CANDIDATES as f64)?;
            let stage = Planner { evidence, policy, from, to, candidates }.stage()?;
            Some([&before[..], &[stage]].concat())
        };
        let ways = levels.iter().zip(&best).filter_map(extend);
        best.push(ways.min_by(|a, b| cost(a).total_cmp(&cost(b))));
    }
    best.pop()?
}

struct Planner<'a> {
    evidence: &'a Evidence,
    policy: Policy,
    from: u32,
    to: u32,
    candidates: f64,
}

impl Planner<'_> {
    fn clues_above(&self, level: u32) -> impl Iterator<Item = (usize, &Clue)> {
        let clues = self.evidence.clues.iter().enumerate();
        clues.filter(move |(_, clue)| (level + 1..=self.to).contains(&self.evidence.level(clue)))
    }

    /// Whether the base state can be read from this clue's row.
    fn is_first(&self, clue: &Clue) -> bool {
        clue.step == self.evidence.base.1
            && clue.multiplier.bits() == 1
            && log2(&clue.outer) == self.evidence.size(self.to)
    }

    /// The nanoseconds of one step of the map.
    fn step(&self) -> f64 {
        let (f, modulus) = (&self.evidence.map, &self.evidence.modulus);
        let product = match f.modulus().is_binary() {
            true if self.to <= 64 => 1.0,
            false if Small::fits(modulus) => 5.0,
            _ => 40.0 + product_cost(modulus) as f64,
        };
        product * f.degree().clamp(1, self.to as usize + 2) as f64
    }

    /// Clues that leave few wrong states, early ones first, and the bits that they show.
    fn checks(&self) -> (Vec<usize>, f64) {
        let (mut checks, mut bits, mut top_bits) = (Vec::new(), 0.0, 0.0);
        let unknown = self.evidence.size(self.to) - f64::from(self.from);
        for (index, clue) in self.clues_above(self.from) {
            if top_bits > unknown + 10.0 {
                break;
            }
            checks.push(index);
            bits += clue.bits;
            top_bits += if self.evidence.level(clue) == self.to { clue.bits } else { 0.0 };
        }
        (checks, bits)
    }

    fn stage(&self) -> Option<Stage> {
        let Self { evidence, policy, from, to, candidates } = *self;
        let (checks, checked_bits) = self.checks();
        let unknown = evidence.size(to) - f64::from(from);
        let survivors = candidates * libm::exp2(unknown - checked_bits) * POINT;
        let mut best = (f64::MAX, None);

        let windows =
            self.clues_above(from).filter(|(_, clue)| clue.inner.is_none() && self.is_first(clue));
        let window = windows.max_by(|a, b| a.1.bits.total_cmp(&b.1.bits));
        let scanned = (unknown - window.map_or(0.0, |(_, clue)| clue.bits)).max(0.0);
        if policy.scan && scanned < 62.0 {
            // Each check passes its share of the states on to the next.
            let bits = checked_bits / checks.len().max(1) as f64;
            let each = (1.5 + self.step()) / (1.0 - libm::exp2(-bits.max(0.2)));
            best = (
                candidates * (200.0 + libm::exp2(scanned) * each),
                Some(Method::Scan(window.map(|w| w.0))),
            );
        }

        let is_linear = evidence.map.degree() <= 1;
        let most_guessed = match evidence.map.modulus().is_binary() {
            _ if to > lattice::MAX_BITS => None,
            true => Some((to - 1).min(from + 40)),
            false => is_linear.then_some(0),
        };
        let has_remainders = self.clues_above(from).any(|(_, clue)| clue.inner.is_some());
        for guessed in most_guessed
            .into_iter()
            .flat_map(|most| from.max(policy.least_guessed.min(most))..=most)
        {
            let guesses = candidates * libm::exp2((guessed - from).into());
            if guesses * 30.0 > best.0 {
                break;
            }
            let modes = [
                (false, policy.quotients),
                (true, policy.pairs && (has_remainders || !policy.quotients)),
            ];
            for (pairs, _) in modes.into_iter().filter(|mode| mode.1) {
                if let Some((cost, shape)) = self.lattice(guessed, guesses, pairs, best.0) {
                    best = (cost, Some(Method::Lattice(shape)));
                }
            }
        }
        Some(Stage { from, to, method: best.1?, checks, cost: best.0 + survivors })
    }

    /// The bits that a clue shows as a row once `guessed` bits are known, if it can be one.
    fn row_bits(&self, clue: &Clue, guessed: u32, pairs: bool) -> Option<f64> {
        let level = self.evidence.level(clue);
        let hidden = log2(&clue.len).max(guessed.into());
        let bits = match &clue.inner {
            _ if level < self.to && self.evidence.map.degree() > 1 => return None,
            None if pairs && clue.is_implied => return None,
            None => clue.bits.min((level - guessed).into()),
            Some([_, inner]) if pairs => log2(inner) - hidden,
            Some([_, inner]) => {
                let common = inner.gcd(&clue.outer);
                let is_known = common.count_ones() == 1 && common.bits() <= u64::from(guessed) + 1;
                let is_unit = (inner / &common).gcd(&clue.outer).bits() == 1;
                (is_known && is_unit && clue.len <= common).then_some(clue.bits)?
            }
        };
        (bits > 0.05).then_some(bits.min(MOST_ROW_BITS.into()))
    }

    /// The best number of rows for this many guessed bits, if it costs less than `bound`.
    fn lattice(&self, guessed: u32, guesses: f64, pairs: bool, bound: f64) -> Option<(f64, Shape)> {
        let (evidence, to) = (self.evidence, self.to);
        let row = |(index, clue)| Some((index, self.row_bits(clue, guessed, pairs)?));
        let mut rows: Vec<(usize, f64)> = self.clues_above(guessed).filter_map(row).collect();
        // Strong clues first, and of those that are about equal, the early ones.
        rows.sort_by_key(|&(_, bits)| -((2.0 * libm::log2(bits) + 0.5) as i32));
        let first = rows.iter().position(|&(index, _)| self.is_first(&evidence.clues[index]));
        let first = first.map(|at| rows.remove(at));
        let is_linear = evidence.map.degree() <= 1;
        let width = evidence.size(to) - f64::from(guessed);
        // For each cut, the bits shown above it less those that are unknown there.
        let cuts =
            evidence.levels().into_iter().filter(|&cut| guessed < cut && cut < to && is_linear);
        let mut surpluses: Vec<(u32, f64)> =
            cuts.chain([guessed]).map(|cut| (cut, f64::from(cut) - evidence.size(to))).collect();

        let (mut dimensions, mut best, mut powers) = (usize::from(first.is_none()), None, 0.0);
        let mut bound = bound;
        for taken in 0..=rows.len() {
            if let Some((index, bits)) = if taken == 0 { first } else { Some(rows[taken - 1]) } {
                let clue = &evidence.clues[index];
                dimensions += 1 + usize::from(pairs && clue.inner.is_some());
                let above = surpluses.iter_mut().filter(|(cut, _)| *cut < evidence.level(clue));
                above.for_each(|(_, surplus)| *surplus += bits);
            }
            if !is_linear && taken > 0 {
                // One more power of the unguessed part is one more unknown.
                let power = taken + 1;
                powers += (f64::from(to)
                    - f64::from(guessed) * power as f64
                    - f64::from(factorial_twos(power)))
                .max(0.0);
            }
            let n = dimensions as f64;
            let reduction = 8e3 + n * n * (width + powers / 2.0) * (12.0 + n / 2.0 + width / 16.0);
            let setup = if is_linear { reduction } else { guesses * reduction };
            if dimensions > MOST_DIMENSIONS || setup > bound {
                break;
            }
            let surplus = surpluses.iter().map(|cut| cut.1).fold(f64::MAX, f64::min) - powers;
            if taken < self.policy.least_rows.min(rows.len())
                && dimensions + 2 <= MOST_DIMENSIONS * 3 / 4
                || surplus < -60.0
            {
                continue;
            }
            // A reduced basis has lengths that fall by about 3% from each to the next.
            let last = libm::exp2(1.0 + surplus / n - 0.043 * (n - 1.0) / 2.0);
            let lengths = core::iter::successors(Some(last), |length| Some(length * 1.03));
            let nodes = expected_nodes(dimensions, lengths.take(dimensions));
            let search = nodes * (30.0 + 1.5 * n) + libm::exp2(-surplus) * POINT;
            let cost = setup + guesses * (search + 20.0 + n * (4.0 + 2.0 * self.step()));
            if cost < bound {
                bound = cost;
                let deep = search * if is_linear { guesses } else { 1.0 } > reduction;
                best = Some((taken, nodes + libm::exp2(-surplus), deep));
            }
        }
        let (taken, nodes, deep) = best?;
        let rows = rows[..taken].iter().map(|row| row.0).collect();
        Some((bound, Shape { guessed, pairs, first: first.map(|row| row.0), rows, nodes, deep }))
    }
}
