//! A polynomial function mod p^k, from its values at 0, 1, 2, …, in Newton's form.
//!
//! Dividing Δʲ by j! loses its top digits, which does no harm: the falling factorial beside it is
//! divisible by j!.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::power::PrimePower;
use crate::modular::algebra::differences;
use crate::modular::factor::strip;
use crate::watch::{Watch, Watched};

pub(super) struct Series {
    terms: Vec<BigUint>,
}

impl Series {
    pub(super) fn through(
        part: &PrimePower,
        values: Vec<BigUint>,
        watch: Watch<'_>,
    ) -> Watched<Self> {
        let p = &part.p;
        let modulus = &part.f.modulus;
        let mut terms = differences(values, modulus, watch)?;
        // The j-th of these has the factors of p in j!, and the rest of j.
        let mut power = BigUint::from(1u8);
        let mut product = BigUint::from(1u8);
        let mut units = Vec::new();
        for (j, term) in terms.iter_mut().enumerate().skip(1) {
            let mut unit = BigUint::from(j);
            power *= p.pow(strip(&mut unit, p));
            *term /= &power;
            product = product * &unit % modulus;
            units.push(unit);
        }
        let mut inverse = product.modinv(modulus).expect("the factors of p were left out");
        for (term, unit) in terms.iter_mut().rev().zip(units.iter().rev()) {
            *term = &*term * &inverse % modulus;
            inverse = inverse * unit % modulus;
        }
        Ok(Self { terms })
    }

    pub(super) fn at(&self, m: &BigUint, modulus: &BigUint) -> BigUint {
        // A multiple of the modulus keeps every m − j positive.
        let m = m % modulus + modulus * (self.terms.len() / modulus + 1u8);
        let terms = self.terms.iter().enumerate();
        terms.rfold(BigUint::ZERO, |sum, (j, term)| (sum * (&m - j) + term) % modulus)
    }
}
