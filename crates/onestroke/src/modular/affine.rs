//! x → ax + c mod any number, by squaring. It needs no factors.

use num_bigint::{BigInt, BigUint, Sign};

use crate::map::ring::{Big, Odd, Plain, Ring, Small, difference};

#[derive(Clone)]
pub(crate) struct Affine {
    pub(crate) a: BigUint,
    pub(crate) c: BigUint,
    pub(crate) modulus: BigUint,
    odd: Option<Odd>,
}

impl Affine {
    /// The map with these terms, constant first, unless there are more than two.
    pub(crate) fn new(terms: &[BigUint], modulus: &BigUint) -> Option<Self> {
        let term = |j: usize| terms.get(j).map_or(BigUint::ZERO, |a| a % modulus);
        let odd = Odd::new(modulus);
        (terms.len() <= 2).then(|| Self { a: term(1), c: term(0), modulus: modulus.clone(), odd })
    }

    pub(crate) fn eval(&self, x: &BigUint) -> BigUint {
        (&self.a * x + &self.c) % &self.modulus
    }

    pub(crate) fn inverse(&self) -> Option<Self> {
        let a = self.a.modinv(&self.modulus)?;
        let c = difference(&BigUint::ZERO, &(&a * &self.c), &self.modulus);
        Some(Self { a, c, ..self.clone() })
    }

    pub(crate) fn jump(&self, x: &BigUint, n: &BigUint) -> BigUint {
        match &self.odd {
            Some(ring) => self.jump_in(ring, x, n),
            None if Small::fits(&self.modulus) => self.jump_in(&Small::new(&self.modulus), x, n),
            None => self.jump_in(&Big::new(&self.modulus), x, n),
        }
    }

    /// A jump either way, unless it goes back on a map that does not permute.
    pub(crate) fn signed_jump(&self, x: &BigUint, n: &BigInt) -> Option<BigUint> {
        Some(match n.sign() {
            Sign::Minus => self.inverse()?.jump(x, n.magnitude()),
            _ => self.jump(x, n.magnitude()),
        })
    }

    #[inline]
    fn jump_in<R: Ring>(&self, ring: &R, x: &BigUint, n: &BigUint) -> BigUint {
        let (mut a, mut c, mut x) = (ring.of(&self.a), ring.of(&self.c), ring.of(x));
        let (mut left, has_constant) = (n.bits(), self.c.bits() > 0);
        for digit in n.iter_u64_digits() {
            for bit in 0..left.min(64) {
                let square = ring.mul(&a, &a);
                let is_set = digit >> bit & 1 == 1;
                if has_constant {
                    x = core::hint::select_unpredictable(is_set, ring.mul_add(&a, &x, &c), x);
                    c = ring.mul_add(&a, &c, &c);
                } else {
                    x = core::hint::select_unpredictable(is_set, ring.mul(&a, &x), x);
                }
                a = square;
            }
            left = left.saturating_sub(64);
        }
        ring.big(&x)
    }

    /// `n` steps as one.
    pub(crate) fn power(&self, n: &BigUint) -> Self {
        Self { a: self.a.modpow(n, &self.modulus), c: self.jump(&BigUint::ZERO, n), ..self.clone() }
    }
}
