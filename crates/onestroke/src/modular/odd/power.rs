//! The polynomial mod p^k and mod p, with what is worth keeping between questions.

use alloc::boxed::Box;

use num_bigint::BigUint;
use num_traits::One;
use once_cell::race::OnceBox;

use crate::Error;
use crate::map::ring::{Big, Odd, Plain, Ring, difference};
use crate::modular::affine::Affine;
use crate::modular::factor::{self, Factors};
use crate::modular::log::Logarithm;
use crate::modular::walk::Dense;
use crate::watch::Watch;

pub(in crate::modular) struct PrimePower {
    pub(in crate::modular) p: BigUint,
    pub(in crate::modular) k: u32,
    pub(in crate::modular) f: Dense,
    /// The polynomial mod p.
    pub(in crate::modular) low: Dense,
    /// The factors of p − 1.
    group: OnceBox<Factors>,
    /// Logarithms to the first base that was asked about. At degree 1 there is no other.
    log: OnceBox<(BigUint, Log)>,
}

enum Log {
    Word(Logarithm<Odd>),
    Big(Logarithm<Big>),
}

impl PrimePower {
    pub(in crate::modular) fn new(terms: &[BigUint], p: &BigUint, k: u32) -> Self {
        let (f, low) = (Dense::new(terms, &p.pow(k)), Dense::new(terms, p));
        Self { p: p.clone(), k, f, low, group: OnceBox::new(), log: OnceBox::new() }
    }

    pub(in crate::modular) fn affine(&self) -> Option<Affine> {
        Affine::new(&self.f.terms, &self.f.modulus)
    }

    pub(super) fn minus(&self, a: &BigUint, b: &BigUint) -> BigUint {
        difference(a, b, &self.f.modulus)
    }

    /// The factors of p in a residue, k for 0, and what is left without them.
    pub(super) fn split(&self, mut value: BigUint) -> (u32, BigUint) {
        if value.bits() == 0 {
            return (self.k, value);
        }
        (factor::strip(&mut value, &self.p), value)
    }

    /// The factors of the order of a unit mod p.
    pub(in crate::modular) fn order(
        &self,
        unit: &BigUint,
        watch: Watch<'_>,
    ) -> Result<Factors, Error> {
        if (unit % &self.p).is_one() {
            return Ok(Factors::new());
        }
        let group = || factor::factor(&(&self.p - 1u8), watch).map(Box::new);
        Ok(factor::order(unit, &self.p, self.group.get_or_try_init(group)?))
    }

    /// The least n with baseⁿ·x ≡ y mod p, for units `base` and `x`.
    pub(super) fn log(
        &self,
        base: &BigUint,
        [x, y]: [&BigUint; 2],
        watch: Watch<'_>,
    ) -> Result<Option<BigUint>, Error> {
        let ratio = y * x.modinv(&self.p).expect("x is a unit");
        let build = || -> Result<_, Error> {
            let order = self.order(base, watch)?;
            let log = match Odd::new(&self.p) {
                Some(ring) => Log::Word(Logarithm::new(ring, base, &order, 4, watch)?),
                None => Log::Big(Logarithm::new(Big::new(&self.p), base, &order, 1, watch)?),
            };
            Ok(Box::new((base.clone(), log)))
        };
        let kept = self.log.get_or_try_init(build)?;
        let fresh = (kept.0 != *base).then(build).transpose()?;
        match &fresh.as_deref().unwrap_or(kept).1 {
            Log::Word(log) => log.of(log.ring().of(&ratio), watch),
            Log::Big(log) => log.of(log.ring().of(&ratio), watch),
        }
    }
}
