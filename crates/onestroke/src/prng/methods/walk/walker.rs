//! The walk from block to block, on all the cores.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{Simd, dispatch};
use num_bigint::{BigInt, BigUint};

use super::filter::{BLOCK, Filter, GROUP};
use super::powers::Powers;
use crate::call::{Player, Stepper};
use crate::map::ring::low_word;
use crate::map::{Plan, Shared};
use crate::prng::methods::sweep::{Feed, Sweep};
use crate::prng::search::{Outcome, Question, cost};
use crate::prng::seen::{Event, replay};
use crate::prng::units::Cost;
use crate::watch::Watch;
use crate::{simd, threads};

pub(super) struct OrbitWalker<'a> {
    stepper: &'a Stepper,
    /// The map on the bits that matter.
    map: &'a Shared,
    events: &'a [Event],
    filter: Filter,
    powers: Option<Powers>,
    /// If that is quicker than the filter.
    sweep: Option<Sweep<'a>>,
    /// For one place.
    pub(super) cost: Cost,
}

impl<'a> OrbitWalker<'a> {
    /// For about so many places.
    pub(super) fn new(question: Question<'a>, places: f64) -> Self {
        let Question { stepper, events, evidence, .. } = question;
        let map = &evidence.map;
        let filter = Filter::new(evidence, events);
        let powers = Powers::new(map, BLOCK + filter.span + 1);
        let degree = map.degree().max(1) as f64;
        let step = match map.modulus() {
            _ if powers.is_some() => cost::PLACE_BY_POWERS,
            modulus if modulus.width() > 64 => {
                cost::PLACE_WIDE_BIT * f64::from(modulus.width()) * degree
            }
            modulus if modulus.is_binary() => cost::PLACE_BY_DIFFERENCES,
            _ => cost::PLACE_BY_STEPS * (8.0 * degree * degree - 7.0),
        };
        let replays = cost::PLACE_PASSED * filter.share();
        let may_repay =
            replays > cost::NODE && replays * places > cost::TASK && map.modulus().width() <= 64;
        let sweep =
            may_repay.then(|| Sweep::new(question, events)).filter(|sweep| sweep.cost < replays);
        let cost = step + sweep.as_ref().map_or(replays, |sweep| sweep.cost);
        Self { stepper, map, events, filter, powers, sweep, cost }
    }

    /// The places among the first `end`, ascending. It may stop once it has `count`.
    pub(super) fn walk(
        &self,
        from: &BigUint,
        end: u64,
        count: usize,
        watch: Watch<'_>,
    ) -> Outcome<Vec<u64>> {
        // Without jumps, a stretch cannot start until the one before it has ended.
        let can_jump = self.map.degree() <= 1 || self.map.modulus().is_binary();
        let longest = ((cost::BRIEF / self.cost) as u64).max(1);
        let mut state = BigInt::from(from.clone());
        let mut found = Vec::new();
        let mut done = 0;
        let mut stretch = BLOCK as u64;
        while found.len() < count {
            watch.tick((done >> 20) as usize, (end >> 20) as usize + 1)?;
            let threads = if can_jump { (self.cost * stretch as f64).threads() } else { 1 };
            let round = (stretch * threads as u64).min(end - done);
            let wanted = count - found.len();
            let task = |index: usize, _: Watch<'_>| {
                let [first, last] = [index, index + 1].map(|i| round * i as u64 / threads as u64);
                let start = self.map.jump(&state, &first.into(), Watch::SILENT)?;
                let places = match &self.sweep {
                    Some(sweep) => self.swept(sweep, start, last - first, wanted)?,
                    None => self.filtered(start, last - first, wanted)?,
                };
                Outcome::Ok(places.into_iter().map(move |place| done + first + place))
            };
            found.extend(
                threads::map(0..threads, threads, Watch::SILENT, task)?.into_iter().flatten(),
            );
            done += round;
            if done == end {
                break;
            }
            state = self.map.jump(&state, &round.into(), watch)?.into();
            stretch = (2 * stretch).min(longest);
        }
        Ok(found)
    }

    /// As `filtered`, by a sweep of each block.
    fn swept(
        &self,
        sweep: &Sweep<'_>,
        start: BigUint,
        len: u64,
        wanted: usize,
    ) -> Outcome<Vec<u64>> {
        let plan =
            Plan { from: &start.into(), skip: &BigInt::ZERO, stride: &1.into(), count: len.into() };
        let (mut run, _) = self.map.clone().run(&plan, Watch::SILENT)?;
        let mut states = vec![0; (16 * BLOCK).min(len as usize)];
        let mut found = Vec::new();
        for first in (0..len).step_by(states.len().max(1)) {
            run.fill(&mut states, Watch::SILENT)?;
            let mut collect = |index| {
                found.push(first + index);
                Ok(())
            };
            let count = (len - first).min(states.len() as u64);
            sweep.try_each(Feed::Words(&states), 0..count, &mut collect, Watch::SILENT)?;
            if found.len() >= wanted {
                break;
            }
        }
        Ok(found)
    }

    /// The first `wanted` places among the `len` from a state on.
    fn filtered(&self, start: BigUint, len: u64, wanted: usize) -> Outcome<Vec<u64>> {
        let mut found = Vec::new();
        let width = self.map.modulus().width();
        let mut player = Player::default();
        let mut fits = |state: &BigUint| {
            player.state.clone_from(state);
            Outcome::Ok(replay(self.stepper, self.events, &mut player, Watch::SILENT)?.is_none())
        };
        if width > 64 {
            let mut state = start;
            for place in 0..len {
                found.extend(fits(&state)?.then_some(place));
                state = self.map.eval(&state.into())?;
            }
            return Ok(found);
        }

        // States are kept in the top bits of a word.
        let mut x = low_word(&start) << (64 - width);
        let lift = 64 - width;
        let span = self.filter.span;
        let mut states = vec![0; BLOCK + span];
        let mut tops = vec![0; BLOCK + span];
        let plan =
            Plan { from: &start.into(), skip: &BigInt::ZERO, stride: &1.into(), count: len.into() };
        let mut run = self
            .powers
            .is_none()
            .then(|| self.map.clone().run(&plan, Watch::SILENT))
            .transpose()?;
        if let Some((run, _)) = &mut run {
            run.fill(&mut states[BLOCK..], Watch::SILENT)?;
        }
        let level = simd::level();
        for first in (0..len).step_by(BLOCK) {
            if let Some((run, _)) = &mut run {
                states.copy_within(BLOCK.., 0);
                run.fill(&mut states[span..], Watch::SILENT)?;
            }
            let groups =
                dispatch!(level, simd => self.passing(simd, (x, &states), lift, &mut tops));
            for (group, passing) in groups.into_iter().enumerate() {
                let bits =
                    core::iter::successors(Some(passing), |bits| Some(bits & bits.wrapping_sub(1)));
                for place in bits
                    .take_while(|&bits| bits != 0)
                    .map(|bits| group * GROUP + bits.trailing_zeros() as usize)
                {
                    let state = self
                        .powers
                        .as_ref()
                        .map_or(states[place], |powers| powers.at(place, x) >> lift);
                    if first + (place as u64) < len && fits(&state.into())? {
                        found.push(first + place as u64);
                    }
                }
            }
            if found.len() >= wanted {
                break;
            }
            x = self.powers.as_ref().map_or(0, |powers| powers.at(BLOCK, x));
        }
        Ok(found)
    }

    /// Makes the tops of a block, from its first state or from all of them, and filters them.
    #[inline(always)]
    fn passing<S: Simd>(
        &self,
        simd: S,
        (x, states): (u64, &[u64]),
        lift: u32,
        tops: &mut [u32],
    ) -> [u64; BLOCK / GROUP] {
        match &self.powers {
            Some(powers) => powers.tops(simd, x, tops),
            None => {
                for (top, state) in tops.iter_mut().zip(states) {
                    *top = (state << lift >> 32) as u32;
                }
            }
        }
        self.filter.passing(simd, tops)
    }
}
