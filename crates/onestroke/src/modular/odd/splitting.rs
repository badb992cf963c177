//! The roots of a polynomial mod a large prime, as Cantor and Zassenhaus find them.
//!
//! x^p − x has every number as a simple root, so its common factor with g has just g's roots. For any
//! c, (x + c)^((p − 1)/2) − 1 has about half of all numbers as roots, so it splits that factor further.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::map::ring::difference;
use crate::modular::walk::Dense;
use crate::watch::{Watch, Watched};

/// The products of words that it may take, which is some seconds' worth.
const MOST_WORK: u64 = 1 << 32;
/// What a pair of terms costs for each bit of the prime, besides the products of their words.
const OVERHEAD: u64 = 100;

/// The products of words for a polynomial with so many terms, if they are within the limit.
pub(crate) fn splitting_work(prime: &BigUint, terms: usize) -> Option<u64> {
    let product = OVERHEAD + 4 * prime.bits().div_ceil(64).pow(2);
    (terms as u64)
        .checked_pow(2)?
        .checked_mul(prime.bits() * product)
        .filter(|&work| work <= MOST_WORK)
}

/// Ascending. The modulus is an odd prime, and the degree is not 0.
pub(super) fn roots(g: &Dense, watch: Watch<'_>) -> Watched<Vec<BigUint>> {
    let p = &g.modulus;
    let mut pending = vec![g.gcd(g.power_of_line(0, p, watch)?.minus_power_of_x(1))];
    let mut roots = Vec::new();
    let mut shift = 0;
    while let Some(factor) = pending.pop() {
        match &factor.terms[..] {
            [] | [_] => {}
            [c, a] => roots.push(difference(&BigUint::ZERO, &(c * factor.inverse_of(a) % p), p)),
            _ => {
                shift += 1;
                let half = factor.power_of_line(shift, &(p >> 1u8), watch)?.minus_power_of_x(0);
                let part = factor.gcd(half);
                pending.extend([part.divide(factor.terms.clone()).quotient, part]);
            }
        }
    }
    roots.sort();
    Ok(roots)
}

struct Division {
    quotient: Dense,
    remainder: Dense,
}

impl Dense {
    fn inverse_of(&self, term: &BigUint) -> BigUint {
        term.modinv(&self.modulus).expect("a leading term is not 0 mod the prime")
    }

    /// Divides the polynomial with these terms, which need not be reduced, by this one.
    fn divide(&self, mut rest: Vec<BigUint>) -> Division {
        let p = &self.modulus;
        let (lead, lower) = self.terms.split_last().expect("a divisor is not 0");
        let inverse = self.inverse_of(lead);
        let mut quotient = Vec::new();
        while rest.len() > lower.len()
            && let Some(top) = rest.pop()
        {
            let times = top * &inverse % p;
            let negated = p - &times;
            let shift = rest.len() - lower.len();
            rest[shift..].iter_mut().zip(lower).for_each(|(term, own)| *term += own * &negated);
            quotient.push(times);
        }
        quotient.reverse();
        Division { quotient: Self::new(&quotient, p), remainder: Self::new(&rest, p) }
    }

    fn gcd(&self, mut other: Self) -> Self {
        let mut own = self.clone();
        while !other.terms.is_empty() {
            let remainder = other.divide(own.terms).remainder;
            own = core::mem::replace(&mut other, remainder);
        }
        own
    }

    fn minus_power_of_x(mut self, power: usize) -> Self {
        self.terms.resize(self.terms.len().max(power + 1), BigUint::ZERO);
        self.terms[power] += &self.modulus - 1u8;
        Self::new(&self.terms, &self.modulus)
    }

    /// (x + shift)^exponent, mod this polynomial.
    fn power_of_line(&self, shift: u64, exponent: &BigUint, watch: Watch<'_>) -> Watched<Self> {
        let inverse = self.inverse_of(&self.terms[self.terms.len() - 1]);
        let monic = Self::new(
            &self.terms.iter().map(|term| term * &inverse).collect::<Vec<_>>(),
            &self.modulus,
        );
        let mut power = Self::new(&[1u8.into()], &self.modulus);
        for bit in (0..exponent.bits()).rev() {
            watch.standing().tick(0, 1)?;
            let mut terms = product(&power.terms, &power.terms);
            if exponent.bit(bit) {
                terms = product(&terms, &[shift.into(), 1u8.into()]);
            }
            power = monic.divide(terms).remainder;
        }
        Ok(power)
    }
}

fn product(a: &[BigUint], b: &[BigUint]) -> Vec<BigUint> {
    let mut terms = vec![BigUint::ZERO; a.len() + b.len()];
    for (shift, a) in a.iter().enumerate() {
        terms[shift..].iter_mut().zip(b).for_each(|(term, b)| *term += a * b);
    }
    terms
}
