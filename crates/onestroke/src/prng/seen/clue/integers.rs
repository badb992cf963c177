//! What it means for its operands that an operation on integers has its value in a set.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::set::{Cyclic, Set};
use crate::call::{Call, Id, IntegerOp, Interval, Test, two_to};

/// What must hold of some nodes.
pub(super) enum Goal {
    In(Id, Set),
    All(Vec<Goal>),
    Any(Vec<Goal>),
}

const NOTHING: Goal = Goal::All(Vec::new());

fn at_least(call: &Call, id: Id, least: impl Into<BigInt>) -> Goal {
    Goal::In(id, Set::between(least, call.nodes[id].integers().high.clone()))
}

fn at_most(call: &Call, id: Id, most: impl Into<BigInt>) -> Goal {
    Goal::In(id, Set::between(call.nodes[id].integers().low.clone(), most))
}

/// One goal for a node that is 0 or more, and another for one that is negative.
fn by_sign(call: &Call, id: Id, natural: Set, negative: Set) -> Goal {
    Goal::Any(vec![
        Goal::All(vec![Goal::In(id, natural), at_least(call, id, 0)]),
        Goal::All(vec![Goal::In(id, negative), at_most(call, id, -1)]),
    ])
}

pub(super) fn goal(call: &Call, op: IntegerOp, a: Id, b: Id, set: Set) -> Goal {
    let Some(k) = call.nodes[b].constant() else {
        return match op {
            IntegerOp::Add => sum(call, a, b, &set),
            IntegerOp::Or | IntegerOp::Xor => mixture(call, a, b, &set),
            _ => NOTHING,
        };
    };
    match op {
        IntegerOp::Add => Goal::In(a, set.before_adding(k)),
        IntegerOp::Multiply => Goal::In(a, set.before_multiplying(k)),
        IntegerOp::ShiftRight => Goal::In(a, set.before_dividing(&two_to(k.to_u64().unwrap_or(0)))),
        IntegerOp::Least | IntegerOp::Greatest if !set.contains(k) => Goal::In(a, set),
        IntegerOp::Least => Goal::Any(vec![Goal::In(a, set), at_least(call, a, k.clone())]),
        IntegerOp::Greatest => Goal::Any(vec![Goal::In(a, set), at_most(call, a, k.clone())]),
        IntegerOp::Xor => flipped(call, a, b, k, &set),
        _ if k.is_negative() => NOTHING,
        IntegerOp::FloorDivide => Goal::In(a, set.before_dividing(k)),
        IntegerOp::Modulo => reduced(call, a, k, set),
        IntegerOp::Divide => truncated(call, a, k, set),
        IntegerOp::Remainder => remainder(call, a, k, set),
        IntegerOp::And => masked(call, a, k, set),
        IntegerOp::Or | IntegerOp::ShiftLeft => NOTHING,
    }
}

pub(super) fn goal_of_abs(call: &Call, a: Id, set: Set) -> Goal {
    by_sign(call, a, set.clone(), set.mirrored())
}

pub(super) fn goal_of_comparison(call: &Call, test: Test, a: Id, b: Id, outcome: bool) -> Goal {
    let (varying, k, is_first) = match (call.nodes[a].constant(), call.nodes[b].constant()) {
        (_, Some(k)) => (a, k, true),
        (Some(k), _) => (b, k, false),
        _ => return NOTHING,
    };
    let bounds = call.nodes[varying].integers();
    match (test, outcome, is_first) {
        (Test::Less, true, true) => at_most(call, a, k - 1u8),
        (Test::Less, false, true) => at_least(call, a, k.clone()),
        (Test::Less, true, false) => at_least(call, b, k + 1u8),
        (Test::Less, false, false) => at_most(call, b, k.clone()),
        (Test::Equal, true, _) => Goal::In(varying, Set::Between(Interval::point(k.clone()))),
        _ if *k == bounds.low => at_least(call, varying, k + 1u8),
        _ if *k == bounds.high => at_most(call, varying, k - 1u8),
        // All the others are one stretch, going round the bounds.
        _ => Goal::In(
            varying,
            Set::between(k + 1u8, k + bounds.count() - 1u8).before_reducing(&bounds.count()),
        ),
    }
}

/// A quotient toward 0.
fn truncated(call: &Call, a: Id, k: &BigInt, set: Set) -> Goal {
    let Set::Between(Interval { low, high }) = set else {
        let floored = set.before_dividing(k);
        return by_sign(call, a, floored.clone(), floored.before_adding(&(k - 1u8)));
    };
    let below = if low.is_positive() { BigInt::ZERO } else { k - 1u8 };
    let above = if high.is_negative() { BigInt::ZERO } else { k - 1u8 };
    Goal::In(a, Set::between(low * k - below, high * k + above))
}

/// A remainder that has the sign of its dividend.
fn remainder(call: &Call, a: Id, k: &BigInt, set: Set) -> Goal {
    let interval = match set {
        Set::Between(interval) => interval,
        Set::Cyclic(set) if set.repeats_after(k) => return Goal::In(a, Set::Cyclic(set)),
        Set::Cyclic(set) => return Goal::In(a, Set::Cyclic(set.modulo(k))),
    };
    let sign = match () {
        () if interval.low.is_positive() => at_least(call, a, 0),
        () if interval.high.is_negative() => at_most(call, a, -1),
        () => NOTHING,
    };
    Goal::All(vec![Goal::In(a, Set::Between(interval).before_reducing(k)), sign])
}

/// A remainder that changes only the greatest number, as a type's does to an absolute value, need
/// not blur what is known of the others.
fn reduced(call: &Call, a: Id, modulus: &BigInt, set: Set) -> Goal {
    let Interval { low, high } = call.nodes[a].integers();
    if high != modulus || low.is_negative() {
        return Goal::In(a, set.before_reducing(modulus));
    }
    let wrapped = set.contains(&BigInt::ZERO).then(|| at_least(call, a, high.clone()));
    Goal::Any([Goal::In(a, set)].into_iter().chain(wrapped).collect())
}

/// A mask of low bits is a modulus. Under one with gaps, each run of ones shows its own bits.
fn masked(call: &Call, a: Id, mask: &BigInt, set: Set) -> Goal {
    if (mask + 1u8).magnitude().count_ones() == 1 {
        return reduced(call, a, &(mask + 1u8), set);
    }
    let Set::Between(Interval { low: value, high }) = set else { return NOTHING };
    if value != high {
        return NOTHING;
    }
    let tops = (1..=mask.bits()).filter(|&top| mask.bit(top - 1) && !mask.bit(top));
    let run = |top: u64| {
        let bottom = (0..top).rev().find(|&bit| !mask.bit(bit)).map_or(0, |bit| bit + 1);
        let first = &value >> bottom << bottom;
        Goal::In(
            a,
            Set::between(first.clone(), first + two_to(bottom) - 1u8).before_reducing(&two_to(top)),
        )
    };
    Goal::All(tops.map(run).collect())
}

/// A set as one stretch and its period, which is 0 if it does not repeat.
fn as_stretch(set: &Set) -> Option<(Interval<BigInt>, BigInt)> {
    match set {
        Set::Between(interval) => Some((interval.clone(), BigInt::ZERO)),
        Set::Cyclic(set) => set.as_stretch(),
    }
}

fn repeated(stretch: Interval<BigInt>, period: &BigInt) -> Set {
    if period.is_zero() {
        Set::Between(stretch)
    } else {
        Set::Cyclic(Cyclic::round(&stretch, period))
    }
}

/// The sum of a wide operand and a narrow one, as in `high·2^32 + low`. Mod what divides the wide
/// one, the sum is the narrow one. Once that is known, so is the wide one.
fn sum(call: &Call, a: Id, b: Id, set: &Set) -> Goal {
    let count = |id: Id| call.nodes[id].integers().count();
    let (wide, narrow) = if count(a) >= count(b) { (a, b) } else { (b, a) };
    let Some((sums, period)) = as_stretch(set) else { return NOTHING };
    let bounds = call.nodes[narrow].integers();
    let residues = Cyclic::round(&sums, &call.divisor_of(wide).gcd(&period).max(BigInt::one()));
    let (narrows, goal) = match residues.stretches_within(bounds, 1).as_deref() {
        Some([only]) if !residues.is_everything() => (only.clone(), Set::Between(only.clone())),
        _ => (bounds.clone(), Set::Cyclic(residues)),
    };
    let wides = Interval::new(sums.low - narrows.high, sums.high - narrows.low);
    Goal::All(vec![Goal::In(wide, repeated(wides, &period)), Goal::In(narrow, goal)])
}

/// OR or XOR with a short operand leaves the other's high bits as they were.
fn mixture(call: &Call, a: Id, b: Id, set: &Set) -> Goal {
    let bounds = |id: Id| call.nodes[id].integers();
    let (long, short) = if bounds(a).bits() >= bounds(b).bits() { (a, b) } else { (b, a) };
    let (bits, unit) = (bounds(short).bits(), two_to(bounds(short).bits()));
    match as_stretch(set) {
        Some((Interval { low, high }, period))
            if bounds(short).is_natural() && period.is_multiple_of(&unit) =>
        {
            Goal::In(
                long,
                repeated(Interval::new(low >> bits << bits, high | (unit - 1u8)), &period),
            )
        }
        _ => NOTHING,
    }
}

/// XOR with a constant undoes itself, for one value, or for one value of some low bits.
fn flipped(call: &Call, a: Id, b: Id, k: &BigInt, set: &Set) -> Goal {
    match as_stretch(set) {
        Some((stretch, period)) if stretch.is_point() && period.magnitude().count_ones() <= 1 => {
            Goal::In(a, repeated(Interval::point(stretch.low ^ k), &period))
        }
        _ => mixture(call, a, b, set),
    }
}
