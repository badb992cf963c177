//! The arguments for which a rounded function lies in an interval, by bisection.
//!
//! Rounding never reverses the order of two values, so such arguments are one stretch.

use num_bigint::{BigInt, BigUint};
use num_traits::FromPrimitive;

use crate::call::{Interval, Precision, quotient};

/// The doubles in order, as integers. It is its own inverse, on their bits.
fn ranked(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// Those of some doubles that a function, which only rises or only falls, takes into `wanted`.
pub(super) fn reals_giving(
    bounds: Interval<f64>,
    wanted: Interval<f64>,
    function: &dyn Fn(f64) -> f64,
) -> Option<Interval<f64>> {
    let real = |rank: i64| f64::from_bits(ranked(rank).cast_unsigned());
    let ranks = bounds.map(|end| ranked(end.to_bits().cast_signed()));
    // 0 equals −0, so either may stand at either end.
    let ranks = Interval::point(ranks.low).join(Interval::point(ranks.high));
    let first = |is_reached: &dyn Fn(f64) -> bool| {
        let mut from = ranks.low;
        let mut to = ranks.high + 1;
        while from < to {
            let middle = from + (to.abs_diff(from) / 2).cast_signed();
            if is_reached(function(real(middle))) { to = middle } else { from = middle + 1 }
        }
        from
    };
    let (start, end) = match function(bounds.low) <= function(bounds.high) {
        true => (first(&|value| value >= wanted.low), first(&|value| value > wanted.high)),
        false => (first(&|value| value <= wanted.high), first(&|value| value < wanted.low)),
    };
    (start < end).then(|| Interval { low: real(start), high: real(end - 1) })
}

/// Those of some integers whose rounded quotient is in `wanted`. There may be none.
pub(super) fn integers_giving(
    bounds: &Interval<BigInt>,
    wanted: Interval<f64>,
    divisor: &BigUint,
    precision: Precision,
) -> Interval<BigInt> {
    let first = |edge: f64, is_reached: &dyn Fn(f64) -> bool| {
        let near = near_product(edge, divisor, precision);
        let clamp = |end: BigInt| end.clamp(bounds.low.clone(), &bounds.high + 1u8);
        let (mut from, mut to) = (clamp(near.low), clamp(near.high));
        while from < to {
            let middle = (&from + &to) >> 1u8;
            if is_reached(quotient(&middle, divisor, precision)) {
                to = middle
            } else {
                from = middle + 1u8
            }
        }
        from
    };
    Interval::new(
        first(wanted.low, &|value| value >= wanted.low),
        first(wanted.high, &|value| value > wanted.high) - 1u8,
    )
}

/// Two integers whose rounded quotients lie on either side of `edge`. They spare most of a bisection.
fn near_product(edge: f64, divisor: &BigUint, precision: Precision) -> Interval<BigInt> {
    let floats = match precision {
        Precision::Single => Interval::new((edge as f32).next_down(), (edge as f32).next_up()),
        Precision::Double => Interval::new(edge.next_down(), edge.next_up()),
    };
    let product = |&float: &f64| {
        let (fraction, exponent) = libm::frexp(float.clamp(f64::MIN, f64::MAX));
        let whole = BigInt::from_f64(libm::scalbn(fraction, 53)).unwrap_or_default()
            * BigInt::from(divisor.clone());
        if exponent >= 53 { whole << (exponent - 53) } else { whole >> (53 - exponent) }
    };
    let products = floats.map(product);
    Interval { low: products.low, high: products.high + 1u8 }
}
