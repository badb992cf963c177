//! From a set of a node's values to sets of its operands', until the states are reached.
//!
//! `Cases::unknown` is always a sound answer. The rules for integers' operations are in `integers`.

use num_bigint::{BigInt, BigUint};
use num_traits::{FromPrimitive, One, ToPrimitive};

use super::cases::{Cases, Fact};
use super::integers::{self, Goal};
use super::monotone::{integers_giving, reals_giving};
use super::set::{Cyclic, Set};
use crate::call::{
    Call, Id, Interval, Node, Op, Precision, RealFunction, RealOp, Test, quotient, two_to,
};
use crate::presets::model::Hint;

/// The stretches of a set that repeats which are followed one by one.
const MOST_STRETCHES: u8 = 4;
/// The results, times the guesses for each, that a mixer is undone for.
const MOST_UNDONE: u64 = 1 << 18;

pub(super) struct Tracer<'a> {
    pub(super) call: &'a Call,
    pub(super) modulus: &'a BigUint,
}

impl Tracer<'_> {
    fn node(&self, id: Id) -> &Node {
        &self.call.nodes[id]
    }

    /// What it means that an integer node's value is in a set.
    pub(super) fn integer(&self, id: Id, set: Set) -> Cases {
        let bounds = self.node(id).integers();
        let set = match set {
            _ if bounds.is_point() => {
                return if set.contains(&bounds.low) {
                    Cases::unknown()
                } else {
                    Cases::impossible()
                };
            }
            Set::Between(interval) if interval.covers(bounds) => return Cases::unknown(),
            Set::Between(interval) if interval.meet(bounds).is_empty() => {
                return Cases::impossible();
            }
            // So little would only add cases.
            Set::Between(interval)
                if interval.meet(bounds).count() == bounds.count() - 1u8 && bounds.bits() > 16 =>
            {
                return Cases::unknown();
            }
            Set::Between(interval) => Set::Between(interval.meet(bounds)),
            Set::Cyclic(set) if set.is_empty() => return Cases::impossible(),
            Set::Cyclic(set) if set.is_everything() => return Cases::unknown(),
            cyclic => cyclic,
        };
        match self.node(id).op {
            Op::State { draws: draw } | Op::Draw { ordinal: draw, .. } => {
                Cases::of(Fact { draw, set })
            }
            Op::Integers(op, a, b) => self.pursue(integers::goal(self.call, op, a, b, set)),
            Op::Abs(a) => self.pursue(integers::goal_of_abs(self.call, a, set)),
            Op::Compare(test, a, b) => {
                let outcomes =
                    [false, true].into_iter().filter(|&outcome| set.contains(&outcome.into()));
                Cases::any(outcomes.map(|outcome| self.comparison(test, a, b, outcome)))
            }
            Op::Choose { condition, then, otherwise } => self.choice(
                condition,
                self.integer(then, set.clone()),
                self.integer(otherwise, set),
            ),
            Op::Truncate(a) => self.by_stretches(set, bounds, |wholes| self.truncated(a, wholes)),
            Op::Hinted { hint, state, .. } => {
                self.by_stretches(set, bounds, |results| self.hinted(hint, state, results))
            }
            _ => Cases::unknown(),
        }
    }

    fn pursue(&self, goal: Goal) -> Cases {
        match goal {
            Goal::In(id, set) => self.integer(id, set),
            Goal::All(goals) => {
                goals.into_iter().fold(Cases::unknown(), |known, goal| known.and(self.pursue(goal)))
            }
            Goal::Any(goals) => Cases::any(goals.into_iter().map(|goal| self.pursue(goal))),
        }
    }

    /// For the operations that only an interval can be followed through.
    fn by_stretches(
        &self,
        set: Set,
        bounds: &Interval<BigInt>,
        follow: impl Fn(&Interval<BigInt>) -> Cases,
    ) -> Cases {
        match set {
            Set::Between(interval) => follow(&interval),
            Set::Cyclic(set) => match set.stretches_within(bounds, MOST_STRETCHES) {
                Some(stretches) => Cases::any(stretches.iter().map(follow)),
                None => Cases::unknown(),
            },
        }
    }

    fn choice(&self, condition: Id, then: Cases, otherwise: Cases) -> Cases {
        let when = |outcome: u8| self.integer(condition, Set::between(outcome, outcome));
        Cases::any([then.and(when(1)), otherwise.and(when(0))])
    }

    fn comparison(&self, test: Test, a: Id, b: Id, outcome: bool) -> Cases {
        if !self.node(a).is_real() {
            return self.pursue(integers::goal_of_comparison(self.call, test, a, b, outcome));
        }
        let (varying, limit, is_below) =
            match (self.node(a).real_constant(), self.node(b).real_constant()) {
                (_, Some(limit)) => (a, limit, outcome),
                (Some(limit), _) => (b, limit, !outcome),
                _ => return Cases::unknown(),
            };
        match test {
            Test::Equal if outcome => self.real(varying, Interval::point(limit)),
            Test::Equal => Cases::unknown(),
            Test::Less if is_below => self.real(varying, Interval { low: f64::MIN, high: limit }),
            Test::Less => self.real(varying, Interval { low: limit, high: f64::MAX }),
        }
    }

    fn truncated(&self, a: Id, wholes: &Interval<BigInt>) -> Cases {
        let ends = wholes.map(|end| quotient(end, &BigUint::one(), Precision::Double));
        self.through(
            a,
            Interval { low: ends.low.next_down(), high: ends.high.next_up() },
            libm::trunc,
        )
    }

    /// What it means that a float node's value is in an interval.
    pub(super) fn real(&self, id: Id, wanted: Interval<f64>) -> Cases {
        let bounds = self.node(id).reals();
        if wanted.covers(&bounds) {
            return Cases::unknown();
        }
        let wanted = wanted.meet(&bounds);
        let constant = |id: Id| self.node(id).real_constant();
        match self.node(id).op {
            _ if wanted.is_empty() => Cases::impossible(),
            Op::Reals(RealOp::Remainder, ..) => Cases::unknown(),
            Op::Reals(op, precision, a, b) => match (constant(a), constant(b)) {
                (_, Some(k)) => self.through(a, wanted, |a| op.apply(precision, a, k)),
                (Some(k), _) => self.through(b, wanted, |b| op.apply(precision, k, b)),
                _ => Cases::unknown(),
            },
            Op::Function(RealFunction::Abs, _, a) => Cases::any([
                self.real(a, wanted),
                self.real(a, Interval { low: -wanted.high, high: -wanted.low }),
            ]),
            Op::Function(function, precision, a) => {
                self.through(a, wanted, |a| function.apply(precision, a))
            }
            Op::ToReal(precision, a) => self.dividend(a, &BigUint::one(), precision, wanted),
            Op::Quotient(a, b) => match self.node(b).constant() {
                Some(divisor) => self.dividend(a, divisor.magnitude(), Precision::Double, wanted),
                None => Cases::unknown(),
            },
            Op::Choose { condition, then, otherwise } => {
                self.choice(condition, self.real(then, wanted), self.real(otherwise, wanted))
            }
            Op::Hinted { hint, state, .. } => self.share(hint, state, wanted),
            _ => Cases::unknown(),
        }
    }

    /// Through a function of one float that only rises or only falls.
    fn through(&self, a: Id, wanted: Interval<f64>, function: impl Fn(f64) -> f64) -> Cases {
        reals_giving(self.node(a).reals(), wanted, &function)
            .map_or_else(Cases::impossible, |reals| self.real(a, reals))
    }

    fn dividend(
        &self,
        a: Id,
        divisor: &BigUint,
        precision: Precision,
        wanted: Interval<f64>,
    ) -> Cases {
        let dividends = integers_giving(self.node(a).integers(), wanted, divisor, precision);
        self.integer(a, Set::Between(dividends))
    }

    fn hinted(&self, hint: Hint, state: Id, results: &Interval<BigInt>) -> Cases {
        let Hint::Mixed { guesses, hidden_bits, undo } = hint else {
            return self.share(hint, state, results.map(|end| end.to_f64().unwrap_or(0.0)));
        };
        if results.count() * guesses > MOST_UNDONE.into() {
            return Cases::unknown();
        }
        let Interval { low, high } = results.map(|end| end.to_u64().unwrap_or(0));
        let firsts =
            (low..=high).flat_map(|result| (0..guesses).map(move |guess| undo(result, guess)));
        Cases::any(firsts.map(|first| {
            self.integer(state, Set::between(first, two_to(hidden_bits.into()) - 1u8 + first))
        }))
    }

    fn share(&self, hint: Hint, state: Id, results: Interval<f64>) -> Cases {
        let Hint::Share { multiplier, scale, slack } = hint else { return Cases::unknown() };
        let modulus = BigInt::from(self.modulus.clone());
        // The products below are off by a few roundings.
        let size = modulus.to_f64().unwrap_or(0.0);
        let slack = slack + 8.0 * f64::EPSILON;
        let at = |share: f64| BigInt::from_f64(share * size).unwrap_or_default();
        let products = Interval::new(
            at(results.low / scale - slack) - 1u8,
            at(results.high / scale + slack) + 1u8,
        );
        self.integer(
            state,
            Set::Cyclic(Cyclic {
                multiplier: multiplier.into(),
                ..Cyclic::round(&products, &modulus)
            }),
        )
    }
}
