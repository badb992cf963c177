//! The ways in which Java's `nextInt(n)` may have drawn again, each of which moves later clues.

use alloc::vec;
use alloc::vec::Vec;

use crate::prng::script::Event;

/// The chance that the truth is none of the patterns that are tried.
const MISSED: f64 = 1e-6;
const MOST_PATTERNS: usize = 1 << 17;

/// Lists of the events that drew again, one entry for each redraw, fewest first. `None` if too
/// many are likely.
pub(super) fn patterns(events: &[Event]) -> Option<Vec<Vec<usize>>> {
    let chance = |(index, event): (usize, &Event)| match event {
        Event::Call(call, _) if call.redraw_chance() > 0.0 => Some((index, call.redraw_chance())),
        _ => None,
    };
    let chances: Vec<(usize, f64)> = events.iter().enumerate().filter_map(chance).collect();
    let none: f64 = chances.iter().map(|(_, chance)| 1.0 - chance).product();
    let (mut patterns, mut covered, mut next) = (vec![(Vec::new(), none)], none, 0);
    while covered < 1.0 - MISSED {
        let (pattern, chance): (Vec<usize>, f64) = patterns.get(next).cloned()?;
        for &(index, again) in chances.iter().filter(|(index, _)| pattern.last() <= Some(index)) {
            patterns.push(([&pattern[..], &[index]].concat(), chance * again));
            covered += chance * again;
        }
        if patterns.len() > MOST_PATTERNS {
            return None;
        }
        next += 1;
    }
    Some(patterns.into_iter().map(|(pattern, _)| pattern).collect())
}
