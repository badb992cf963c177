//! The ways in which calls may have drawn again, each of which moves the later clues.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::call::RedrawPoint;
use crate::prng::seen::{Clue, Event};
use crate::prng::units::Chance;

/// The chance that the truth is none of the patterns that are tried.
const MISSED: Chance = Chance(1e-6);
/// Of that, what is spent on the redraws before the base state.
const MISSED_BEFORE: Chance = Chance(1e-7);

/// A call's place of redrawing, within a script.
#[derive(Clone, Copy)]
pub(super) struct RedrawPlace {
    event: usize,
    within: RedrawPoint,
}

impl RedrawPlace {
    /// Whether a redraw here moves the state after so many draws of an event.
    pub(super) fn moves(&self, event: usize, draw: u8) -> bool {
        (self.event, self.within.draw) <= (event, draw)
    }
}

pub(super) fn points(events: &[Event]) -> Vec<RedrawPlace> {
    let calls = events
        .iter()
        .enumerate()
        .filter_map(|(index, event)| Some((index, event.call().filter(|call| call.may_redraw)?)));
    calls
        .flat_map(|(event, call)| {
            call.redraw_points().map(move |within| RedrawPlace { event, within })
        })
        .collect()
}

pub(super) fn chance_of_none(points: &[RedrawPlace]) -> Chance {
    points.iter().map(|point| Chance(point.within.chance).opposite()).product()
}

/// A number of steps that the redraws at these points hardly ever add more than.
pub(super) fn most_extra_steps(points: &[RedrawPlace]) -> u64 {
    if chance_of_none(points).opposite() < MISSED_BEFORE {
        return 0;
    }
    // Chernoff: P(extra ≥ k) ≤ E[t^extra] / t^k, for any t above 1 at which that mean is finite.
    let limit =
        |point: &RedrawPlace| libm::pow(point.within.chance, -1.0 / f64::from(point.within.steps));
    let most = points.iter().map(limit).fold(f64::MAX, f64::min);
    let bound = |share: f64| {
        let t = libm::pow(most, share);
        let mean =
            |&RedrawPlace { within: RedrawPoint { chance, steps, .. }, .. }: &RedrawPlace| {
                libm::log((1.0 - chance) / (1.0 - chance * libm::pow(t, steps.into())))
            };
        (points.iter().map(mean).sum::<f64>() - libm::log(MISSED_BEFORE.0)) / libm::log(t)
    };
    [0.1, 0.3, 0.5, 0.7, 0.9].map(bound).into_iter().fold(f64::MAX, f64::min) as u64
}

/// One guess at where the redraws were.
pub(super) struct Redraws {
    /// An index of a point for each redraw, ascending.
    redraws: Vec<usize>,
    chance: Chance,
}

impl Ord for Redraws {
    fn cmp(&self, other: &Self) -> Ordering {
        self.chance.order(other.chance)
    }
}

impl PartialOrd for Redraws {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Redraws {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Redraws {}

/// All the patterns of some points, the likeliest first.
pub(super) struct Patterns {
    /// By falling chance.
    points: Vec<RedrawPlace>,
    next: BinaryHeap<Redraws>,
    /// The chance of those that have been given.
    covered: Chance,
}

impl Patterns {
    pub(super) fn new(points: &[RedrawPlace]) -> Self {
        let mut points = points.to_vec();
        points.sort_by(|a, b| b.within.chance.total_cmp(&a.within.chance));
        let none = Redraws { redraws: Vec::new(), chance: chance_of_none(&points) };
        Self { points, next: [none].into(), covered: Chance::ZERO }
    }

    /// The chance that the truth is none of those that have been given.
    pub(super) fn missed(&self) -> Chance {
        if self.next.is_empty() { Chance::ZERO } else { self.covered.opposite().max(Chance::ZERO) }
    }

    pub(super) fn next_chance(&self) -> Chance {
        self.next.peek().map_or(Chance::ZERO, |pattern| pattern.chance)
    }

    /// How many must be tried before a miss is unlikely enough, unless that is over `most`.
    pub(super) fn needed(mut self, most: usize) -> Option<usize> {
        (1..=most).find(|_| self.next().is_none() || is_unlikely(self.missed()))
    }

    /// The steps that a pattern adds before a clue's state.
    pub(super) fn shift(&self, pattern: &Redraws, clue: &Clue) -> u64 {
        let before = pattern
            .redraws
            .iter()
            .map(|&index| self.points[index])
            .filter(|point| point.moves(clue.event, clue.draw));
        before.map(|point| u64::from(point.within.steps)).sum()
    }
}

/// Whether so small a chance of a miss may be left.
pub(super) fn is_unlikely(missed: Chance) -> bool {
    missed < MISSED - MISSED_BEFORE
}

impl Iterator for Patterns {
    type Item = Redraws;

    /// Each pattern has two heirs, which are no likelier: its last redraw is repeated, or is moved
    /// to the next point. Every pattern is the heir of exactly one.
    fn next(&mut self) -> Option<Redraws> {
        let pattern = self.next.pop()?;
        let chance = |index: usize| self.points.get(index).map(|point| point.within.chance);
        let last = pattern.redraws.last().copied().unwrap_or(0);
        if let Some(again) = chance(last) {
            self.next.push(Redraws {
                redraws: [&pattern.redraws[..], &[last]].concat(),
                chance: pattern.chance * again,
            });
            if let (Some(moved), [earlier @ .., _]) = (chance(last + 1), &pattern.redraws[..]) {
                self.next.push(Redraws {
                    redraws: [earlier, &[last + 1]].concat(),
                    chance: pattern.chance / again * moved,
                });
            }
        }
        self.covered += pattern.chance;
        Some(pattern)
    }
}
