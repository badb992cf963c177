//! The operands: numbers, the variable, and the few functions and methods that are polynomials.

use alloc::format;

use super::arithmetic::Op;
use super::folder::{Folded, Folder, Role, Term};
use super::node::Node;
use crate::text::dialect::Family;
use crate::text::names;
use crate::text::number::Literal;
use crate::text::syntax::{Doubt, Span, When, syntax};
use crate::text::tree::{Applied, Expr};
use crate::text::types::{self, Type, is_type};

/// The presets whose names no variable has ever had. Later ones must not take a name from a text
/// that uses it.
const RESERVED_NAMES: usize = 18;

impl<'a> Folder<'a, '_> {
    #[inline(never)]
    pub(super) fn method(&mut self, method: &Applied<'a>, span: &Span) -> Folded {
        let call = method.name_span.start..span.end;
        let term = self.fold(&method.arguments[0])?;
        let converted =
            method.name.strip_prefix("to").and_then(|name| types::named([name].into_iter()));
        let result = match (
            method.name.trim_start_matches("wrapping_"),
            &method.arguments[1..],
            converted,
        ) {
            (_, [], Some(ty)) => return Ok(term.cast(ty, call)),
            ("neg", [], _) => self.negate(term, 0, span)?,
            ("pow", [exponent], _) => {
                let exponent = self.constant(exponent, "an exponent must be a number")?;
                let node = self.raise(term.node, exponent, span)?;
                self.typed(node, term.ty, span)?
            }
            (operation @ ("mul" | "add" | "sub"), [other], _) => {
                let op = match operation {
                    "mul" => Op::Times,
                    "add" => Op::Plus,
                    _ => Op::Minus,
                };
                let other = self.fold(other)?;
                self.combine(term, op, other, span)?
            }
            _ => return Err(syntax(call, "this method takes another number of arguments")),
        };
        if result.ty.is_none() && method.name != "pow" {
            let message = "this wraps at a width that the text does not name, before it is reduced; name its type";
            self.doubt(When::Refused, &call, message);
        }
        Ok(result)
    }

    #[inline(never)]
    pub(super) fn function(&mut self, function: &Applied<'a>, span: &Span) -> Folded {
        let Applied { name, name_span, arguments } = function;
        let lower = name.to_ascii_lowercase();
        // `UINT32_C(5)` is a macro, and `int(…)` is Python's, which has no width.
        let type_name = name.strip_suffix("_C").unwrap_or(name);
        let ty =
            types::named(type_name.split(' ')).filter(|_| is_type(type_name) && *name != "int");
        let (a, b) = match (&lower[..], &arguments[..], ty) {
            (_, [operand], Some(ty)) => return Ok(self.fold(operand)?.cast(ty, name_span.clone())),
            ("pow", [base, exponent, modulus], _) => {
                return self.pow([base, exponent, modulus], span);
            }
            ("mod", [a, b], _) => (self.fold(a)?, self.modulus(b)?),
            ("iand" | "bitand" | "math.imul", [a, b], _) => (self.fold(a)?, self.fold(b)?),
            ("mod" | "iand" | "bitand" | "math.imul", ..) => {
                return Err(syntax(span.clone(), "this takes two arguments, with a comma between"));
            }
            _ => {
                let message = "a function call is no polynomial; to multiply, write *";
                return Err(syntax(name_span.clone(), message));
            }
        };
        match &lower[..] {
            "mod" => self.reduce(a, b, true, span, span),
            "math.imul" => {
                let product = self.combine(a, Op::Times, b, span)?.node;
                Ok(match product.constant() {
                    Some(value) => Node::Constant(Type::INT.wrap(value)).into(),
                    None => self.typed(product, Some(Type::INT), span)?.node.into(),
                })
            }
            _ => self.mask(a, b, span),
        }
    }

    /// Python's `pow` with a modulus.
    fn pow(&mut self, [base, exponent, modulus]: [&Expr<'a>; 3], span: &Span) -> Folded {
        let base = self.fold(base)?.node;
        let exponent = self.constant(exponent, "an exponent must be a number")?;
        let power = self.raise(base, exponent, span)?;
        let size = self.modulus(modulus)?;
        self.reduce(power.into(), size, false, span, &modulus.span)
    }

    #[inline(never)]
    pub(super) fn number(&mut self, literal: &Literal<'_>, span: &Span) -> Term {
        let family = self.source.dialect.family;
        let ty = match family {
            Family::C => Type::of_c_literal(literal),
            Family::Rust => types::named([literal.suffix].into_iter()),
            _ => None,
        };
        let declared = self.source.dialect.declared;
        if ty == Some(Type { bits: 32, signed: false, is_named: false })
            && declared.is_some_and(|ty| ty.signed)
        {
            self.doubt(
                When::Above(32),
                span,
                "in Java this is a negative int; it was read as in C, as positive",
            );
        }
        // Only C has unsigned types without suffixes to match, and there a bare literal's is certain.
        let ty = ty.map(|ty| Type {
            is_named: ty.is_named || declared.is_some_and(|ty| !ty.signed),
            ..ty
        });
        let value = match literal.before_kind.clone() {
            Some(value) if family == Family::Fortran => value,
            Some(_) => {
                self.doubt(
                    When::Always,
                    span,
                    "in Fortran the end of this names a type; it was read as more digits",
                );
                literal.value.clone()
            }
            None => literal.value.clone(),
        };
        Term { node: Node::Constant(value.into()), ty }
    }

    pub(super) fn variable(&mut self, name: &'a str, span: Span) -> Folded {
        let is_new = self.variable.is_none();
        let preset = names::preset(name);
        let message = match *self.variable.get_or_insert(name) {
            _ if self.role == Role::Definition => {
                "this name has no value yet; a step is one statement, after any definitions of its constants".into()
            }
            _ if self.role == Role::Integer => "expected an integer, such as 12, 0xff or 2^64-1".into(),
            _ if preset
                .is_some_and(|preset| crate::Preset::all()[..RESERVED_NAMES].contains(preset)) =>
            {
                "a preset's name must stand alone".into()
            }
            _ if lost_its_power(name) => "is this a power? Write it with ^, or rename it".into(),
            first if first != name => {
                format!(
                    "a polynomial has one variable, and here it is {first:.40}; give numbers for the rest"
                )
            }
            _ => {
                if preset.is_some() && is_new {
                    self.doubts.push(Doubt::new(
                        When::Always,
                        span,
                        "this was read as the variable; a preset's name must stand alone",
                    ));
                }
                // Rust's operands share one type, so with no cast the variable's is the declared one.
                let is_converted =
                    self.source.dialect.family == Family::Rust && self.source.dialect.has_as;
                return Ok(Term {
                    node: Node::Variable,
                    ty: self.source.dialect.declared.filter(|_| !is_converted),
                });
            }
        };
        Err(syntax(span, message))
    }
}

/// `x3`, as a paste that dropped its superscripts leaves it. `x0` and `x1` are likely names.
fn lost_its_power(name: &str) -> bool {
    name.strip_prefix(['x', 'X']).and_then(|n| n.parse::<u64>().ok()).is_some_and(|n| n >= 2)
}
