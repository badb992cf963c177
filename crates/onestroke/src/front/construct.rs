//! The ways to make a polynomial: from text, coefficients or chance.

use num_bigint::BigInt;
use rand_core::Rng;

use super::limits::DEFAULT_WIDTH;
use super::polynomial::DynPolynomial;
use crate::dynamics::random;
use crate::map::binary::{self, Binary, share, with_word};
use crate::map::convert;
use crate::map::limits::{check_degree, check_width};
use crate::polynomial::interpolate::reduced_form;
use crate::text::{self, Expansion, Formula};
use crate::watch::Watch;
use crate::{Error, OneStroke, Polynomial};

impl DynPolynomial {
    /// Reads a preset's name, or a polynomial as people write it in mathematics, LaTeX, C, Java or
    /// Python. `^` is always a power.
    ///
    /// The width is the one given, else the text's or the preset's, else 64. A given width
    /// replaces a preset's, but must agree with a modulus or mask in the text.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Watch};
    ///
    /// let line = "seed = (seed * 0x5DEECE66DL + 0xBL) & ((1L << 48) - 1);";
    /// let java = DynPolynomial::parse("java", None, Watch::SILENT)?;
    /// assert_eq!(DynPolynomial::parse(line, None, Watch::SILENT)?, java);
    /// assert_eq!(DynPolynomial::width_in(line)?, Some(48));
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn parse(text: &str, width: Option<u32>, watch: Watch<'_>) -> Result<Self, Error> {
        width.map(check_width).transpose()?;
        let formula = Formula::read(text)?;
        let width = width.or(formula.width()).unwrap_or(DEFAULT_WIDTH);
        let (expanding, reducing) = (watch.part(0, 2), watch.part(1, 2));
        match text::expand(&formula.at_width(width)?, width, expanding)? {
            Expansion::Coefficients(coefficients) => {
                Self::from_coefficients(width, &coefficients, reducing)
            }
            Expansion::Values(values) => with_word!(width, W => {
                let values = values.iter().map(convert::wrap::<W>).collect();
                let coefficients = reduced_form(width, values, reducing)?;
                Ok(Self::new(share(Polynomial::from_vec(width, coefficients))))
            }),
        }
    }

    /// The width that a text names by a preset, a modulus, a mask or a C type, if any. See
    /// [`parse`](Self::parse) for an example.
    pub fn width_in(text: &str) -> Result<Option<u32>, Error> {
        Ok(Formula::read(text)?.width())
    }

    /// The polynomial with these coefficients, constant first, each taken mod 2^`width`. Their
    /// number times the width, or times 64 if that is more, may be 2^25 at most.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Watch};
    ///
    /// let f = DynPolynomial::from_coefficients(8, &[(-1).into(), 5.into()], Watch::SILENT)?;
    /// assert_eq!(f.to_string(), "5*x + 255");
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn from_coefficients(
        width: u32,
        coefficients: &[BigInt],
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        binary::new(width, coefficients, watch).map(Self::new)
    }

    /// A uniform draw from the one-stroke polynomials of exactly this degree, from 1 to 4,096.
    ///
    /// ```
    /// use onestroke::{OneStrokeRng, front::{DynPolynomial, Watch}, rand_core::SeedableRng};
    ///
    /// let mut rng = OneStrokeRng::seed_from_u64(1);
    /// assert!(DynPolynomial::random_one_stroke(1000, 3, &mut rng, Watch::SILENT)?.is_one_stroke());
    /// assert!(DynPolynomial::random_permutation(1000, 3, &mut rng, Watch::SILENT)?.is_permutation());
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn random_one_stroke(
        width: u32,
        degree: usize,
        rng: &mut dyn Rng,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        Self::random(width, degree, true, rng, watch)
    }

    /// The same for permutations. See [`random_one_stroke`](Self::random_one_stroke).
    pub fn random_permutation(
        width: u32,
        degree: usize,
        rng: &mut dyn Rng,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        Self::random(width, degree, false, rng, watch)
    }

    fn random(
        width: u32,
        degree: usize,
        full: bool,
        rng: &mut dyn Rng,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        with_word!(width, W => {
            check_degree(width, degree, "the polynomial")?;
            random::draw::<W, _>(width, degree, full, rng, watch).map(share).map(Self::new)
        })
    }
}

/// The form that [`OneStrokeRng::with_polynomial`](crate::OneStrokeRng::with_polynomial) takes.
/// The width must be 128.
impl TryFrom<&DynPolynomial> for OneStroke<u128> {
    type Error = Error;

    fn try_from(f: &DynPolynomial) -> Result<Self, Error> {
        crate::rng::check_width(f.width())?;
        Self::try_from(Binary::<u128>::of(&*f.map).expect("the width decides the word").f.clone())
    }
}
