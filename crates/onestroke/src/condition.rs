//! One line of a criterion, as an error or a verdict shows it.

use core::fmt;

/// One congruence on the coefficients a0, a1, …, with the value that it has.
///
/// ```
/// let g = onestroke::Polynomial::<u64>::new(64, &[1, 1, 2, 6])?;
/// let failed = g.conditions().into_iter().find(|c| !c.holds()).unwrap();
/// assert_eq!((failed.value, failed.required, failed.modulus), (2, 0, 4));
/// assert_eq!(failed.to_string(), "a3 + a5 + a7 + ... - 2*a2 is 2 mod 4, and must be 0");
/// # Ok::<(), onestroke::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The sum of coefficients, as text.
    pub expression: &'static str,
    /// Its value mod `modulus`.
    pub value: u8,
    /// The value that the criterion asks for.
    pub required: u8,
    /// 2 or 4.
    pub modulus: u8,
    /// Whether every permutation must meet it, rather than one-stroke polynomials alone.
    pub for_permutation: bool,
}

impl Condition {
    /// Whether the value is the required one. See [`Condition`] for an example.
    pub fn holds(&self) -> bool {
        self.value == self.required
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { expression, value, required, modulus, .. } = self;
        write!(f, "{expression} is {value} mod {modulus}")?;
        if self.holds() { Ok(()) } else { write!(f, ", and must be {required}") }
    }
}
