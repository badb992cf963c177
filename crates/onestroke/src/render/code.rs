//! A polynomial as a function to paste into a program.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::modular_code;
use super::numbers::{limbs, lines, mask};
use crate::map::Modulus;

/// A language for [`DynPolynomial::emit`](crate::front::DynPolynomial::emit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C99: `uint64_t` up to 64 bits, and arrays of `uint32_t`, lowest first, above.
    C,
    /// Rust: `u64` or `u128`, and arrays of `u64`, lowest first, above 128 bits.
    Rust,
    /// Python integers.
    Python,
}

/// The source of a function `f` that takes one step. The coefficients come constant first.
pub(crate) fn code(language: Language, mut terms: Vec<BigUint>, modulus: &Modulus) -> String {
    let degree = terms.len().saturating_sub(1);
    // Two terms at least, so that even a constant uses its argument.
    terms.resize(terms.len().max(2), BigUint::ZERO);
    terms.reverse();
    let about = format!("One step of a polynomial of degree {degree} mod {modulus}");
    let width = match modulus {
        &Modulus::Width(width) => width,
        Modulus::Other(modulus) => {
            let write = match language {
                Language::C => modular_code::c,
                Language::Rust => modular_code::rust,
                Language::Python => modular_code::python,
            };
            return write(&about, &terms, modulus);
        }
    };
    match language {
        Language::Python => python(&about, &terms, width),
        Language::C if width <= 64 => c_word(&about, &terms, width),
        Language::C => c_limbs(&about, &terms, width),
        Language::Rust if width <= 128 => rust_word(&about, &terms, width),
        Language::Rust => rust_limbs(&about, &terms, width),
    }
}

fn python(about: &str, terms: &[BigUint], width: u32) -> String {
    let (top, steps) =
        (&terms[0], lines(&terms[1..], |a| format!("    y = (y * x + {a:#x}) & mask")));
    format!(
        "def f(x: int) -> int:
    \"\"\"{about}.\"\"\"
    mask = (1 << {width}) - 1
    y = {top:#x}
{steps}    return y
"
    )
}

fn c_word(about: &str, terms: &[BigUint], width: u32) -> String {
    let steps = lines(&terms[1..], |a| format!("    y = y * x + UINT64_C({a:#x});"));
    let (top, mask) = (&terms[0], mask(width));
    format!(
        "#include <stdint.h>

/* {about}. */
uint64_t f(uint64_t x) {{
    uint64_t y = UINT64_C({top:#x});
{steps}    return y & UINT64_C({mask:#x});
}}
"
    )
}

fn rust_word(about: &str, terms: &[BigUint], width: u32) -> String {
    let steps = lines(&terms[1..], |a| format!("    y = y.wrapping_mul(x).wrapping_add({a:#x});"));
    let (top, bits) = (&terms[0], width.next_multiple_of(64));
    let mask = if width == bits { String::new() } else { format!(" & {:#x}", mask(width)) };
    format!(
        "/// {about}.
pub const fn f(x: u{bits}) -> u{bits} {{
    let mut y: u{bits} = {top:#x};
{steps}    y{mask}
}}
"
    )
}

fn c_limbs(about: &str, terms: &[BigUint], width: u32) -> String {
    let (n, count) = (width.div_ceil(32), terms.len());
    let rows = lines(terms, |a| format!("        {{{}}},", limbs(a, 32, n)));
    let (last, mask) = (n - 1, mask(width - 32 * (n - 1)));
    format!(
        "#include <stdint.h>
#include <string.h>

/* {about}, in place, on limbs with the lowest first. */
void f(uint32_t x[{n}]) {{
    static const uint32_t a[{count}][{n}] = {{
{rows}    }};
    uint32_t y[{n}] = {{0}}, sum[{n}];
    for (int k = 0; k < {count}; k++) {{
        memcpy(sum, a[k], sizeof sum);
        for (int i = 0; i < {n}; i++) {{
            uint64_t carry = 0;
            for (int j = 0; i + j < {n}; j++) {{
                carry += (uint64_t)y[i] * x[j] + sum[i + j];
                sum[i + j] = (uint32_t)carry;
                carry >>= 32;
            }}
        }}
        memcpy(y, sum, sizeof y);
    }}
    y[{last}] &= {mask:#x};
    memcpy(x, y, sizeof y);
}}
"
    )
}

fn rust_limbs(about: &str, terms: &[BigUint], width: u32) -> String {
    let (n, count) = (width.div_ceil(64), terms.len());
    let rows = lines(terms, |a| format!("        [{}],", limbs(a, 64, n)));
    let (last, mask) = (n - 1, mask(width - 64 * (n - 1)));
    format!(
        "/// {about}, on limbs with the lowest first.
pub fn f(x: [u64; {n}]) -> [u64; {n}] {{
    static A: [[u64; {n}]; {count}] = [
{rows}    ];
    let mut y = [0; {n}];
    for mut sum in A.iter().copied() {{
        for (i, &y) in y.iter().enumerate() {{
            let mut carry = 0;
            for (sum, x) in sum[i..].iter_mut().zip(x) {{
                carry += u128::from(y) * u128::from(x) + u128::from(*sum);
                *sum = carry as u64;
                carry >>= 64;
            }}
        }}
        y = sum;
    }}
    y[{last}] &= {mask:#x};
    y
}}
"
    )
}
