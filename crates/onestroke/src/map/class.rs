//! Residue classes, and the linear congruences that make them.

use num_bigint::BigUint;
use num_integer::Integer;

use super::ring::difference;

/// The numbers `residue`, `residue + step`, `residue + 2·step`, ….
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Class {
    pub(crate) residue: BigUint,
    pub(crate) step: BigUint,
}

impl Class {
    pub(crate) fn everything() -> Self {
        Self { residue: BigUint::ZERO, step: 1u8.into() }
    }

    /// The x with a·x ≡ b. Their step divides the modulus.
    pub(crate) fn solving(a: &BigUint, b: &BigUint, modulus: &BigUint) -> Option<Self> {
        let common = a.gcd(modulus);
        let step = modulus / &common;
        let inverse = (a / &common).modinv(&step).unwrap_or_default();
        b.is_multiple_of(&common).then(|| Self { residue: b / common * inverse % &step, step })
    }

    /// The numbers in both classes, by the Chinese remainder theorem.
    pub(crate) fn meet(&self, other: &Self) -> Option<Self> {
        let gap = difference(&other.residue, &self.residue, &other.step);
        let strides = Self::solving(&self.step, &gap, &other.step)?;
        let step = strides.step * &self.step;
        Some(Self { residue: (&self.residue + strides.residue * &self.step) % &step, step })
    }
}
