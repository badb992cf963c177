//! From a result to its clues, case by case.
//!
//! Some results have several explanations: an absolute value has two, and pcg32's has one for each
//! rotation. Each is a *case*, with clues of its own. At least one case holds.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::cases::{Cases, Fact};
use super::set::Set;
use super::shape::Clue;
use super::tracer::Tracer;
use crate::call::Call;
use crate::prng::seen::script::Wanted;
use crate::prng::units::Bits;

/// A clue that shows less is not worth its place.
const LEAST_BITS: Bits = Bits(0.01);
/// Several cases must each show this much more than it takes to tell them apart.
const LEAST_GAIN: Bits = Bits(0.5);

/// The cases of a result, with steps counted from the start of its call. With no case, no state
/// gives it. One case with no clue says nothing.
pub(crate) fn clues_of(call: &Call, wanted: &Wanted, modulus: &BigUint) -> Vec<Vec<Clue>> {
    let tracer = Tracer { call, modulus };
    let cases = match (wanted, wanted.as_integers()) {
        _ if call.may_skip_draws => Cases::unknown(),
        (_, Some(integers)) => tracer.integer(call.result, Set::Between(integers)),
        (&Wanted::Reals(reals), _) => tracer.real(call.result, reals),
        _ => Cases::unknown(),
    };
    let cases: Vec<Vec<Clue>> = cases.0.into_iter().map(|facts| clues_in(facts, modulus)).collect();
    let weakest = cases
        .iter()
        .map(|clues| clues.iter().map(|clue| clue.bits).sum())
        .fold(Bits::INFINITE, Bits::min);
    if cases.len() > 1 && weakest < Bits::of_count(cases.len() as f64) + LEAST_GAIN {
        return alloc::vec![Vec::new()];
    }
    cases
}

fn clues_in(facts: Vec<Fact>, modulus: &BigUint) -> Vec<Clue> {
    let mut clues = Vec::new();
    for Fact { draw, set } in facts {
        for clue in Clue::of_states(set, modulus) {
            if clue.bits > LEAST_BITS {
                clues.push(Clue { step: draw.into(), draw, ..clue });
            }
        }
    }
    clues.sort_by_key(|item| item.draw);
    clues
}
