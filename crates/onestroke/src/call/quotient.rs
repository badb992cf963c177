//! A quotient of integers, rounded once.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::node::Precision;

/// The nearest float to a quotient, ties to even.
pub(crate) fn quotient(dividend: &BigInt, divisor: &BigUint, precision: Precision) -> f64 {
    let exact = if precision == Precision::Single { 24 } else { 53 };
    let is_exact =
        |n: &BigUint| n.bits() < 100 && n.bits() - n.trailing_zeros().unwrap_or(0) <= exact;
    if is_exact(dividend.magnitude()) && is_exact(divisor) {
        return precision.round(dividend.to_f64().unwrap_or(0.0) / divisor.to_f64().unwrap_or(1.0));
    }
    // 62 or 63 bits of the quotient, the last of them set if anything follows.
    let shift = 62 + divisor.bits() as i64 - dividend.bits() as i64;
    let (whole, rest) =
        (dividend.magnitude() << shift.max(0)).div_rem(&(divisor << (-shift).max(0)));
    let whole = whole.to_u64().unwrap_or(0) | u64::from(rest.bits() > 0);
    let rounded = if precision == Precision::Single { (whole as f32).into() } else { whole as f64 };
    let size = precision.round(libm::scalbn(rounded, -shift as i32));
    if dividend.sign() == Sign::Minus { -size } else { size }
}
