//! Numbers as source code writes them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

pub(super) fn mask(width: u32) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}

pub(super) fn lines(terms: &[BigUint], line: impl Fn(&BigUint) -> String) -> String {
    terms.iter().map(|a| line(a) + "\n").collect()
}

/// The number in `count` limbs of `bits` bits, lowest first.
pub(super) fn limbs(number: &BigUint, bits: u32, count: u32) -> String {
    let limb = |i: u32| format!("{:#x}", (number >> (i * bits)) & mask(bits));
    (0..count).map(limb).collect::<Vec<_>>().join(", ")
}
