//! How many states a map reaches in one step.

use alloc::vec;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Shared;
use super::ring::low_word;
use crate::Error;
use crate::watch::Watch;

/// The states that are visited, times the degree: some tens of milliseconds.
const MOST_WORK: usize = 1 << 19;

/// `None` unless its degree is 1, or it has few enough states to visit.
pub(crate) fn reached(map: &Shared, watch: Watch<'_>) -> Result<Option<BigUint>, Error> {
    let modulus = map.modulus().value();
    if map.degree() <= 1 {
        let slope = map.terms().get(1).cloned().unwrap_or_default();
        return Ok(Some(&modulus / slope.gcd(&modulus)));
    }
    let count = usize::try_from(modulus).ok().filter(|&count| count <= MOST_WORK / map.degree());
    let Some(count) = count else { return Ok(None) };
    watch.standing().tick(0, 1)?;
    let mut is_reached = vec![false; count];
    for state in 0..count {
        is_reached[low_word(&map.eval(&state.into())?) as usize] = true;
    }
    Ok(Some(is_reached.iter().filter(|&&is_reached| is_reached).count().into()))
}
