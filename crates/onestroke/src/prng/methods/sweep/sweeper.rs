//! A sweep from its estimate to the starts that fit.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::dispatch;

use super::code::{Code, Congruence};
use super::events::{Filter, is_wide, jump};
use super::feed::{Feed, Loader};
use super::lane::{BLOCK, Lane};
use super::lanes::{LaneBlock, WordMap};
use crate::call::{Player, Stepper};
use crate::map::ring::{Plain, Small, low_word};
use crate::masked::Masked;
use crate::prng::search::cost::{self, TASK};
use crate::prng::search::{Decline, Meter, Outcome, Question, in_parallel};
use crate::prng::seen::{Event, replay};
use crate::prng::units::{Bits, Cost};
use crate::simd;
use crate::watch::Watch;

const MOST_TASKS: f64 = 65_536.0;

pub(crate) struct Sweep<'a> {
    stepper: &'a Stepper,
    events: &'a [Event],
    /// If the bits that matter fit a word, or at degree 1 two.
    on_lanes: Option<OnLanes>,
    /// A sweep is the last resort, so it may overrun its estimate up to the limit on work.
    meter: Meter,
    /// For one start.
    pub(crate) cost: Cost,
    /// The last event whose result decides which starts are replayed, and the furthest at which a replay failed.
    pub(crate) reach: usize,
    pub(crate) deepest: AtomicUsize,
}

struct OnLanes {
    map: WordMap,
    code: Code,
    lead: Congruence,
}

/// What becomes of a start that fits.
pub(crate) type Collect<'a> = dyn FnMut(u64) -> Outcome<()> + 'a;

impl<'a> Sweep<'a> {
    /// The events are the question's, perhaps after some steps.
    pub(crate) fn new(
        Question { stepper, evidence, work, .. }: Question<'a>,
        events: &'a [Event],
    ) -> Self {
        let map = &*evidence.map;
        let modulus = map.modulus().value();
        let filter = (Small::fits(&modulus) || is_wide(map))
            .then(|| Filter::new(map, &stepper.map.modulus().value(), events));
        let filter = filter.filter(|filter| filter.shown > Bits::ZERO);
        let (filtered, shown, cost) = filter
            .as_ref()
            .map_or((0, Bits::ZERO, Cost::ZERO), |own| (own.events, own.shown, own.cost));
        let replays = (cost::STATE_OF_SEED + cost::replay(&*stepper.map, events, filtered))
            * (-shown).count();
        let on_lanes = filter.map(|Filter { code, lead, .. }| OnLanes {
            map: match Masked::of(map) {
                Some(_) => WordMap::Masked(evidence.map.clone()),
                None if is_wide(map) => WordMap::Wide,
                None => WordMap::Polynomial {
                    ring: Small::new(&modulus),
                    terms: map.terms().iter().map(low_word).collect(),
                },
            },
            code,
            lead: jump(map, &lead),
        });
        Self {
            stepper,
            events,
            on_lanes,
            meter: Meter::allowing(work),
            cost: cost + replays,
            reach: filtered.saturating_sub(1),
            deepest: 0.into(),
        }
    }

    /// Tries the first `count` starts on all the cores, for the `answers` of those that fit.
    pub(crate) fn run<T: Send>(
        &self,
        feed: Feed<'_>,
        count: u64,
        most: usize,
        answers: &(dyn Fn(u64) -> Outcome<Vec<T>> + Sync),
        watch: Watch<'_>,
    ) -> Outcome<Vec<T>> {
        let cost = self.cost * count as f64;
        let blocks = count.div_ceil(BLOCK as u64);
        let tasks = ((cost / TASK).clamp(1.0, MOST_TASKS) as u64).min(blocks);
        let boundary = |task: usize| {
            ((u128::from(blocks) * task as u128 / u128::from(tasks)) as u64 * BLOCK as u64)
                .min(count)
        };
        let total = AtomicUsize::new(0);
        let task = |task, watch: Watch<'_>| {
            let mut found = Vec::new();
            let mut collect = |index| {
                let own = answers(index)?;
                let is_too_many = total.fetch_add(own.len(), Relaxed) + own.len() > most;
                found.extend(own);
                if is_too_many { Err(Decline::TooMany.into()) } else { Ok(()) }
            };
            self.try_each(
                feed,
                boundary(task)..boundary(task + 1),
                &mut collect,
                watch.standing(),
            )?;
            Ok(found)
        };
        Ok(in_parallel(tasks as usize, cost, watch, &task)?.into_iter().flatten().collect())
    }

    /// Tries some starts on this thread, and collects those that fit in order.
    pub(crate) fn try_each(
        &self,
        feed: Feed<'_>,
        indices: Range<u64>,
        collect: &mut Collect<'_>,
        watch: Watch<'_>,
    ) -> Outcome<()> {
        let mut replay_all = |indices: &mut dyn Iterator<Item = u64>| {
            self.replay_each(feed, indices, collect, watch)
        };
        match &self.on_lanes {
            Some(lanes) if lanes.code.lane_bits <= 32 => {
                lanes.keep_fitting::<u32>(feed, indices, &mut replay_all)
            }
            Some(lanes) => lanes.keep_fitting::<u64>(feed, indices, &mut replay_all),
            None => indices
                .clone()
                .step_by(BLOCK)
                .try_for_each(|first| replay_all(&mut (first..indices.end).take(BLOCK))),
        }
    }

    fn replay_each(
        &self,
        feed: Feed<'_>,
        indices: &mut dyn Iterator<Item = u64>,
        collect: &mut Collect<'_>,
        watch: Watch<'_>,
    ) -> Outcome<()> {
        watch.tick(0, 1)?;
        let modulus = self.stepper.map.modulus().value();
        let mut player = Player::default();
        let mut wasted = 0;
        for index in indices {
            let Some(state) = feed.state(index, &modulus) else { continue };
            player.state = state;
            match replay(self.stepper, self.events, &mut player, watch)? {
                None => collect(index)?,
                Some(failed_event) => {
                    self.deepest.fetch_max(failed_event, Relaxed);
                    wasted += failed_event + 1;
                }
            }
        }
        self.meter.charge(cost::EVENT * wasted as f64).map_err(|_| Decline::Beyond.into())
    }
}

impl OnLanes {
    /// Hands the starts that pass the code to `replay_all`, a block at a time.
    fn keep_fitting<L: Lane>(
        &self,
        feed: Feed<'_>,
        indices: Range<u64>,
        replay_all: &mut dyn FnMut(&mut dyn Iterator<Item = u64>) -> Outcome<()>,
    ) -> Outcome<()> {
        let Self { map, code, lead } = self;
        let level = simd::level();
        let mut block = LaneBlock::<L>::new(code);
        let mut loader = match map {
            WordMap::Wide => Loader::Wide(feed),
            _ => Loader::new(feed, code, *lead, indices.start),
        };
        for first in indices.clone().step_by(BLOCK) {
            let count = (indices.end - first).min(BLOCK as u64) as usize;
            dispatch!(level, simd => {
                block.restart(count);
                let done = loader.load(simd, &mut block, first, count);
                block.keep_fitting(simd, map, &code.instructions[done..])
            });
            if !block.survivors.is_empty() {
                block.survivors.sort_unstable();
                replay_all(&mut block.survivors.iter().map(|&place| first + u64::from(place)))?;
            }
        }
        Ok(())
    }
}
