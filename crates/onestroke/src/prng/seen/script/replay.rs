//! The exact test of a state against some events, under every choice of their gaps.
//!
//! Two choices that have taken equally many steps go on alike. So the replay keeps the places along
//! the orbit that are still possible, and tries each place after a gap once, however many lead to it.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::event::{Event, Gap};
use super::run::{run, run_one_by_one, skip};
use crate::Error;
use crate::call::{Player, Stepper};
use crate::watch::Watch;

/// The places between two looks at the watch.
const UNWATCHED: u64 = 1 << 12;
/// The gaps that a note lists.
const MOST_SHOWN: usize = 100;

/// The steps that a state took in the gaps between its results. It prints as a sentence.
///
/// ```
/// use onestroke::front::{DynPolynomial, Prng, Watch};
///
/// let java = Prng::new(DynPolynomial::parse("java", None, Watch::SILENT)?);
/// let recovery = java.recover(&["-1170105035", "skip:0..9", "205897768"], 9, Watch::SILENT)?;
/// let gaps = recovery.gaps(&java.state(&42.into())?)?.unwrap();
/// assert!(gaps.steps == [2u8.into()] && gaps.are_only && gaps.decide_next);
/// assert_eq!(gaps.to_string(), "the gaps took 2 steps");
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gaps {
    /// One number for each gap whose length was a range. If several choices fit, this one ends soonest.
    pub steps: Vec<BigUint>,
    /// Whether no other choice fits.
    pub are_only: bool,
    /// Whether every choice that fits ends in the same state, so that the next results are sure.
    pub decide_next: bool,
}

/// Where the events so far may have ended.
struct Place {
    /// The steps to it, apart from those that every choice takes.
    steps: u64,
    state: BigUint,
    link: Link,
    has_one_way: bool,
}

/// The place before the last gap, by its index, and the steps beyond the fewest that the gap took.
#[derive(Clone, Copy, Default)]
struct Link {
    from: usize,
    extra: u64,
}

struct Crossing<'a> {
    stepper: &'a Stepper,
    /// Ascending.
    places: Vec<Place>,
    /// The furthest event at which a choice failed.
    deepest: usize,
    watch: Watch<'a>,
}

/// Runs the events from the player's state, which it moves on. If it fails under every choice of the
/// gaps, this gives the furthest event at which it does.
#[inline]
pub(crate) fn replay(
    stepper: &Stepper,
    events: &[Event],
    player: &mut Player,
    watch: Watch<'_>,
) -> Result<Option<usize>, Error> {
    let first_gap = match run(stepper, events, player, watch)? {
        Some(index) if events[index].spread() > 0 => index,
        outcome => return Ok(outcome),
    };
    let mut crossing = Crossing::new(stepper, player, watch);
    crossing.cross_all(events, first_gap, player, &mut |_| {})?;
    let Some(soonest) = crossing.places.first_mut() else { return Ok(Some(crossing.deepest)) };
    player.state = core::mem::take(&mut soonest.state);
    Ok(None)
}

/// The gaps under which a state gives the events. `None` if there are none, or if it does not.
pub(crate) fn gaps_taken(
    stepper: &Stepper,
    events: &[Event],
    start: BigUint,
    watch: Watch<'_>,
) -> Result<Option<Gaps>, Error> {
    let player = &mut Player::at(start);
    let stop = run(stepper, events, player, watch)?;
    let Some(first_gap) = stop.filter(|&index| events[index].spread() > 0) else { return Ok(None) };
    let mut crossing = Crossing::new(stepper, player, watch);
    let mut links: Vec<Vec<Link>> = Vec::new();
    let mut remember = |places: &[Place]| links.push(places.iter().map(|own| own.link).collect());
    crossing.cross_all(events, first_gap, player, &mut remember)?;
    let [soonest, others @ ..] = &crossing.places[..] else { return Ok(None) };

    let gaps = events.iter().rev().filter(|event| event.spread() > 0);
    let mut index = 0;
    let taken = |(gap, links): (&Event, &Vec<Link>)| {
        let Link { from, extra } = links[index];
        index = from;
        gap.steps() + extra
    };
    let mut steps: Vec<BigUint> = gaps.zip(links.iter().rev()).map(taken).collect();
    steps.reverse();
    Ok(Some(Gaps {
        steps,
        are_only: soonest.has_one_way && others.is_empty(),
        decide_next: others.iter().all(|other| other.state == soonest.state),
    }))
}

impl<'a> Crossing<'a> {
    fn new(stepper: &'a Stepper, player: &Player, watch: Watch<'a>) -> Self {
        let start = Place {
            steps: 0,
            state: player.state.clone(),
            link: Link::default(),
            has_one_way: true,
        };
        Self { stepper, places: vec![start], deepest: 0, watch: watch.standing() }
    }

    /// Goes on from the gap at `index` until the end, or until no place is left.
    fn cross_all(
        &mut self,
        events: &[Event],
        mut index: usize,
        player: &mut Player,
        after_each: &mut dyn FnMut(&[Place]),
    ) -> Result<(), Error> {
        while let Some(Event::Gap(gap)) = events.get(index).filter(|_| !self.places.is_empty()) {
            index = self.cross(gap, events, index + 1, player)?;
            after_each(&self.places);
        }
        Ok(())
    }

    /// Moves the places over a gap and the run of events from `first` on. Gives the end of that run.
    fn cross(
        &mut self,
        gap: &Gap,
        events: &[Event],
        first: usize,
        player: &mut Player,
    ) -> Result<usize, Error> {
        let mut end = events.len();
        let mut reached = Vec::new();
        // The first place after the gap that has not been tried.
        let (mut steps, mut state) = (0, BigUint::ZERO);
        for (from, before) in self.places.iter().enumerate() {
            if steps <= before.steps {
                (steps, state) = (before.steps, before.state.clone());
                skip(self.stepper, &mut state, &gap.least, self.watch)?;
            }
            let shared_from = self.places.get(from + 1).map_or(u64::MAX, |next| next.steps);
            while steps <= before.steps + u64::from(gap.spread) {
                (player.state, player.steps) = (state.clone(), steps);
                let stop = run_one_by_one(self.stepper, &events[first..], player, self.watch)?;
                match stop.map_or(events.len(), |stop| first + stop) {
                    failed if events.get(failed).is_some_and(|event| event.spread() == 0) => {
                        self.deepest = self.deepest.max(failed)
                    }
                    stop => {
                        end = stop;
                        reached.push(Place {
                            steps: player.steps,
                            state: core::mem::take(&mut player.state),
                            link: Link { from, extra: steps - before.steps },
                            has_one_way: before.has_one_way && steps < shared_from,
                        });
                    }
                }
                self.stepper.step(&mut state);
                steps += 1;
                if steps.is_multiple_of(UNWATCHED) {
                    self.watch.tick(0, 1)?;
                }
            }
        }
        self.places = merged(reached);
        Ok(end)
    }
}

/// Calls that draw again may bring several places to one.
fn merged(mut places: Vec<Place>) -> Vec<Place> {
    places.sort_by_key(|place| place.steps);
    places.dedup_by(|later, kept| {
        kept.has_one_way &= later.steps != kept.steps;
        later.steps == kept.steps
    });
    places
}

impl fmt::Display for Gaps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<_> = self.steps.iter().take(MOST_SHOWN).map(ToString::to_string).collect();
        let more = if self.steps.len() > MOST_SHOWN { " …" } else { "" };
        let others = if self.are_only { "" } else { ", though other gaps fit too" };
        let unit = if shown == ["1"] { "step" } else { "steps" };
        write!(f, "the gaps took {}{more} {unit}{others}", shown.join(" "))
    }
}
