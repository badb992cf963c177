//! One step of any polynomial, as a function to paste into a program.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::dialect::{Dialect, Language};
use crate::map::Modulus;

/// The source of a function `f`. The coefficients come constant first.
pub(crate) fn step(language: Language, mut terms: Vec<BigUint>, modulus: &Modulus) -> String {
    let dialect = Dialect::new(language, modulus);
    let degree = terms.len().saturating_sub(1);
    // Two terms at least, so that even a constant uses its argument.
    terms.resize(terms.len().max(2), BigUint::ZERO);
    let terms: Vec<String> = terms.iter().rev().map(|term| dialect.number(term)).collect();

    let mut fields = dialect.fields();
    fields.flag("step_only", true);
    fields.text("name", "f");
    fields.text("about", format!("One step of a polynomial of degree {degree} mod {modulus}"));
    fields.text("count", terms.len());
    fields.text("top", &terms[0]);
    fields.list("rest", terms[1..].to_vec());
    fields.list("terms", terms);
    fields.fill(dialect.template)
}
