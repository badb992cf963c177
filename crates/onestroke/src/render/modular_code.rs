//! A step mod a number that is no power of two, as code in which nothing overflows.
//!
//! Where no type holds a product of two states, the product is made by doubling and adding, and
//! each sum is reduced at once. The terms come highest first.

use alloc::format;
use alloc::string::String;

use num_bigint::BigUint;

use super::numbers::{limbs, lines};

pub(super) fn python(about: &str, terms: &[BigUint], modulus: &BigUint) -> String {
    let (top, steps) = (&terms[0], lines(&terms[1..], |a| format!("    y = (y * x + {a:#x}) % m")));
    format!(
        "def f(x: int) -> int:
    \"\"\"{about}.\"\"\"
    m = {modulus:#x}
    y = {top:#x}
{steps}    return y
"
    )
}

pub(super) fn c(about: &str, terms: &[BigUint], modulus: &BigUint) -> String {
    let (helpers, step): (_, fn(&BigUint) -> String) = match modulus.bits() {
        ..=32 => ("", |a| format!("    y = (y * x + UINT64_C({a:#x})) % m;")),
        33..=64 => {
            (C_WORD_HELPERS, |a| format!("    y = f_add(f_mul(y, x, m), UINT64_C({a:#x}), m);"))
        }
        _ => return c_limbs(about, terms, modulus),
    };
    let (top, steps) = (&terms[0], lines(&terms[1..], step));
    format!(
        "#include <stdint.h>
{helpers}
/* {about}. */
uint64_t f(uint64_t x) {{
    const uint64_t m = UINT64_C({modulus:#x});
    uint64_t y = UINT64_C({top:#x});
    x %= m;
{steps}    return y;
}}
"
    )
}

const C_WORD_HELPERS: &str = "
static uint64_t f_add(uint64_t a, uint64_t b, uint64_t m) {
    return a >= m - b ? a - (m - b) : a + b;
}

static uint64_t f_mul(uint64_t a, uint64_t b, uint64_t m) {
    uint64_t product = 0;
    for (; b; b >>= 1, a = f_add(a, a, m))
        if (b & 1) product = f_add(product, a, m);
    return product;
}
";

fn c_limbs(about: &str, terms: &[BigUint], modulus: &BigUint) -> String {
    let (n, count) = (modulus.bits().div_ceil(32) as u32, terms.len());
    let (rows, m) =
        (lines(terms, |a| format!("        {{{}}},", limbs(a, 32, n))), limbs(modulus, 32, n));
    format!(
        "#include <stdint.h>
#include <string.h>

static void f_add(uint32_t a[{n}], const uint32_t b[{n}]) {{
    static const uint32_t m[{n}] = {{{m}}};
    uint32_t less[{n}];
    uint64_t carry = 0, borrow = 0;
    for (int i = 0; i < {n}; i++) {{
        carry += (uint64_t)a[i] + b[i];
        a[i] = (uint32_t)carry;
        carry >>= 32;
        borrow = (uint64_t)a[i] - m[i] - borrow;
        less[i] = (uint32_t)borrow;
        borrow >>= 63;
    }}
    if (carry >= borrow) memcpy(a, less, sizeof less);
}}

/* {about}, in place, on limbs with the lowest first. */
void f(uint32_t x[{n}]) {{
    static const uint32_t a[{count}][{n}] = {{
{rows}    }};
    uint32_t y[{n}] = {{0}}, sum[{n}];
    for (int k = 0; k < {count}; k++) {{
        memcpy(sum, a[k], sizeof sum);
        for (int bit = 0; bit < 32 * {n}; bit++) {{
            if (x[bit / 32] >> bit % 32 & 1) f_add(sum, y);
            f_add(y, y);
        }}
        memcpy(y, sum, sizeof y);
    }}
    memcpy(x, y, sizeof y);
}}
"
    )
}

pub(super) fn rust(about: &str, terms: &[BigUint], modulus: &BigUint) -> String {
    let (top, count) = (&terms[0], terms.len());
    match modulus.bits() {
        ..=64 => {
            let steps =
                lines(&terms[1..], |a| format!("    y = (y * x as u128 + {a:#x}) % {modulus:#x};"));
            format!(
                "/// {about}.
pub const fn f(x: u64) -> u64 {{
    let mut y: u128 = {top:#x};
{steps}    y as u64
}}
"
            )
        }
        65..=128 => {
            let rows = lines(terms, |a| format!("        {a:#x},"));
            format!(
                "/// {about}.
pub fn f(x: u128) -> u128 {{
    const M: u128 = {modulus:#x};
    const A: [u128; {count}] = [
{rows}    ];
    let add = |a: u128, b: u128| if a >= M - b {{ a - (M - b) }} else {{ a + b }};
    A.iter().fold(0, |mut y, &(mut sum)| {{
        for bit in 0..128 {{
            if x >> bit & 1 == 1 {{
                sum = add(sum, y);
            }}
            y = add(y, y);
        }}
        sum
    }})
}}
"
            )
        }
        bits => {
            let n = bits.div_ceil(64) as u32;
            let (rows, m) = (
                lines(terms, |a| format!("        [{}],", limbs(a, 64, n))),
                limbs(modulus, 64, n),
            );
            format!(
                "/// {about}, on limbs with the lowest first.
pub fn f(x: [u64; {n}]) -> [u64; {n}] {{
    const M: [u64; {n}] = [{m}];
    static A: [[u64; {n}]; {count}] = [
{rows}    ];
    let add = |a: [u64; {n}], b: [u64; {n}]| {{
        let (mut sum, mut less, mut carry, mut borrow) = (a, a, 0, 0);
        for i in 0..{n} {{
            carry += u128::from(a[i]) + u128::from(b[i]);
            sum[i] = carry as u64;
            carry >>= 64;
            borrow = u128::from(sum[i]).wrapping_sub(u128::from(M[i]) + borrow);
            less[i] = borrow as u64;
            borrow >>= 127;
        }}
        if carry >= borrow {{ less }} else {{ sum }}
    }};
    A.iter().fold([0; {n}], |mut y, &(mut sum)| {{
        for bit in 0..64 * {n} {{
            if x[bit / 64] >> (bit % 64) & 1 == 1 {{
                sum = add(sum, y);
            }}
            y = add(y, y);
        }}
        sum
    }})
}}
"
            )
        }
    }
}
