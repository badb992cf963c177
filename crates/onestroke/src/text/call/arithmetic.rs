//! The operators, on typed values.

use num_traits::{Pow, ToPrimitive};

use super::typer::{Made, Rules, Ty, Typed, Typer};
use crate::call::{Id, IntegerOp, Interval, MAX_BITS, Precision, RealFunction, RealOp, Test};
use crate::presets::model::Lang;
use crate::text::tree::{Comparison, Operator, Prefix};

const NEEDS_INTEGERS: &str =
    "this needs whole numbers; round a fraction with floor, or with a cast";
/// A higher power of a draw is far likelier to be meant as XOR.
const HIGHEST_POWER: u32 = 16;

impl Typer<'_> {
    /// Any operator but `&&` and `||`, which may leave their right side alone.
    pub(super) fn binary(&mut self, operator: Operator, a: Typed, b: Typed) -> Made {
        use Operator::{And, Compare, Or, ShiftLeft, ShiftRight, UnsignedShiftRight, Xor};
        let is_logic =
            matches!(operator, And | Or | Xor | Compare(Comparison::Equal | Comparison::Unequal));
        let (ty, a, b) = match operator {
            ShiftLeft | ShiftRight | UnsignedShiftRight => return self.shift(operator, a, b),
            _ if is_logic && (a.ty, b.ty) == (Ty::Boolean, Ty::Boolean) => {
                (Ty::Boolean, a.id, b.id)
            }
            _ => self.balanced(a, b)?,
        };
        match (operator, ty) {
            (Compare(comparison), _) => self.compare(comparison, a, b),
            (_, Ty::Real(precision)) => self.on_reals(operator, precision, a, b),
            _ => self.on_integers(operator, ty, a, b),
        }
    }

    fn on_integers(&mut self, operator: Operator, ty: Ty, a: Id, mut b: Id) -> Made {
        let op = match operator {
            Operator::Divide if self.is_mathematics() => {
                let id = self.builder.quotient(a, b)?;
                return Ok(Typed {
                    id,
                    ty: if self.builder.node(id).is_real() { Ty::DOUBLE } else { ty },
                });
            }
            Operator::Minus => {
                b = self.builder.with(IntegerOp::Multiply, b, -1)?;
                IntegerOp::Add
            }
            Operator::Plus => IntegerOp::Add,
            Operator::Times => IntegerOp::Multiply,
            Operator::Divide => IntegerOp::Divide,
            Operator::FloorDivide => IntegerOp::FloorDivide,
            Operator::Remainder => IntegerOp::Remainder,
            Operator::Mod => IntegerOp::Modulo,
            Operator::And => IntegerOp::And,
            Operator::Or => IntegerOp::Or,
            Operator::Xor => IntegerOp::Xor,
            _ => unreachable!("shifts, comparisons and logic are typed elsewhere"),
        };
        let exact = self.builder.integers(op, a, b)?;
        self.wrapped(exact, ty)
    }

    fn on_reals(&mut self, operator: Operator, precision: Precision, a: Id, b: Id) -> Made {
        let op = match operator {
            Operator::Plus => RealOp::Add,
            Operator::Minus => RealOp::Subtract,
            Operator::Times => RealOp::Multiply,
            Operator::Divide | Operator::FloorDivide => RealOp::Divide,
            Operator::Remainder if self.rules == Rules::Of(Lang::Java) => RealOp::Remainder,
            _ => return Err(NEEDS_INTEGERS),
        };
        let value = Typed { id: self.builder.reals(op, precision, a, b)?, ty: Ty::Real(precision) };
        match operator {
            Operator::FloorDivide => self.rounded(RealFunction::Floor, value, Ty::Real(precision)),
            _ => Ok(value),
        }
    }

    /// A number rounded to a whole one. A language gives that in the type `ty`.
    pub(super) fn rounded(&mut self, function: RealFunction, value: Typed, ty: Ty) -> Made {
        let ty = if self.is_mathematics() { Ty::Unbounded } else { ty };
        let whole = match self.promoted(value.ty)? {
            Ty::Real(precision) => {
                Typed { id: self.builder.function(function, precision, value.id)?, ..value }
            }
            _ => value,
        };
        Ok(Typed { id: self.converted(whole, ty)?, ty })
    }

    fn compare(&mut self, comparison: Comparison, a: Id, b: Id) -> Made {
        let (test, a, b, is_negated) = match comparison {
            Comparison::Less => (Test::Less, a, b, false),
            Comparison::AtLeast => (Test::Less, a, b, true),
            Comparison::Greater => (Test::Less, b, a, false),
            Comparison::AtMost => (Test::Less, b, a, true),
            Comparison::Equal => (Test::Equal, a, b, false),
            Comparison::Unequal => (Test::Equal, a, b, true),
        };
        let holds = self.builder.compare(test, a, b)?;
        Ok(Typed {
            id: if is_negated { self.builder.not(holds)? } else { holds },
            ty: self.truth_type(),
        })
    }

    fn shift(&mut self, operator: Operator, a: Typed, count: Typed) -> Made {
        let (ty, count_ty) = (self.promoted(a.ty)?, self.promoted(count.ty)?);
        let (bits, count) = match (ty, count_ty) {
            (Ty::Real(_), _) | (_, Ty::Real(_)) => return Err(NEEDS_INTEGERS),
            (Ty::Integer(ty), _) => (ty.bits, self.count_within(count.id, ty.bits)?),
            // With no type to go by, `>>>` takes the narrowest that holds the number.
            _ => (
                self.builder.node(a.id).integers().low.bits().next_power_of_two().max(32) as u32,
                count.id,
            ),
        };
        let (op, operand) = match operator {
            Operator::ShiftLeft => (IntegerOp::ShiftLeft, a.id),
            Operator::UnsignedShiftRight if !self.builder.node(a.id).integers().is_natural() => {
                (IntegerOp::ShiftRight, self.builder.wrap(a.id, bits, false)?)
            }
            _ => (IntegerOp::ShiftRight, a.id),
        };
        let exact = self.builder.integers(op, operand, count)?;
        self.wrapped(exact, ty)
    }

    /// Java takes a count mod the size of the type, and C leaves one beyond that undefined.
    fn count_within(&mut self, count: Id, bits: u32) -> Result<Id, &'static str> {
        match self.lang() {
            Lang::Java => self.builder.with(IntegerOp::Modulo, count, bits),
            _ if Interval::new(0, bits - 1).covers(self.builder.node(count).integers()) => {
                Ok(count)
            }
            _ => Err(
                "C leaves a shift undefined if it is negative, or by the whole size of its type",
            ),
        }
    }

    pub(super) fn prefix(&mut self, prefix: Prefix, value: Typed) -> Made {
        if prefix == Prefix::Not {
            let truth = self.builder.truth(value.id)?;
            return Ok(Typed { id: self.builder.not(truth)?, ty: self.truth_type() });
        }
        let ty = self.promoted(value.ty)?;
        match (prefix, ty) {
            (Prefix::Plus, _) => Ok(Typed { ty, ..value }),
            (Prefix::Complement, Ty::Real(_)) => Err(NEEDS_INTEGERS),
            (_, Ty::Real(precision)) => {
                let minus_one = self.builder.real(-1.0)?;
                self.on_reals(Operator::Times, precision, value.id, minus_one)
            }
            _ => {
                let negative = self.builder.with(IntegerOp::Multiply, value.id, -1)?;
                let exact = self.builder.with(
                    IntegerOp::Add,
                    negative,
                    -i8::from(prefix == Prefix::Complement),
                )?;
                self.wrapped(exact, ty)
            }
        }
    }

    /// A power, as a product. A constant's is exact, in a type that holds it.
    pub(super) fn power(&mut self, base: Typed, exponent: Typed) -> Made {
        let exponent = self.builder.node(exponent.id).constant().and_then(ToPrimitive::to_u32);
        let exponent = exponent.ok_or("an exponent must be a whole number, and not negative")?;
        if let Some(constant) = self.builder.node(base.id).constant() {
            if constant.bits().saturating_sub(1) * u64::from(exponent) > MAX_BITS {
                return Err("this number is too large");
            }
            let value = Pow::pow(constant, exponent);
            return self.plain_integer(value);
        }
        if !(1..=HIGHEST_POWER).contains(&exponent) {
            return Err("only a number can be raised to such a power; in code ^ is XOR");
        }
        (1..exponent).try_fold(base, |product, _| self.binary(Operator::Times, product, base))
    }
}
