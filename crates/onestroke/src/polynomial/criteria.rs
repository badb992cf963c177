//! Rivest's criterion for permutations, and Iwasaki and Umeno's for one stroke.
//!
//! Both look only at a few sums of coefficients mod 4. As published they speak of all widths at
//! once; at 1 and 2 bits fewer conditions apply, and we answer for the width asked.

use alloc::vec::Vec;

#[cfg(feature = "front")]
use crate::watch::{Watch, Watched};
use crate::{Condition, Error, Polynomial, Word};

/// All that the criteria see of a polynomial, mod 4.
#[derive(Clone, Copy)]
pub(crate) struct Residues {
    width: u32,
    /// a0 to a3.
    low: [u8; 4],
    /// a4 + a6 + … and a5 + a7 + ….
    high: [u8; 2],
}

impl Residues {
    pub(crate) fn of<W: Word>(width: u32, coefficients: &[W]) -> Self {
        let (mut low, mut high) = ([0; 4], [0; 2]);
        for (j, a) in coefficients.iter().enumerate() {
            let sum = if j < 4 { &mut low[j] } else { &mut high[j % 2] };
            *sum = (*sum + (a.low_u64() % 4) as u8) % 4;
        }
        Self { width, low, high }
    }

    fn conditions(self) -> impl Iterator<Item = Condition> {
        const ALL: &str = "a1 + a2 + a3 + ...";
        let [a0, a1, a2, a3] = self.low;
        let (even, odd) = (a2 + self.high[0], a3 + self.high[1]);
        let w = self.width;
        [
            (w == 1, ALL, a1 + even + odd, 1, 2, true),
            (w >= 2, "a1", a1, 1, 2, true),
            (w >= 2, "a2 + a4 + a6 + ...", even, 0, 2, true),
            (w >= 2, "a3 + a5 + a7 + ...", odd, 0, 2, true),
            (true, "a0", a0, 1, 2, false),
            (w >= 2, ALL, a1 + even + odd, 1, 4, false),
            // Adding 2·a2 is subtracting it, mod 4.
            (w >= 3, "a3 + a5 + a7 + ... - 2*a2", odd + 2 * a2, 0, 4, false),
        ]
        .into_iter()
        .filter(|row| row.0)
        .map(|(_, expression, sum, required, modulus, for_permutation)| Condition {
            expression,
            value: sum % modulus,
            required,
            modulus,
            for_permutation,
        })
    }

    pub(crate) fn failure(self, one_stroke: bool) -> Option<Condition> {
        self.conditions().find(|c| (one_stroke || c.for_permutation) && !c.holds())
    }

    /// Every choice of the first `free` of a0 … a3, mod 4, that meets a criterion; a0 varies
    /// fastest.
    pub(crate) fn repairs(self, free: usize, one_stroke: bool) -> impl Iterator<Item = [u8; 4]> {
        let bits = self.width.min(2) as usize;
        (0..1usize << (bits * free))
            .map(move |choice| [0, 1, 2, 3].map(|j| (choice >> (bits * j)) as u8 % (1 << bits)))
            .filter(move |&low| Self { low, ..self }.failure(one_stroke).is_none())
    }

    /// The repair for [`Polynomial::nearest_one_stroke`]. The polynomial has this many `terms`, and
    /// would have `high_terms` without the two low bits of each coefficient.
    #[cfg(feature = "front")]
    fn nearest_repair(self, terms: usize, high_terms: usize) -> [u8; 4] {
        let nearest = self.repairs(4, true).min_by_key(|&low| {
            let low_terms = low.iter().rposition(|&a| a != 0).map_or(0, |j| j + 1);
            let degree_change =
                if terms > 4 { 0 } else { low_terms.max(high_terms).abs_diff(terms) };
            let changes = [0, 1, 2, 3].map(|j| low[j].abs_diff(self.low[j]));
            (degree_change, changes.iter().filter(|&&c| c != 0).count(), changes.iter().sum::<u8>())
        });
        nearest.expect("a0 to a3 can meet all the conditions")
    }
}

/// Sets a0 … a3 mod 4, and leaves their higher bits.
pub(crate) fn apply_repair<W: Word>(coefficients: &mut [W], low: [u8; 4]) {
    for (a, low) in coefficients.iter_mut().zip(low) {
        *a = a.minus(a.low_bits(2)).plus(W::small(low.into()));
    }
}

impl<W: Word> Polynomial<W> {
    fn residues(&self) -> Residues {
        Residues::of(self.width(), self.coefficients())
    }

    /// The conditions that apply at this width, those for a permutation first. The polynomial is
    /// one-stroke when all hold. See [`Condition`] for an example.
    pub fn conditions(&self) -> Vec<Condition> {
        self.residues().conditions().collect()
    }

    /// Whether no two states have the same image.
    ///
    /// ```
    /// let rc6 = onestroke::Polynomial::<u64>::new(32, &[0, 1, 2])?;
    /// assert!(rc6.is_permutation() && !rc6.is_one_stroke());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    #[inline]
    pub fn is_permutation(&self) -> bool {
        // Rivest's criterion in another form. At one bit the working terms are linear, so it
        // holds there too.
        self.parities[0] != self.parities[1] && self.odd_slopes == [true; 2]
    }

    /// Whether one cycle visits all 2^w states.
    ///
    /// ```
    /// use onestroke::Polynomial;
    ///
    /// assert!(Polynomial::<u64>::new(2, &[1, 1, 2, 6])?.is_one_stroke());
    /// assert!(!Polynomial::<u64>::new(3, &[1, 1, 2, 6])?.is_one_stroke());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn is_one_stroke(&self) -> bool {
        self.residues().failure(true).is_none()
    }

    /// Names the first failed condition of a criterion.
    pub(crate) fn require(&self, one_stroke: bool) -> Result<(), Error> {
        match self.residues().failure(one_stroke) {
            None => Ok(()),
            Some(failed) if failed.for_permutation => Err(Error::NotPermutation(failed)),
            Some(failed) => Err(Error::NotOneStroke(failed)),
        }
    }

    /// A one-stroke polynomial that differs only in the two low bits of a0 … a3. It keeps the
    /// degree if it can, then changes as few coefficients as it can, then as little.
    #[cfg(feature = "front")]
    pub(crate) fn nearest_one_stroke(&self, watch: Watch<'_>) -> Watched<Self> {
        let mut coefficients = self.coefficients().to_vec();
        coefficients.resize(coefficients.len().max(4), W::NIL);
        let high_terms =
            coefficients.iter().rposition(|a| a.down(2) != W::NIL).map_or(0, |j| j + 1);
        let repair = self.residues().nearest_repair(self.coefficients().len(), high_terms);
        apply_repair(&mut coefficients, repair);
        Self::from_vec_watched(self.width(), coefficients, watch)
    }
}
