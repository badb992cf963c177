//! A sweep from its estimate to the starts that fit, on all the cores.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::dispatch;

use super::code::Instruction;
use super::lanes::{BLOCK, Block, Lane, WordMap};
use super::rounds::{Round, Rounds};
use super::starts::Starts;
use crate::call::{Player, Stepper};
use crate::map::Shared;
use crate::map::ring::{Plain, Ring, Small, low_word};
use crate::prng::cost::{self, TASK};
use crate::prng::outcome::{Meter, Setback, in_parallel};
use crate::prng::script::{Event, replay};
use crate::watch::Watch;
use crate::{Error, simd};

const MOST_TASKS: f64 = 65_536.0;
/// The events that a replay's cost is worked out from.
const EVENTS_PRICED: usize = 256;

pub(in crate::prng) struct Sweep<'a> {
    stepper: &'a Stepper,
    events: &'a [Event],
    /// The map on the bits that matter, if they fit a word.
    word_map: Option<WordMap>,
    rounds: Rounds,
    lane_bits: u64,
    step_cost: f64,
}

pub(in crate::prng) struct Swept {
    /// Of the starts that fit, ascending.
    pub(in crate::prng) indices: Vec<u64>,
    /// The furthest event at which a replay failed.
    pub(in crate::prng) deepest: usize,
}

/// What all the tasks share.
struct Tally {
    most: usize,
    found: AtomicUsize,
    deepest: AtomicUsize,
    meter: Meter,
}

impl<'a> Sweep<'a> {
    /// `map` is the stepper's, on only those low bits that the events depend on.
    pub(in crate::prng) fn new(stepper: &'a Stepper, map: &Shared, events: &'a [Event]) -> Self {
        let (modulus, width) = (map.modulus().value(), map.modulus().width());
        let word_map = Small::fits(&modulus).then(|| WordMap {
            ring: Small::new(&modulus),
            terms: map.terms().iter().map(low_word).collect(),
        });
        let rounds = if word_map.is_some() {
            Rounds::new(&*stepper.map, &**map, events)
        } else {
            Rounds::default()
        };
        let lane_bits =
            rounds.rounds.iter().map(|round| round.code.lane_bits).fold(width.into(), Ord::max);
        Self { stepper, events, word_map, rounds, lane_bits, step_cost: cost::step(&**map, width) }
    }

    /// The last event whose result decides which starts are replayed.
    pub(in crate::prng) fn reach(&self) -> usize {
        self.rounds.events.saturating_sub(1)
    }

    /// The estimated nanoseconds on one core.
    pub(in crate::prng) fn cost(&self, starts: &Starts<'_>) -> f64 {
        let (making, finding) = match *starts {
            Starts::Progression { .. } => (cost::LANE, cost::NODE),
            Starts::Orbits { len, cost, .. } => {
                (self.step_cost + cost / len.min(BLOCK as u64) as f64, cost)
            }
        };
        let replays = libm::exp2(-self.rounds.bits) * (finding + self.replay_cost());
        starts.count() as f64 * (making + self.rounds_cost() + replays)
    }

    fn rounds_cost(&self) -> f64 {
        let is_masked = matches!(self.word_map, Some(WordMap { ring: Small::Mask(_), .. }));
        let instruction = |instruction: &Instruction| match instruction {
            Instruction::Step { .. } => self.step_cost * if is_masked { cost::LANE } else { 1.0 },
            _ => cost::LANE,
        };
        let each = self.rounds.rounds.iter().enumerate().map(|(index, round)| {
            let gathering = if index > 0 && self.rounds.rounds[index - 1].gathers {
                cost::LANE_KEPT
            } else {
                0.0
            };
            round.share
                * (gathering
                    + cost::LANE
                    + round.code.instructions.iter().map(instruction).sum::<f64>())
        });
        each.sum()
    }

    /// The replay of a start that has passed the rounds, until the first event that it fails.
    fn replay_cost(&self) -> f64 {
        let map = &*self.stepper.map;
        let (step, mut share, mut total) = (cost::step(map, map.modulus().width()), 1.0, 0.0);
        for (index, event) in self.events.iter().enumerate().take(EVENTS_PRICED) {
            total += share
                * match event {
                    Event::Skip(steps) if steps.bits() == 0 => 0.0,
                    Event::Skip(steps) => cost::jump(map, steps),
                    Event::Call(call, _) => {
                        (f64::from(call.steps) * step + call.nodes.len() as f64 * cost::NODE)
                            / call.accepted_share()
                    }
                };
            if let Some((call, wanted)) = event.seen().filter(|_| index >= self.rounds.events) {
                share *= libm::exp2(-wanted.bits_shown(call));
            }
        }
        total
    }

    pub(in crate::prng) fn run(
        &self,
        starts: &Starts<'_>,
        most: usize,
        watch: Watch<'_>,
    ) -> Result<Swept, Setback> {
        let (cost, blocks) = (self.cost(starts), starts.count().div_ceil(BLOCK as u64));
        let tally =
            Tally { most, found: 0.into(), deepest: 0.into(), meter: Meter::expecting(cost) };
        let tasks = ((cost / TASK).clamp(1.0, MOST_TASKS) as u64).min(blocks);
        let boundary = |task: usize| (u128::from(blocks) * task as u128 / u128::from(tasks)) as u64;
        let task = |task: usize, watch: Watch<'_>| match self.lane_bits {
            ..=32 => self.blocks::<u32>(
                starts,
                boundary(task)..boundary(task + 1),
                &tally,
                watch.standing(),
            ),
            _ => self.blocks::<u64>(
                starts,
                boundary(task)..boundary(task + 1),
                &tally,
                watch.standing(),
            ),
        };
        let indices = in_parallel(tasks as usize, cost, watch, &task)?.concat();
        Ok(Swept { indices, deepest: tally.deepest.into_inner() })
    }

    /// The starts of some blocks that fit.
    fn blocks<L: Lane>(
        &self,
        starts: &Starts<'_>,
        blocks: Range<u64>,
        tally: &Tally,
        watch: Watch<'_>,
    ) -> Result<Vec<u64>, Setback> {
        let (level, rounds) = (simd::level(), &self.rounds.rounds[..]);
        let (mut block, mut player, mut found) =
            (Block::<L>::new(rounds), Player::default(), Vec::new());
        for first in blocks.map(|index| index * BLOCK as u64) {
            let count = (starts.count() - first).min(BLOCK as u64) as usize;
            match self.word_map.as_ref().filter(|_| !rounds.is_empty()) {
                Some(map) => {
                    dispatch!(level, _simd => sift(&mut block, map, rounds, starts, first, count))?
                }
                None => block.survivors = (0..count as u16).collect(),
            }
            if !block.survivors.is_empty() {
                block.survivors.sort_unstable();
                let indices = block.survivors.iter().map(|&place| first + u64::from(place));
                found.extend(self.fitting(starts, indices, &mut player, tally, watch)?);
            }
        }
        Ok(found)
    }

    /// Those of some starts that give all the events.
    fn fitting(
        &self,
        starts: &Starts<'_>,
        indices: impl Iterator<Item = u64>,
        player: &mut Player,
        tally: &Tally,
        watch: Watch<'_>,
    ) -> Result<Vec<u64>, Setback> {
        let (mut found, mut deepest, mut wasted) = (Vec::new(), 0, 0);
        watch.tick(0, 1)?;
        for index in indices {
            let Some(state) = starts.state(index)? else { continue };
            player.state = state;
            match replay(self.stepper, self.events, player, watch)? {
                Some(mismatch) => {
                    (deepest, wasted) = (mismatch.index.max(deepest), wasted + mismatch.index)
                }
                None if tally.found.fetch_add(1, Relaxed) >= tally.most => {
                    return Err(Setback::TooMany);
                }
                None => found.push(index),
            }
        }
        tally.deepest.fetch_max(deepest, Relaxed);
        tally.meter.charge(wasted as f64 * cost::EVENT);
        if tally.meter.left() < 0.0 { Err(Setback::Crowded) } else { Ok(found) }
    }
}

/// Fills a block with `count` starts from the index `first` on, and runs the rounds on it.
#[inline(always)]
fn sift<L: Lane>(
    block: &mut Block<L>,
    map: &WordMap,
    rounds: &[Round],
    starts: &Starts<'_>,
    first: u64,
    count: usize,
) -> Result<(), Error> {
    match (starts, map.ring) {
        (&Starts::Progression { first: zeroth, stride, .. }, Small::Mask(mask)) => {
            let (mut next, stride, mask) = (
                L::of(stride.wrapping_mul(first).wrapping_add(zeroth)),
                L::of(stride),
                L::of(mask),
            );
            for start in block.starts() {
                (*start, next) = (next & mask, next.wrapping_add(&stride));
            }
        }
        _ => fill_one_by_one(&mut block.starts()[..count], map, starts, first)?,
    }
    block.sift(map, rounds, count);
    Ok(())
}

#[inline(never)]
fn fill_one_by_one<L: Lane>(
    out: &mut [L],
    map: &WordMap,
    starts: &Starts<'_>,
    first: u64,
) -> Result<(), Error> {
    let mut last = None;
    for (out, index) in out.iter_mut().zip(first..) {
        last = match (starts, last) {
            (Starts::Progression { ring, stride, .. }, Some(last)) => Some(ring.add(&last, stride)),
            (Starts::Orbits { len, .. }, Some(last)) if *len > 1 && index % len > 0 => {
                Some(map.ring.horner(&map.terms, &last))
            }
            _ => starts.state(index)?.map(|state| map.ring.of(&state)),
        };
        *out = L::of(last.unwrap_or(0));
    }
    Ok(())
}
