//! Each program's way from a seed to a state, and back.

use num_bigint::{BigInt, BigUint};

use super::presets::Seeding;
use crate::Error;
use crate::error::out_of_range;
use crate::map::Map;
use crate::map::convert::shown;
use crate::map::ring::{low_word, residue};

const JAVA_MASK: u64 = 0x5_DEEC_E66D;
const RAND48_LOW: u64 = 0x330E;

/// The state for a seed, which may be any that a signed or unsigned word holds.
pub(crate) fn state(rule: Seeding, f: &dyn Map, seed: &BigInt) -> Result<BigUint, Error> {
    let (modulus, bits) = (f.modulus().value(), f.modulus().width().max(64));
    let size = BigUint::from(1u8) << bits;
    if *seed >= size.clone().into() || -seed > (&size >> 1u8).into() {
        return Err(out_of_range!("the seed {} does not fit {bits} bits", shown(seed)));
    }
    let word = low_word(&residue(seed, &size));
    let unsigned = word as u32;
    let state = match rule {
        Seeding::None => return Err(out_of_range!("this preset has no seed; give a state")),
        Seeding::Same => return Ok(residue(seed, &modulus)),
        Seeding::Unsigned => unsigned.into(),
        Seeding::Java => word ^ JAVA_MASK,
        Seeding::Rand48 => u64::from(unsigned) << 16 | RAND48_LOW,
        Seeding::Glibc => unsigned.max(1).into(),
        Seeding::Musl => unsigned.wrapping_sub(1).into(),
        Seeding::Coveyou => word.wrapping_add_signed([2, 0, 0, -1][word as usize % 4]),
        Seeding::Pcg => return f.eval(&word.wrapping_add(low_word(&f.terms()[0])).into()),
        Seeding::Minstd => (word % low_word(&modulus)).max(1),
        Seeding::Zx81 => word % (1 << 16) + 1,
    };
    Ok(BigUint::from(state) % modulus)
}

/// A seed that gives this state, if one does.
pub(crate) fn of(rule: Seeding, f: &dyn Map, x: &BigUint) -> Option<BigUint> {
    let word = low_word(x);
    let seed = match rule {
        Seeding::Java => (word ^ JAVA_MASK).into(),
        Seeding::Rand48 => (word >> 16).into(),
        Seeding::Musl => (word as u32).wrapping_add(1).into(),
        Seeding::Pcg => {
            let before = f.invert(&x.clone().into()).ok()?;
            low_word(&before).wrapping_sub(low_word(&f.terms()[0])).into()
        }
        Seeding::Zx81 => word.saturating_sub(1).into(),
        _ => x.clone(),
    };
    (state(rule, f, &seed.clone().into()).ok()? == *x).then_some(seed)
}
