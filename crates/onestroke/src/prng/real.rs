//! Fractions: a quotient rounded as the program rounds it, and the decimals that stand for one.

use alloc::vec::Vec;
use core::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;
use num_traits::float::FloatCore;

/// What a call does once it has divided. None of it can reverse the order of two results.
#[derive(Clone, Debug)]
pub(crate) struct Real {
    pub(crate) divisor: BigUint,
    /// Whether each result is rounded to 24 bits rather than 53.
    pub(crate) is_single: bool,
    pub(crate) steps: Vec<RealStep>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RealStep {
    /// By a positive number.
    Times(f64),
    /// By a positive number.
    Over(f64),
    Plus(f64),
    Floor,
}

/// The nearest float to a quotient, ties to even.
pub(crate) fn quotient(dividend: &BigInt, divisor: &BigUint, is_single: bool) -> f64 {
    let exact = if is_single { 24 } else { 53 };
    let is_exact =
        |n: &BigUint| n.bits() < 100 && n.bits() - n.trailing_zeros().unwrap_or(0) <= exact;
    let value = if is_exact(dividend.magnitude()) && is_exact(divisor) {
        // A double has over twice a float's bits, so rounding twice does no harm.
        dividend.to_f64().unwrap_or(0.0) / divisor.to_f64().unwrap_or(1.0)
    } else {
        // 62 or 63 bits of the quotient, the last of them set if anything follows.
        let shift = 62 + divisor.bits() as i64 - dividend.bits() as i64;
        let (whole, rest) =
            (dividend.magnitude() << shift.max(0)).div_rem(&(divisor << (-shift).max(0)));
        let whole = whole.to_u64().unwrap_or(0) | u64::from(rest.bits() > 0);
        let size = libm::scalbn(
            if is_single { (whole as f32).into() } else { whole as f64 },
            -shift as i32,
        );
        if dividend.sign() == Sign::Minus { -size } else { size }
    };
    if is_single { (value as f32).into() } else { value }
}

impl Real {
    /// Whether the results are whole numbers.
    pub(crate) fn is_whole(&self) -> bool {
        let last = self.steps.iter().rposition(|step| *step == RealStep::Floor);
        let keeps = |step: &RealStep| match *step {
            RealStep::Times(k) | RealStep::Plus(k) => k == libm::floor(k),
            RealStep::Over(_) => false,
            RealStep::Floor => true,
        };
        last.is_some_and(|last| self.steps[last..].iter().all(keeps))
    }

    pub(crate) fn of(&self, dividend: &BigInt) -> f64 {
        let first = quotient(dividend, &self.divisor, self.is_single);
        self.steps.iter().fold(first, |value, step| {
            let value = match *step {
                RealStep::Times(k) => value * k,
                RealStep::Over(k) => value / k,
                RealStep::Plus(k) => value + k,
                RealStep::Floor => libm::floor(value),
            };
            if self.is_single { (value as f32).into() } else { value }
        })
    }

    /// The dividends of a range whose results lie in `wanted`. The answer may be empty.
    pub(crate) fn dividends(
        &self,
        [least, most]: &[BigInt; 2],
        [low, high]: [f64; 2],
    ) -> [BigInt; 2] {
        let first = |mut from: BigInt, is_reached: &dyn Fn(f64) -> bool| {
            let mut to = most + 1u8;
            while from < to {
                let middle = (&from + &to) >> 1u8;
                if is_reached(self.of(&middle)) { to = middle } else { from = middle + 1u8 }
            }
            from
        };
        let start = first(least.clone(), &|value| value >= low);
        [start.clone(), first(start, &|value| value > high) - 1u8]
    }
}

/// A number as it was written: `digits` times a power of ten.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(crate) digits: BigInt,
    pub(crate) exponent: i32,
    /// Whether it had a point or an exponent, so that it may have been rounded.
    pub(crate) is_rounded: bool,
}

impl From<BigInt> for Decimal {
    fn from(digits: BigInt) -> Self {
        Self { digits, exponent: 0, is_rounded: false }
    }
}

impl Decimal {
    fn ratio(&self) -> (BigInt, BigUint) {
        let power = |exponent: i32| BigUint::from(10u8).pow(exponent.max(0) as u32);
        (&self.digits * BigInt::from(power(self.exponent)), power(-self.exponent))
    }

    pub(crate) fn exceeds(&self, other: &Self) -> bool {
        let ((a, b), (c, d)) = (self.ratio(), other.ratio());
        a * BigInt::from(d) > c * BigInt::from(b)
    }

    pub(crate) fn whole(&self) -> Option<BigInt> {
        if self.exponent == 0 {
            return Some(self.digits.clone());
        }
        let (dividend, divisor) = self.ratio();
        let (whole, rest) = dividend.div_rem(&divisor.into());
        (rest.bits() == 0).then_some(whole)
    }

    /// The float that it reads back as.
    pub(crate) fn nearest(&self, is_single: bool) -> f64 {
        let (dividend, divisor) = self.ratio();
        quotient(&dividend, &divisor, is_single)
    }

    /// The floats that round to it, and the one that it reads back as.
    pub(crate) fn floats(&self, is_single: bool) -> [f64; 2] {
        let nearest = self.nearest(is_single);
        if !self.is_rounded || !nearest.is_finite() {
            return [nearest; 2];
        }
        // Half a unit of the last digit away, as the double that is next on the inner side.
        let edge = |half: i8, outside: Ordering| {
            let digits = &self.digits * 10 + half;
            let (dividend, divisor) = Self { digits, exponent: self.exponent - 1, ..*self }.ratio();
            let value = quotient(&dividend, &divisor, false);
            let (mantissa, exponent, sign) = value.integer_decode();
            let float = (BigInt::from(divisor * mantissa) * sign) << exponent.max(0);
            match float.cmp(&(dividend << (-exponent).max(0))) {
                order if order != outside => value,
                Ordering::Less => value.next_up(),
                _ => value.next_down(),
            }
        };
        [edge(-5, Ordering::Less).min(nearest), edge(5, Ordering::Greater).max(nearest)]
    }
}
