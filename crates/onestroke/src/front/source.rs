//! A polynomial as source code.

use alloc::format;
use alloc::string::String;

use super::polynomial::DynPolynomial;
use crate::Error;
use crate::render::source::{self, Language, Naming};
use crate::watch::Watch;

impl DynPolynomial {
    /// The source of a function `f` that takes one step, by Horner's rule.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Language, Watch};
    ///
    /// let source = DynPolynomial::parse("5x + 1", Some(8), Watch::SILENT)?.emit(Language::Python);
    /// assert!(source.contains("y = (y * x + 0x1) & mask"));
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn emit(&self, language: Language) -> String {
        source::step(language, self.coefficients(), self.map.modulus())
    }

    /// A file that defines `NAME_step`, `NAME_back`, `NAME_jump` and `NAME_distance`, and needs
    /// nothing but its language. In Java and C# they are the methods of a class with that name. The distance is left out where it would take a discrete logarithm.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] unless the map is a permutation of degree 1, or is one-stroke mod a power
    /// of two; if a state has over 64 bits, or 48 in Lua; or if `name` is no identifier.
    ///
    /// ```
    /// use onestroke::front::{DynPolynomial, Language, Watch};
    ///
    /// let f = DynPolynomial::parse("4x^3 + x + 1", None, Watch::SILENT)?;
    /// let source = f.code(Language::C, "cubic", Watch::SILENT)?;
    /// assert!(source.contains("uint64_t cubic_jump(uint64_t x, uint64_t n)"));
    /// # Ok::<(), onestroke::Error>(())
    /// ```
    pub fn code(&self, language: Language, name: &str, watch: Watch<'_>) -> Result<String, Error> {
        let formula = &format!("{} mod {}", self.terms(false), self.map.modulus());
        let naming =
            Naming { formula, preset: self.preset().map(|preset| preset.name), prefix: name };
        source::file(&*self.map, language, &naming, watch)
    }
}
