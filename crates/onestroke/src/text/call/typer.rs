//! What is known while a tree is given its types, and the conversions between them.

use alloc::vec::Vec;

use crate::Error;
use crate::call::{Builder, Built, Id, IntegerOp, Precision, RealFunction, two_to};
use crate::map::Modulus;
use crate::presets::model::{Kept, Lang, NamedCall};
use crate::text::statement::Variable;
use crate::text::syntax::{Span, syntax};
use crate::text::types::{Scalar, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    Mathematics,
    /// The same, but a literal such as `1e6` is an integer, so that it can be a modulus.
    WholeLiterals,
    Of(Lang),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ty {
    /// An integer of mathematics.
    Unbounded,
    Integer(Type),
    Real(Precision),
    Boolean,
}

impl Ty {
    pub(super) const INT: Self = Self::Integer(Type::INT);
    pub(super) const LONG: Self = Self::Integer(Type::named(64, true));
    pub(super) const DOUBLE: Self = Self::Real(Precision::Double);
}

#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub(super) id: Id,
    pub(super) ty: Ty,
}

/// An operation's value, or why its language does not allow it.
pub(super) type Made = Result<Typed, &'static str>;

/// Puts an operation's fault at its place in the text.
pub(super) fn at<T>(span: &Span, made: Result<T, &'static str>) -> Result<T, Error> {
    made.map_err(|why| syntax(span.clone(), why))
}

/// The typing of one text: the user's, or the body of a named call within it.
pub(super) struct Typer<'b> {
    pub(super) builder: &'b mut Builder,
    pub(super) text: &'b str,
    pub(super) rules: Rules,
    /// The language of the generator's program.
    pub(super) home: Lang,
    pub(super) is_basic: bool,
    pub(super) modulus: &'b Modulus,
    pub(super) variable: &'b Variable,
    pub(super) calls: &'b [&'static NamedCall],
    /// `n`, or a named call's parameters.
    pub(super) constants: Vec<(&'static str, i64)>,
    /// The condition under which the part that is being typed is worked out at all.
    pub(super) guard: Option<Id>,
    pub(super) x: Draw,
}

/// The one draw that `x` stands for, however often a text has it.
#[derive(Clone, Copy, Default)]
pub(super) struct Draw {
    pub(super) kept: Option<Kept>,
    pub(super) guard: Option<Id>,
    /// Whether the text is a named call's body, which may also speak of the state `before` it.
    pub(super) is_in_body: bool,
    pub(super) before: Option<Id>,
    pub(super) after: Option<Id>,
}

impl Typer<'_> {
    /// The language whose habits apply, even in mathematics.
    pub(super) fn lang(&self) -> Lang {
        if let Rules::Of(lang) = self.rules { lang } else { self.home }
    }

    pub(super) fn is_mathematics(&self) -> bool {
        !matches!(self.rules, Rules::Of(_))
    }

    /// The type of a comparison.
    pub(super) fn truth_type(&self) -> Ty {
        if self.lang() == Lang::Java { Ty::Boolean } else { Ty::INT }
    }

    /// The type in which arithmetic on one operand is done.
    pub(super) fn promoted(&self, ty: Ty) -> Result<Ty, &'static str> {
        Ok(match ty {
            Ty::Boolean if self.lang() == Lang::Java => {
                return Err("true and false are no numbers");
            }
            Ty::Real(_) => ty,
            _ if self.is_mathematics() => Ty::Unbounded,
            Ty::Integer(ty) => Ty::Integer(ty.promoted()),
            Ty::Boolean | Ty::Unbounded => Ty::INT,
        })
    }

    /// Two operands in the one type that they are combined in.
    pub(super) fn balanced(&mut self, a: Typed, b: Typed) -> Result<(Ty, Id, Id), &'static str> {
        let ty = match (self.promoted(a.ty)?, self.promoted(b.ty)?) {
            (Ty::Real(first), Ty::Real(second)) => Ty::Real(first.max(second)),
            (real @ Ty::Real(_), _) | (_, real @ Ty::Real(_)) => real,
            (Ty::Integer(first), Ty::Integer(second)) => Ty::Integer(first.common(second)),
            _ => Ty::Unbounded,
        };
        Ok((ty, self.converted(a, ty)?, self.converted(b, ty)?))
    }

    /// A value in another type, as an assignment converts it.
    pub(super) fn converted(&mut self, value: Typed, to: Ty) -> Built {
        match (value.ty, to) {
            (_, Ty::Boolean) => self.builder.truth(value.id),
            (Ty::Real(from), Ty::Real(to)) if from <= to => Ok(value.id),
            (Ty::Real(_), Ty::Real(to)) => {
                self.builder.function(RealFunction::Identity, to, value.id)
            }
            (_, Ty::Real(to)) => self.builder.nearest_real(to, value.id),
            (Ty::Real(_), _) => {
                let whole = self.builder.truncate(value.id)?;
                self.fitted_fraction(whole, to)
            }
            _ => self.wrapped(value.id, to).map(|typed| typed.id),
        }
    }

    /// An exact integer as its type holds it.
    pub(super) fn wrapped(&mut self, exact: Id, ty: Ty) -> Made {
        let id = match ty {
            Ty::Integer(ty) => self.builder.wrap(exact, ty.bits, ty.signed)?,
            _ => exact,
        };
        Ok(Typed { id, ty })
    }

    /// The whole part of a float in an integer type. Java stops at the ends of `int` or `long`. In
    /// mathematics those two casts only drop the fraction.
    fn fitted_fraction(&mut self, mut whole: Id, to: Ty) -> Built {
        match (self.rules, to) {
            (Rules::Of(Lang::Java), Ty::Integer(ty)) => {
                let half = two_to(u64::from(ty.bits.max(32)) - 1);
                whole = self.builder.with(IntegerOp::Greatest, whole, -&half)?;
                whole = self.builder.with(IntegerOp::Least, whole, half - 1u8)?;
            }
            (_, Ty::Integer(ty)) if self.is_mathematics() && ty.signed && ty.bits >= 32 => {
                return Ok(whole);
            }
            _ => {}
        }
        self.wrapped(whole, to).map(|typed| typed.id)
    }

    /// A cast to the type of this name.
    pub(super) fn cast(&mut self, value: Typed, to: Scalar, name: &str) -> Made {
        let ty = match to {
            Scalar::Integer(_) if name == "char" && self.lang() == Lang::Java => {
                Ty::Integer(Type::named(16, false))
            }
            Scalar::Integer(ty) => Ty::Integer(ty),
            Scalar::Float => Ty::Real(Precision::Single),
            Scalar::Double => Ty::DOUBLE,
            Scalar::Boolean => Ty::Boolean,
        };
        let id = self.converted(value, ty)?;
        Ok(Typed { id, ty: if ty == Ty::Boolean { self.truth_type() } else { ty } })
    }
}
