//! Jumps, periods and distances mod p^k: the shadow first, and then the laps.

use num_bigint::{BigInt, BigUint, Sign};

use super::circle::Circle;
use super::power::PrimePower;
use super::shadow::Shadow;
use crate::map::ring::{Plain, Small, residue};
use crate::modular::affine::Affine;
use crate::modular::limits::{SMALL_PRIME_BITS, no_short_cut, walk_steps};
use crate::watch::Watch;
use crate::{Error, Period};

impl PrimePower {
    fn walk_limit(&self) -> u64 {
        walk_steps(&self.f.modulus, self.f.terms.len())
    }

    /// The shadow, once it is known that its laps are within the limits.
    fn shadow_within_limits(&self, x: &BigUint, watch: Watch<'_>) -> Result<Shadow, Error> {
        let shadow = self.shadow(x, watch)?;
        let is_free = self.p.bits() <= SMALL_PRIME_BITS || self.f.terms.len() <= 2;
        if is_free || &shadow.length * self.k <= self.walk_limit().into() {
            return Ok(shadow);
        }
        Err(no_short_cut(&self.p, "this orbit's cycle"))
    }

    /// Less than a lap, or a tail.
    fn advance(&self, x: &BigUint, steps: &BigUint, watch: Watch<'_>) -> Result<BigUint, Error> {
        Ok(match self.affine() {
            Some(f) => f.jump(x, steps),
            None => self.f.walk(x, Small::exact(steps), watch)?,
        })
    }

    /// Whether the orbit ends on a cycle that is no longer than its shadow's.
    fn is_plain(&self, shadow: &Shadow) -> bool {
        self.k == 1 || shadow.slope.bits() == 0
    }

    fn tail(&self, x: &BigUint, shadow: &Shadow, watch: Watch<'_>) -> Result<u64, Error> {
        Ok(match self.k > 1 && shadow.slope.bits() == 0 {
            true => self.f.tail(x, Small::exact(&shadow.length), watch)?,
            false => shadow.tail,
        })
    }

    /// Under c·x^e with c a unit, n steps take a unit x to c^s·x^t. The exponents s and t are those to
    /// which e·u + 1 and e·u take 0 and 1, mod the number of units. Any other x comes to 0 within k steps.
    fn power_jump(&self, x: &BigUint, n: &BigInt) -> Option<BigUint> {
        let modulus = &self.f.modulus;
        let (factor, lower) = self.f.terms.split_last()?;
        if lower.iter().any(|term| term.bits() > 0) || (factor % &self.p).bits() == 0 {
            return None;
        }
        if (x % &self.p).bits() == 0 {
            return (n.magnitude() >= &self.k.into()).then_some(BigUint::ZERO);
        }
        let units = modulus - modulus / &self.p;
        let exponent = |increment: u8, start: u8| {
            let terms = [increment.into(), lower.len() % &units];
            Affine::new(&terms, &units)?.signed_jump(&start.into(), n)
        };
        Some(
            factor.modpow(&exponent(1, 0)?, modulus) * x.modpow(&exponent(0, 1)?, modulus)
                % modulus,
        )
    }

    /// Only a permutation may be asked to go back.
    pub(in crate::modular) fn jump(
        &self,
        x: &BigUint,
        n: &BigInt,
        watch: Watch<'_>,
    ) -> Result<BigUint, Error> {
        if let Some(f) = self.affine() {
            return Ok(f.signed_jump(x, n).expect("a permutation has an inverse"));
        }
        if let Some(state) = self.power_jump(x, n) {
            return Ok(state);
        }
        let near = match self.p.bits() {
            ..=20 => 4 * u64::from(self.k) + 64,
            _ => self.walk_limit(),
        };
        if let Some(steps) = u64::try_from(n).ok().filter(|&steps| steps <= near) {
            return Ok(self.f.walk(x, steps, watch)?);
        }
        let shadow = self.shadow_within_limits(x, watch)?;
        let tail = self.tail(x, &shadow, watch)?;
        let beyond = n - tail;
        if n.sign() != Sign::Minus && beyond.sign() == Sign::Minus {
            return self.advance(x, n.magnitude(), watch);
        }
        let x = self.advance(x, &(residue(&beyond, &shadow.length) + tail), watch)?;
        if self.is_plain(&shadow) {
            return Ok(x);
        }
        let circle = Circle::new(self, &shadow, watch)?;
        let laps = residue(&beyond, &(circle.all_laps() * &shadow.length)) / &shadow.length;
        Ok(circle.jump(&x, &laps)?)
    }

    pub(in crate::modular) fn period(
        &self,
        x: &BigUint,
        watch: Watch<'_>,
    ) -> Result<Period, Error> {
        let shadow = self.shadow_within_limits(x, watch)?;
        let tail = self.tail(x, &shadow, watch)?;
        let mut length = shadow.length.clone();
        if !self.is_plain(&shadow) {
            let entry = self.advance(x, &tail.into(), watch)?;
            length *= Circle::new(self, &shadow, watch)?.period(&entry)?;
        }
        Ok(Period { length, tail: tail as usize })
    }

    pub(in crate::modular) fn distance(
        &self,
        [x, y]: [&BigUint; 2],
        watch: Watch<'_>,
    ) -> Result<Option<BigUint>, Error> {
        let shadow = self.shadow_within_limits(x, watch)?;
        let tail = self.tail(x, &shadow, watch)?;
        if let Some(steps) = self.f.seek([x, y], tail, watch)? {
            return Ok(Some(steps.into()));
        }
        let entry = self.advance(x, &tail.into(), watch)?;
        let Some(steps) = self.shadow_distance([&entry, y], &shadow.length, watch)? else {
            return Ok(None);
        };
        let x = self.advance(&entry, &steps, watch)?;
        let laps = match self.is_plain(&shadow) {
            true => (x == *y).then_some(BigUint::ZERO),
            false => Circle::new(self, &shadow, watch)?.distance(&x, y)?,
        };
        Ok(laps.map(|laps| laps * &shadow.length + steps + tail))
    }
}
