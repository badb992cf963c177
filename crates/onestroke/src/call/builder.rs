//! Makes a call's nodes, each with its bounds and in its simplest form.
//!
//! Constants are worked out, a constant operand goes on the right, and what changes nothing is left
//! out. `normal` and `exact` go on from there, so two texts that cannot differ usually give the same
//! nodes.

use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::bounds;
use super::compiled::{Call, Gives, divisor_of};
use super::interval::{Interval, two_to};
use super::node::{Bounds, Id, IntegerOp, Node, Op, Precision, RealFunction, RealOp, Test};
use super::quotient::quotient;
use crate::presets::model::{Hint, Kept};

/// The bits of any number in a call. The widest state has 16,384.
pub(crate) const MAX_BITS: u64 = 40_000;
const TOO_LARGE: &str = "this number is too large";
const BY_ZERO: &str = "this may divide by 0; a divisor must be always positive, or always negative";

/// A node, or why there can be none.
pub(crate) type Built = Result<Id, &'static str>;

pub(crate) struct Builder {
    nodes: Vec<Node>,
    states: Interval<BigInt>,
    draws: u8,
    /// A function of the call that languages read differently, and which reading was taken.
    pub(crate) doubt: Option<&'static str>,
}

/// A negative float may give −0, which prints otherwise than any integer does.
fn has_no_sign(bounds: Interval<f64>) -> bool {
    bounds.low.is_sign_positive()
}

impl Builder {
    pub(crate) fn new(modulus: BigInt) -> Self {
        Self {
            nodes: Vec::with_capacity(32),
            states: Interval::new(0, modulus - 1u8),
            draws: 0,
            doubt: None,
        }
    }

    pub(crate) fn finish(self, text: &str, result: Id, gives: Gives) -> Call {
        Call { doubt: self.doubt, ..Call::new(text, self.nodes, result, gives) }
    }

    pub(crate) fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    pub(crate) fn draws(&self) -> u8 {
        self.draws
    }

    /// Adds a node, unless the same one is there already.
    fn push(&mut self, op: Op, bounds: Bounds) -> Id {
        self.nodes.iter().position(|node| node.op == op).unwrap_or_else(|| {
            self.nodes.push(Node { op, bounds });
            self.nodes.len() - 1
        })
    }

    fn push_integer(&mut self, op: Op, bounds: Interval<BigInt>) -> Built {
        match bounds {
            _ if bounds.bits() > MAX_BITS => Err(TOO_LARGE),
            _ if bounds.is_point() => Ok(self.integer(bounds.low)),
            _ => Ok(self.push(op, Bounds::Integers(bounds))),
        }
    }

    fn push_real(&mut self, op: Op, bounds: Interval<f64>) -> Built {
        // Equal ends may still be 0 and −0, and a varying operand may give either.
        let mut operands = op.clone();
        let is_constant = operands
            .operands_mut()
            .all(|&mut id| matches!(self.nodes[id].op, Op::Integer { .. } | Op::Real(_)));
        match bounds {
            _ if !(bounds.low.is_finite() && bounds.high.is_finite()) => {
                Err("this fraction is too large for its type")
            }
            _ if is_constant => Ok(self.push_constant(bounds.low)),
            _ => Ok(self.push(op, Bounds::Reals(bounds))),
        }
    }

    fn push_constant(&mut self, value: f64) -> Id {
        // Not shared with an equal one, since 0 equals −0.
        self.nodes
            .push(Node { op: Op::Real(value), bounds: Bounds::Reals(Interval::point(value)) });
        self.nodes.len() - 1
    }

    pub(crate) fn integer(&mut self, value: impl Into<BigInt>) -> Id {
        let value = value.into();
        let bounds = Bounds::Integers(Interval::point(value.clone()));
        self.push(Op::Integer { word: value.to_i128().unwrap_or(0), value }, bounds)
    }

    pub(crate) fn real(&mut self, value: f64) -> Built {
        self.push_real(Op::Real(value), Interval::point(value))
    }

    pub(crate) fn state(&mut self) -> Id {
        self.push(Op::State { draws: self.draws }, Bounds::Integers(self.states.clone()))
    }

    pub(crate) fn draw(&mut self, kept: Option<Kept>, guard: Option<Id>) -> Built {
        let guard = match guard.map(|guard| self.nodes[guard].constant()) {
            Some(Some(never)) if never.is_zero() => return Ok(self.state()),
            Some(Some(_always)) => None,
            _ => guard,
        };
        self.draws = self.draws.checked_add(1).ok_or("this draws too often")?;
        Ok(self.push(
            Op::Draw { ordinal: self.draws, kept, guard },
            Bounds::Integers(self.states.clone()),
        ))
    }

    /// An operation whose right operand is a constant.
    pub(crate) fn with(&mut self, op: IntegerOp, a: Id, constant: impl Into<BigInt>) -> Built {
        let b = self.integer(constant);
        self.integers(op, a, b)
    }

    pub(crate) fn integers(&mut self, op: IntegerOp, a: Id, b: Id) -> Built {
        use IntegerOp::{
            Add, And, Divide, FloorDivide, Greatest, Least, Modulo, Multiply, Or, Remainder, Xor,
        };
        let (left, right) = (self.nodes[a].integers(), self.nodes[b].integers());
        let is_natural = left.is_natural() && right.is_natural();
        match op {
            FloorDivide | Modulo | Divide | Remainder if right.contains(&BigInt::ZERO) => {
                return Err(BY_ZERO);
            }
            IntegerOp::ShiftLeft | IntegerOp::ShiftRight
                if !Interval::new(0, MAX_BITS).covers(right) =>
            {
                return Err("this shift is negative, or too large");
            }
            _ if left.is_point() && right.is_point() => {}
            Add | Multiply | And | Or | Xor | Least | Greatest if left.is_point() => {
                return self.integers(op, b, a);
            }
            Divide if is_natural => return self.integers(FloorDivide, a, b),
            Remainder if is_natural => return self.integers(Modulo, a, b),
            Or | Xor if self.lies_below(a, b) || self.lies_below(b, a) => {
                return self.integers(Add, a, b);
            }
            _ if right.is_point() => return self.with_constant(op, a, right.low.clone()),
            Add => return self.sum(a, b),
            _ => {}
        }
        self.as_written(op, a, b)
    }

    pub(super) fn as_written(&mut self, op: IntegerOp, a: Id, b: Id) -> Built {
        let bounds = bounds::of_integers(op, self.nodes[a].integers(), self.nodes[b].integers());
        self.push_integer(Op::Integers(op, a, b), bounds)
    }

    /// Whether all the bits of `low` lie below the lowest that `high` may have set.
    fn lies_below(&self, low: Id, high: Id) -> bool {
        let bounds = self.nodes[low].integers();
        let zeros = divisor_of(&self.nodes, high).trailing_zeros();
        bounds.is_natural() && zeros.is_none_or(|zeros| bounds.bits() <= zeros)
    }

    /// The number in an integer type that has the same low bits.
    pub(crate) fn wrap(&mut self, a: Id, bits: u32, is_signed: bool) -> Built {
        let size = two_to(bits.into());
        let least = if is_signed { -two_to(u64::from(bits) - 1) } else { BigInt::ZERO };
        if Interval::new(least.clone(), &least + &size - 1u8).covers(self.nodes[a].integers()) {
            return Ok(a);
        }
        let raised = self.with(IntegerOp::Add, a, -&least)?;
        let cut = self.with(IntegerOp::Modulo, raised, size)?;
        self.with(IntegerOp::Add, cut, least)
    }

    pub(crate) fn abs(&mut self, a: Id) -> Built {
        match self.nodes[a].integers() {
            bounds if bounds.is_natural() => Ok(a),
            bounds => self.push_integer(Op::Abs(a), bounds::of_abs(bounds)),
        }
    }

    pub(crate) fn reals(&mut self, op: RealOp, precision: Precision, a: Id, b: Id) -> Built {
        let (left, right) = (self.nodes[a].reals(), self.nodes[b].reals());
        if matches!(op, RealOp::Divide | RealOp::Remainder) && right.contains(&0.0) {
            return Err(BY_ZERO);
        }
        if op == RealOp::Remainder
            && has_no_sign(left)
            && let Some(whole) = self.whole_remainder(a, b)
        {
            return self.nearest_real(precision, whole);
        }
        self.push_real(Op::Reals(op, precision, a, b), bounds::of_reals(op, precision, left, right))
    }

    pub(crate) fn function(
        &mut self,
        function: RealFunction,
        precision: Precision,
        a: Id,
    ) -> Built {
        let bounds = self.nodes[a].reals();
        if function == RealFunction::Sqrt && bounds.low < 0.0 {
            return Err("this may be the root of a negative number");
        }
        if has_no_sign(bounds)
            && let Some(whole) = self.rounded_exactly(function, a)
        {
            return self.nearest_real(precision, whole);
        }
        self.push_real(
            Op::Function(function, precision, a),
            bounds::of_function(function, precision, bounds),
        )
    }

    pub(crate) fn nearest_real(&mut self, precision: Precision, a: Id) -> Built {
        let bounds = self.nodes[a].integers().map(|end| quotient(end, &1u8.into(), precision));
        self.push_real(Op::ToReal(precision, a), bounds)
    }

    /// An integer if both are constants and one divides the other, and else a double.
    pub(crate) fn quotient(&mut self, a: Id, b: Id) -> Built {
        let (left, right) = (self.nodes[a].integers(), self.nodes[b].integers());
        if right.contains(&BigInt::ZERO) {
            return Err(BY_ZERO);
        }
        if left.is_point() && right.is_point() && left.low.is_multiple_of(&right.low) {
            return self.integers(IntegerOp::Divide, a, b);
        }
        if !right.is_natural() {
            let (a, b) =
                (self.with(IntegerOp::Multiply, a, -1)?, self.with(IntegerOp::Multiply, b, -1)?);
            return self.quotient(a, b);
        }
        let over = |divisor: &BigInt| {
            left.image(|end| quotient(end, divisor.magnitude(), Precision::Double))
        };
        self.push_real(Op::Quotient(a, b), over(&right.low).join(over(&right.high)))
    }

    pub(crate) fn truncate(&mut self, a: Id) -> Built {
        if let Some(whole) = self.rounded_exactly(RealFunction::Trunc, a) {
            return Ok(whole);
        }
        let bounds = self.nodes[a].reals().map(|&end| BigInt::from_f64(end).unwrap_or_default());
        self.push_integer(Op::Truncate(a), bounds)
    }

    pub(crate) fn compare(&mut self, test: Test, a: Id, b: Id) -> Built {
        let (left, right) = (&self.nodes[a], &self.nodes[b]);
        let decided = match left.is_real() {
            true => bounds::decides(test, &left.reals(), &right.reals()),
            false => bounds::decides(test, left.integers(), right.integers()),
        };
        let bounds = decided.map_or(Interval::new(0, 1), |outcome| Interval::point(outcome.into()));
        self.push_integer(Op::Compare(test, a, b), bounds)
    }

    /// 1 for 0, and 0 for 1.
    pub(crate) fn not(&mut self, truth: Id) -> Built {
        let negative = self.with(IntegerOp::Multiply, truth, -1)?;
        self.with(IntegerOp::Add, negative, 1)
    }

    /// 1 for any number but 0.
    pub(crate) fn truth(&mut self, a: Id) -> Built {
        let zero = match &self.nodes[a].bounds {
            Bounds::Integers(bounds) if Interval::new(0, 1).covers(bounds) => return Ok(a),
            Bounds::Integers(_) => self.integer(0),
            Bounds::Reals(_) => self.real(0.0)?,
        };
        let is_zero = self.compare(Test::Equal, a, zero)?;
        self.not(is_zero)
    }

    pub(crate) fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Built {
        if let Some(constant) = self.nodes[condition].constant() {
            return Ok(if constant.is_zero() { otherwise } else { then });
        }
        let op = Op::Choose { condition, then, otherwise };
        let a = &self.nodes[then];
        let b = &self.nodes[otherwise];
        match a.is_real() {
            true => self.push_real(op, a.reals().join(b.reals())),
            false => self.push_integer(op, a.integers().clone().join(b.integers().clone())),
        }
    }

    pub(crate) fn hinted(&mut self, hint: Hint, value: Id, state: Id) -> Id {
        self.push(Op::Hinted { hint, value, state }, self.nodes[value].bounds.clone())
    }
}
