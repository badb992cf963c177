//! Ends that an operation's value never passes, from those of its operands.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::interval::{Interval, two_to};
use super::node::{IntegerOp, Precision, RealFunction, RealOp, Test};

type Integers = Interval<BigInt>;

/// A divisor must have one sign, and a shift's count must be in range.
pub(super) fn of_integers(op: IntegerOp, a: &Integers, b: &Integers) -> Integers {
    let corners = || a.image_with(b, |a, b| op.apply(a.clone(), b.clone()));
    match op {
        _ if a.is_point() && b.is_point() => corners(),
        IntegerOp::Modulo if b.is_natural() => Interval::new(0, &b.high - 1),
        IntegerOp::Modulo => Interval::new(&b.low + 1, 0),
        IntegerOp::Remainder => {
            let largest = b.low.abs().max(b.high.abs()) - 1u8;
            Interval::new(-&largest, largest).meet(&a.clone().join(Interval::point(BigInt::ZERO)))
        }
        IntegerOp::And if a.is_natural() || b.is_natural() => {
            let highs = [a, b].into_iter().filter(|side| side.is_natural()).map(|side| &side.high);
            Interval::new(0, highs.min().cloned().unwrap_or_default())
        }
        IntegerOp::And | IntegerOp::Or | IntegerOp::Xor => {
            // In two's complement, −2^k has only k bits below its sign.
            let bits =
                |end: &BigInt| if end.is_negative() { (end + 1u8).bits() } else { end.bits() };
            let size =
                two_to([&a.low, &a.high, &b.low, &b.high].into_iter().map(bits).fold(0, u64::max));
            let low = if a.is_natural() && b.is_natural() { BigInt::ZERO } else { -&size };
            Interval::new(low, size - 1u8)
        }
        _ => corners(),
    }
}

/// A divisor must have one sign.
pub(super) fn of_reals(
    op: RealOp,
    precision: Precision,
    a: Interval<f64>,
    b: Interval<f64>,
) -> Interval<f64> {
    if op == RealOp::Remainder && !(a.is_point() && b.is_point()) {
        let largest = b.low.abs().max(b.high.abs());
        return Interval::new(-largest, largest).meet(&a.join(Interval::point(0.0)));
    }
    a.image_with(&b, |&a, &b| op.apply(precision, a, b))
}

pub(super) fn of_function(
    function: RealFunction,
    precision: Precision,
    a: Interval<f64>,
) -> Interval<f64> {
    match function {
        RealFunction::Abs => of_abs(&a),
        _ => a.image(|&a| function.apply(precision, a)),
    }
}

pub(super) fn of_abs<T: Signed + PartialOrd + Clone>(a: &Interval<T>) -> Interval<T> {
    let ends = a.image(Signed::abs);
    if a.contains(&T::zero()) { Interval { low: Zero::zero(), ..ends } } else { ends }
}

/// The outcome of a comparison, if it is always the same.
pub(super) fn decides<T: PartialOrd + Clone>(
    test: Test,
    a: &Interval<T>,
    b: &Interval<T>,
) -> Option<bool> {
    match test {
        Test::Less if a.high < b.low => Some(true),
        Test::Less => (a.low >= b.high).then_some(false),
        Test::Equal if a.meet(b).is_empty() => Some(false),
        Test::Equal => (a.is_point() && b.is_point()).then_some(true),
    }
}
