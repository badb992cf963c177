//! The walk from block to block, on all the cores.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::{Simd, dispatch};
use num_bigint::{BigInt, BigUint};

use super::filter::{BLOCK, Filter, GROUP};
use super::powers::Powers;
use crate::call::{Player, Stepper};
use crate::map::ring::low_word;
use crate::map::{Plan, Shared};
use crate::prng::cost;
use crate::prng::recover::{Evidence, Survey};
use crate::prng::script::{Event, replay};
use crate::watch::Watch;
use crate::{Error, simd, threads};

pub(in crate::prng) struct Scanner<'a> {
    stepper: &'a Stepper,
    /// The map on the bits that matter.
    map: &'a Shared,
    events: &'a [Event],
    filter: Filter,
    powers: Option<Powers>,
}

impl<'a> Scanner<'a> {
    pub(in crate::prng) fn new(
        stepper: &'a Stepper,
        survey: &'a Survey,
        evidence: &Evidence,
        events: &'a [Event],
    ) -> Self {
        let (map, filter) = (&survey.map, Filter::new(survey, evidence, events));
        Self { stepper, map, events, powers: Powers::new(map, BLOCK + filter.span + 1), filter }
    }

    /// The estimated nanoseconds for one place.
    pub(in crate::prng) fn step_cost(&self) -> f64 {
        let step = match self.map.modulus() {
            _ if self.powers.is_some() => cost::PLACE_BY_POWERS,
            modulus if modulus.width() > 64 => {
                cost::PLACE_WIDE_BIT * f64::from(modulus.width()) * self.map.degree().max(1) as f64
            }
            modulus if modulus.is_binary() => cost::PLACE_BY_DIFFERENCES,
            _ => {
                cost::PLACE_BY_STEPS
                    * (self.map.degree().pow(2) * 8).saturating_sub(7).max(1) as f64
            }
        };
        step + cost::PLACE_PASSED * self.filter.share()
    }

    /// Adds the places in a range to `found`, ascending, and may stop once that holds `count`.
    pub(in crate::prng) fn scan(
        &self,
        from: &BigUint,
        Range { start, end }: Range<u64>,
        count: usize,
        found: &mut Vec<BigUint>,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        // Without jumps, a stretch cannot start until the one before it has ended.
        let can_jump = self.map.degree() <= 1 || self.map.modulus().is_binary();
        let mut state = BigInt::from(self.map.jump(&from.clone().into(), &start.into(), watch)?);
        let (mut done, mut stretch) = (start, BLOCK as u64);
        let longest = (cost::BRIEF / self.step_cost()) as u64;
        while done < end && found.len() < count {
            watch.tick((done >> 20) as usize, (end >> 20) as usize + 1)?;
            let threads =
                if can_jump { threads::for_work(stretch as f64 * self.step_cost()) } else { 1 };
            let (wanted, round) = (count - found.len(), (stretch * threads as u64).min(end - done));
            let task = |index: usize, _: Watch<'_>| {
                let [first, last] = [index, index + 1].map(|i| round * i as u64 / threads as u64);
                let start = self.map.jump(&state, &first.into(), Watch::SILENT)?;
                let places = self.stretch(start, last - first, wanted)?.into_iter();
                Ok::<_, Error>(places.map(move |place| BigUint::from(done + first + place)))
            };
            found.extend(
                threads::map(0..threads, threads, Watch::SILENT, task)?.into_iter().flatten(),
            );
            state = self.map.jump(&state, &round.into(), watch)?.into();
            done += round;
            stretch = (2 * stretch).min(longest.max(1));
        }
        Ok(())
    }

    /// The first `wanted` places among the `len` from a state on.
    fn stretch(&self, start: BigUint, len: u64, wanted: usize) -> Result<Vec<u64>, Error> {
        let (mut found, width) = (Vec::new(), self.map.modulus().width());
        let mut player = Player::default();
        let mut fits = |state: &BigUint| {
            player.state.clone_from(state);
            Ok::<_, Error>(replay(self.stepper, self.events, &mut player, Watch::SILENT)?.is_none())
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
        let (mut x, lift) = (low_word(&start) << (64 - width), 64 - width);
        let span = self.filter.span;
        let (mut states, mut tops) = (vec![0; BLOCK + span], vec![0; BLOCK + span]);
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
