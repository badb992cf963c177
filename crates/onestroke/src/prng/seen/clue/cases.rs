//! What is known of a call's states: any one of several lists of facts.

use alloc::vec;
use alloc::vec::Vec;

use super::set::Set;

/// Where two operands each have several cases, their pairs may be this many.
const MOST_PAIRS: usize = 256;

/// The state after this many of the call's draws is in the set.
#[derive(Clone)]
pub(super) struct Fact {
    pub(super) draw: u8,
    pub(super) set: Set,
}

/// All the facts of at least one of these lists hold.
pub(super) struct Cases(pub(super) Vec<Vec<Fact>>);

impl Cases {
    pub(super) fn unknown() -> Self {
        Self(vec![Vec::new()])
    }

    pub(super) fn impossible() -> Self {
        Self(Vec::new())
    }

    pub(super) fn of(fact: Fact) -> Self {
        Self(vec![vec![fact]])
    }

    pub(super) fn any(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let all: Vec<_> = alternatives.into_iter().flat_map(|cases| cases.0).collect();
        if all.iter().any(Vec::is_empty) { Self::unknown() } else { Self(all) }
    }

    /// Both hold. Where that would make too many cases, the second is forgotten.
    pub(super) fn and(self, other: Self) -> Self {
        if self.0.len().min(other.0.len()) > 1 && self.0.len() * other.0.len() > MOST_PAIRS {
            return self;
        }
        let pairs = self
            .0
            .iter()
            .flat_map(|own| other.0.iter().filter_map(move |others| joined(own, others)));
        Self(pairs.collect())
    }
}

/// Both lists in one, unless they contradict each other. Two intervals of one state become one, so
/// that their bits are not counted twice.
fn joined(first: &[Fact], second: &[Fact]) -> Option<Vec<Fact>> {
    let mut facts = first.to_vec();
    for fact in second {
        let twin = facts.iter_mut().find_map(|known| match (&mut known.set, &fact.set) {
            (Set::Between(own), Set::Between(other)) if known.draw == fact.draw => {
                Some((own, other))
            }
            _ => None,
        });
        match twin {
            Some((own, other)) if own.meet(other).is_empty() => return None,
            Some((own, other)) => *own = own.meet(other),
            None => facts.push(fact.clone()),
        }
    }
    Some(facts)
}
