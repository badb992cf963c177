//! The answer to "what came before?" on a map that need not permute.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::polynomial::DynPolynomial;
use crate::watch::Watch;
use crate::{Error, ResidueClass};

/// The states that map to one target.
///
/// ```
/// use onestroke::front::{DynPolynomial, Watch};
///
/// let square = DynPolynomial::parse("x^2", Some(4), Watch::SILENT)?;
/// let roots = square.preimages(&4.into(), Watch::SILENT)?;
/// assert_eq!((&roots.classes()[0].residue, roots.classes()[0].bits), (&2u8.into(), 2));
/// assert_eq!(roots.states(64), Some([2u8, 6, 10, 14].map(Into::into).to_vec()));
/// assert_eq!(roots.states(3), None);
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preimages {
    width: u32,
    classes: Vec<ResidueClass<BigUint>>,
}

impl DynPolynomial {
    /// Every state that maps to `y`. See [`Preimages`] for an example.
    pub fn preimages(&self, y: &BigInt, watch: Watch<'_>) -> Result<Preimages, Error> {
        let class =
            |[residue, step]: [BigUint; 2]| ResidueClass { residue, bits: step.bits() as u32 - 1 };
        let classes = self.map.preimages(y, watch)?.into_iter().map(class).collect();
        Ok(Preimages { width: self.width(), classes })
    }
}

impl Preimages {
    /// The fewest disjoint classes that hold them, by ascending residue.
    pub fn classes(&self) -> &[ResidueClass<BigUint>] {
        &self.classes
    }

    /// The states in ascending order, unless there are more than `limit`.
    pub fn states(&self, limit: usize) -> Option<Vec<BigUint>> {
        let mut states = Vec::new();
        for class in &self.classes {
            let size = 1usize.checked_shl(self.width - class.bits)?;
            if size > limit - states.len() {
                return None;
            }
            states.extend((0..size).map(|i| (BigUint::from(i) << class.bits) + &class.residue));
        }
        states.sort();
        Some(states)
    }
}
