//! Hull and Dobell's conditions for degree 1, and a verdict in words.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::affine::Affine;
use super::factor::product;
use super::odd::Test;
use super::parts::Parts;
use crate::map::ring::difference;
use crate::watch::Watch;
use crate::{Cycles, Error};

/// The largest divisor of the modulus that shares no prime with `value`.
fn part_coprime_to(value: &BigUint, modulus: &BigUint) -> BigUint {
    modulus / value.modpow(&modulus.bits().into(), modulus).gcd(modulus)
}

pub(super) fn hull_dobell(f: &Affine) -> Vec<Test> {
    let modulus = &f.modulus;
    let coprime = |name: &str, value: &BigUint, source: &str| {
        let common = value.gcd(modulus);
        let text = match common.bits() {
            1 => format!("the {name} shares no factor with the modulus{source}"),
            _ => format!(
                "the {name} shares the factor {common} with the modulus, and must share none{source}"
            ),
        };
        Test { text, holds: common.is_one(), for_permutation: source.is_empty() }
    };
    let less = difference(&f.a, &1u8.into(), modulus);
    let missing = part_coprime_to(&less, modulus);
    let text = match missing.bits() {
        1 => "every prime of the modulus divides the multiplier minus 1 (Hull-Dobell)".into(),
        _ => format!(
            "no prime of {missing} divides the multiplier minus 1, and every prime of the modulus \
             must (Hull-Dobell)"
        ),
    };
    let mut tests = vec![
        coprime("multiplier", &f.a, ""),
        coprime("increment", &f.c, " (Hull-Dobell)"),
        Test { text, holds: missing.is_one(), for_permutation: false },
    ];
    if modulus.trailing_zeros() >= Some(2) {
        let holds = (less % 4u8).bits() == 0;
        let verb = if holds { "divides" } else { "must divide" };
        let text =
            format!("4 divides the modulus, and {verb} the multiplier minus 1 (Hull-Dobell)");
        tests.push(Test { text, holds, for_permutation: false });
    }
    tests
}

/// For a bare multiplier that is a unit: whether its order is the largest that any has.
pub(super) fn primitivity(f: &Affine, parts: &Parts, watch: Watch<'_>) -> Result<String, Error> {
    let twos = f.modulus.trailing_zeros().unwrap_or(0);
    let mut units = BigUint::from(1u8) << twos.saturating_sub(1);
    let mut longest = &units >> u8::from(twos >= 3);
    for part in &parts.odd {
        let count = (&part.p - 1u8) * part.p.pow(part.k - 1);
        longest = longest.lcm(&count);
        units *= count;
    }
    let order = match &parts.odd[..] {
        [only] if only.p == f.modulus => product(&only.order(&f.a, watch)?),
        _ => parts.period(&1u8.into(), watch)?.length,
    };
    Ok(if order == units {
        format!("the multiplier is a primitive root, of order {order}")
    } else if longest == units {
        format!("the multiplier is no primitive root: its order is {order} of a possible {longest}")
    } else {
        format!(
            "this modulus has no primitive root, and the multiplier's order is {order} of a \
             possible {longest}"
        )
    })
}

/// A one-stroke map with the next suitable multiplier and increment.
pub(super) fn nearest_one_stroke(f: &Affine, parts: &Parts) -> Vec<BigUint> {
    let mut step = BigUint::from(1u8) << f.modulus.trailing_zeros().unwrap_or(0).min(2);
    parts.odd.iter().for_each(|part| step *= &part.p);
    let a = (&f.a + difference(&1u8.into(), &f.a, &step)) % &f.modulus;
    let mut increments = (0u32..).map(|more| &f.c + more);
    vec![increments.find(|c| c.gcd(&f.modulus).is_one()).unwrap_or_default(), a]
}

pub(super) fn describe(cycles: &[Cycles]) -> Option<String> {
    crate::map::describe_cycles(cycles, BigUint::to_string)
}
