//! The cheapest way from no bits of the base state to all of them, by estimated time.
//!
//! The low bits of a state are a generator of their own, so a search goes up in stages, from one
//! level that has clues to a higher one. A stage guesses some bits and finds the rest in a lattice,
//! or guesses them all, which is a scan.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::evidence::Evidence;
use super::machine::plain_steps;
use super::shape::{Outline, Remainders, Shape, shows_base};
use crate::lattice;
use crate::prng::clue::Clue;
use crate::prng::cost;

/// The candidates that one stage may hand to the next, and a quarter of that may be expected.
pub(super) const MOST_CANDIDATES: usize = 1 << 20;
/// A stage's checks leave one wrong state in 2^this. The replay sees to those.
const CHECKED_SURPLUS: f64 = 10.0;
/// A scan counts its states in a word.
const MOST_SCANNED_BITS: f64 = 62.0;
/// Even the cheapest guesses are beyond the limit on work before there are 2^this.
const MOST_GUESSED_BITS: u32 = 40;
/// Weaker checks are costed as if they showed this much, since so many of them are never all made.
const WEAKEST_CHECK: f64 = 0.2;

/// The methods that a search may use.
#[derive(Clone, Copy, Debug)]
pub(in crate::prng) struct Policy {
    /// Replaying every start, with no plan.
    pub(in crate::prng) sweep: bool,
    /// Fourier's method, which cannot rule a state out.
    pub(in crate::prng) fourier: bool,
    /// A stage that guesses all its bits.
    pub(in crate::prng) scan: bool,
    /// A lattice of either kind of [`Remainders`].
    pub(in crate::prng) quotients: bool,
    pub(in crate::prng) pairs: bool,
    /// The fewest clues in a lattice, if there are so many.
    pub(in crate::prng) least_rows: usize,
    pub(in crate::prng) least_guessed: u32,
}

impl Policy {
    pub(in crate::prng) const ANY: Self = Self {
        sweep: true,
        fourier: true,
        scan: true,
        quotients: true,
        pairs: true,
        least_rows: 0,
        least_guessed: 0,
    };

    /// Only the methods that find every state.
    pub(in crate::prng) const EXACT: Self = Self { fourier: false, ..Self::ANY };

    /// Only a plan of stages.
    pub(in crate::prng) const PLANNED: Self = Self { sweep: false, ..Self::EXACT };

    /// Where the results repeat each other, more of them may do, or else a scan.
    pub(super) fn fallbacks(self) -> [Self; 3] {
        [
            Self { least_rows: 24, ..self },
            Self { least_rows: 48, ..self },
            Self { quotients: false, pairs: false, ..self },
        ]
    }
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
    /// Within the clue that is a `window` on the base state, if there is one.
    Scan {
        window: Option<usize>,
    },
    Lattice(Shape),
}

impl Stage {
    /// The indices of all the clues that it uses.
    pub(super) fn clues(&self) -> impl Iterator<Item = usize> {
        let (single, rows) = match &self.method {
            Method::Scan { window } => (*window, &[][..]),
            Method::Lattice(shape) => (shape.first, &shape.rows[..]),
        };
        self.checks.iter().chain(rows).copied().chain(single)
    }
}

pub(super) fn total_cost(stages: &[Stage]) -> f64 {
    stages.iter().map(|stage| stage.cost).sum()
}

/// The stages, if any are possible. Each whole base state that they find costs `per_state` more.
pub(super) fn plan(evidence: &Evidence, policy: Policy, per_state: f64) -> Option<Vec<Stage>> {
    let levels = evidence.levels();
    // The cheapest way to each level so far.
    let mut best: Vec<Option<Vec<Stage>>> = vec![Some(Vec::new())];
    for &to in &levels[1..] {
        let (hop, per_state) =
            (hop_cost(evidence, to), if to == evidence.width() { per_state } else { 0.0 });
        let extend = |(&from, before): (&u32, &Option<Vec<Stage>>)| {
            let candidates = if from == 0 { 1.0 } else { 1.0 + libm::exp2(evidence.left_at(from)) };
            let before = before.as_ref().filter(|_| 4.0 * candidates < MOST_CANDIDATES as f64)?;
            let stage =
                Planner { evidence, policy, from, to, candidates, hop, per_state }.stage()?;
            Some([&before[..], &[stage]].concat())
        };
        let ways = levels.iter().zip(&best).filter_map(extend);
        best.push(ways.min_by(|a, b| total_cost(a).total_cmp(&total_cost(b))));
    }
    best.pop()?
}

/// The mean nanoseconds from one clue's state to the next one's, on `bits` low bits.
fn hop_cost(evidence: &Evidence, bits: u32) -> f64 {
    let (map, step) = (&*evidence.map, cost::step(&*evidence.map, bits));
    if map.degree() <= 1 || evidence.clues.len() < 2 {
        return step;
    }
    let hop = |pair: &[Clue]| {
        let gap = &pair[1].step - &pair[0].step;
        plain_steps(&gap, &evidence.modulus)
            .map_or_else(|| cost::jump(map, &gap), |steps| steps.max(1) as f64 * step)
    };
    evidence.clues.windows(2).map(hop).sum::<f64>() / (evidence.clues.len() - 1) as f64
}

/// Plans the stage from one level to another.
struct Planner<'a> {
    evidence: &'a Evidence,
    policy: Policy,
    from: u32,
    to: u32,
    candidates: f64,
    hop: f64,
    per_state: f64,
}

/// The clues that test a stage's findings, and the bits that they show.
struct Checks {
    clues: Vec<usize>,
    bits: f64,
}

struct Priced {
    method: Method,
    cost: f64,
}

impl Planner<'_> {
    fn stage(&self) -> Option<Stage> {
        let checks = self.checks();
        let scan = self.scan(&checks);
        let lattice = self.lattice(scan.as_ref().map_or(f64::MAX, |scan| scan.cost));
        let Priced { method, cost } = lattice.or(scan)?;
        let survivors = self.candidates * libm::exp2(self.unknown_bits() - checks.bits);
        let cost = cost + survivors * (cost::POINT + self.per_state);
        Some(Stage { from: self.from, to: self.to, method, checks: checks.clues, cost })
    }

    fn unknown_bits(&self) -> f64 {
        self.evidence.size(self.to) - f64::from(self.from)
    }

    /// The clues that speak of this stage's bits, and of no higher ones.
    fn clues(&self) -> impl Iterator<Item = (usize, &Clue)> {
        let levels = self.from + 1..=self.to;
        self.evidence
            .clues
            .iter()
            .enumerate()
            .filter(move |(_, clue)| levels.contains(&self.evidence.level(clue)))
    }

    /// Clues that leave few wrong states, early ones first.
    fn checks(&self) -> Checks {
        let (mut checks, mut top_bits) = (Checks { clues: Vec::new(), bits: 0.0 }, 0.0);
        let enough = self.unknown_bits() + CHECKED_SURPLUS;
        for (index, clue) in self.clues() {
            if top_bits > enough {
                break;
            }
            checks.clues.push(index);
            checks.bits += clue.bits;
            top_bits += if self.evidence.level(clue) == self.to { clue.bits } else { 0.0 };
        }
        checks
    }

    fn scan(&self, checks: &Checks) -> Option<Priced> {
        let windows = self.clues().filter(|(_, clue)| {
            clue.remainder.is_none() && shows_base(self.evidence, clue, self.to)
        });
        let window = windows.max_by(|(_, a), (_, b)| a.bits.total_cmp(&b.bits));
        let scanned = (self.unknown_bits() - window.map_or(0.0, |(_, clue)| clue.bits)).max(0.0);
        // Each check passes its share of the states on to the next.
        let passed =
            libm::exp2(-(checks.bits / checks.clues.len().max(1) as f64).max(WEAKEST_CHECK));
        let each = (cost::CHECK + self.hop) / (1.0 - passed);
        (self.policy.scan && scanned < MOST_SCANNED_BITS).then(|| Priced {
            method: Method::Scan { window: window.map(|(index, _)| index) },
            cost: self.candidates * (cost::SCAN_START + libm::exp2(scanned) * each),
        })
    }

    /// The numbers of low bits that may be known before a lattice is searched, if one can be.
    fn guessable(&self) -> Option<RangeInclusive<u32>> {
        let map = &self.evidence.map;
        let most = match map.modulus().is_binary() {
            _ if self.to > lattice::MAX_BITS => return None,
            true => (self.to - 1).min(self.from + MOST_GUESSED_BITS),
            false => (map.degree() <= 1).then_some(0)?,
        };
        Some(self.from.max(self.policy.least_guessed.min(most))..=most)
    }

    /// The cheapest lattice, if one costs less than `bound`.
    fn lattice(&self, mut bound: f64) -> Option<Priced> {
        let Policy { quotients, pairs, least_rows, .. } = self.policy;
        // With no remainders the two kinds are one.
        let pairs = pairs && (!quotients || self.clues().any(|(_, clue)| clue.remainder.is_some()));
        let kinds =
            [quotients.then_some(Remainders::Quotients), pairs.then_some(Remainders::Pairs)];
        let mut best = None;
        for guessed in self.guessable()? {
            let guesses = self.candidates * libm::exp2((guessed - self.from).into());
            if guesses * cost::CHEAPEST_GUESS > bound {
                break;
            }
            for remainders in kinds.into_iter().flatten() {
                let Self { evidence, to, hop, .. } = *self;
                if let Some((shape, cost)) =
                    (Outline { evidence, to, guessed, remainders, guesses, hop, least_rows })
                        .best(bound)
                {
                    (bound, best) = (cost, Some(Priced { method: Method::Lattice(shape), cost }));
                }
            }
        }
        best
    }
}
