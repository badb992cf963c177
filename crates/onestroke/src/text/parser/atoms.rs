//! The operands: numbers, the variable, and the few functions and methods that are polynomials.

use alloc::format;

use super::cursor::{Parsed, Parser, Term};
use super::fold::Op;
use crate::text::dialect::Family;
use crate::text::lexer::Kind;
use crate::text::names;
use crate::text::number::Literal;
use crate::text::syntax::{Doubt, Span, When, syntax};
use crate::text::tree::Node;
use crate::text::types::{self, Type, is_type};

/// The presets whose names no variable has ever had. Later ones must not take a name from a text
/// that uses it.
const RESERVED_NAMES: usize = 18;

impl<'a> Parser<'a> {
    pub(super) fn method(&mut self) -> Parsed {
        let (first, depth) = (self.next, self.depth);
        let mut term = self.atom()?;
        while let Kind::Method(name) = *self.peek(0) {
            term = self.apply(name, term, first)?;
        }
        self.depth = depth;
        Ok(term)
    }

    #[inline(never)]
    fn apply(&mut self, name: &str, term: Term, first: usize) -> Parsed {
        let at = self.next;
        self.next += 2;
        self.descend()?;
        if let Some(ty) = name.strip_prefix("to").and_then(|name| types::named([name].into_iter()))
        {
            self.close(')', at + 1)?;
            return Ok(Term { node: term.node.cast(ty, self.since(at)), ty: Some(ty) });
        }
        let result = match name.trim_start_matches("wrapping_") {
            "neg" => self.close(')', at + 1).and_then(|()| self.negate(term, 0, first))?,
            "pow" => {
                let exponent = self.constant(Self::expression, "an exponent must be a number")?;
                self.close(')', at + 1)?;
                let node = self.raise(term.node, exponent, first)?;
                self.typed(node, term.ty, first)?
            }
            operation => {
                let other = self.expression()?;
                self.close(')', at + 1)?;
                let op = [("mul", Op::Times), ("add", Op::Plus)]
                    .into_iter()
                    .find(|(name, _)| *name == operation);
                self.combine(term, op.map_or(Op::Minus, |(_, op)| op), other, first)?
            }
        };
        if result.ty.is_none() && name != "pow" {
            self.doubt(When::Refused, at, "this wraps at a width that the text does not name, before it is reduced; name its type");
        }
        Ok(result)
    }

    fn atom(&mut self) -> Parsed {
        let first = self.next;
        match self.peek(0) {
            Kind::Number(literal) => Ok(self.number(literal.clone())),
            &Kind::Name(name) => self.name(name),
            Kind::Mod if *self.peek(1) == Kind::Open(')') => self.function("mod"),
            &Kind::Open(close) => {
                self.next += 1;
                let inner = self.nested(Self::expression)?;
                self.close(close, first)?;
                Ok(inner)
            }
            Kind::End if first == 0 => Err(self.here("this is empty")),
            Kind::End => Err(self.here("the text ends too soon")),
            _ if self.head.is_some() => Err(self.unexpected("expected a number or the variable")),
            _ => Err(self.unexpected("expected a number")),
        }
    }

    #[inline(never)]
    fn number(&mut self, literal: Literal<'_>) -> Term {
        let (first, family) = (self.next, self.dialect.family);
        self.next += 1;
        if family == Family::BigInt && self.touches(first) {
            self.take(&Kind::Name("n"));
        }
        let ty = match family {
            Family::C => Type::of_c_literal(&literal),
            Family::Rust => types::named([literal.suffix].into_iter()),
            _ => None,
        };
        let declared = self.dialect.declared;
        if ty == Some(Type { bits: 32, signed: false, is_named: false })
            && declared.is_some_and(|ty| ty.signed)
        {
            self.doubt(
                When::Above(32),
                first,
                "in Java this is a negative int; it was read as in C, as positive",
            );
        }
        // Only C has unsigned types without suffixes to match, and there a bare literal's is certain.
        let ty = ty.map(|ty| Type {
            is_named: ty.is_named || declared.is_some_and(|ty| !ty.signed),
            ..ty
        });
        let value = match literal.before_kind {
            Some(value) if family == Family::Fortran => value,
            Some(_) => {
                self.doubt(
                    When::Always,
                    first,
                    "in Fortran the end of this names a type; it was read as more digits",
                );
                literal.value
            }
            None => literal.value,
        };
        Term { node: Node::Constant(value.into()), ty }
    }

    #[inline(never)]
    fn name(&mut self, name: &'a str) -> Parsed {
        let first = self.next;
        let is_called = self.touches(first) && *self.peek(1) == Kind::Open(')');
        // `X(N)` is an element, if the left side is one of the same array.
        let is_array = self.head.as_ref().is_some_and(|head| {
            head.target.strip_prefix(name).is_some_and(|rest| rest.starts_with('('))
        });
        let index = match (self.peek(2), self.peek(3), self.peek(4), self.peek(5)) {
            (&Kind::Name(index), Kind::Close(')'), ..) => Some((index, 4)),
            (&Kind::Name(index), Kind::Plus | Kind::Minus, Kind::Number(_), Kind::Close(')')) => {
                Some((index, 6))
            }
            _ => None,
        };
        match index {
            Some((index, tokens))
                if is_called
                    && is_array
                    && index != name
                    && self.is_next_element(name, index, tokens) =>
            {
                self.next += tokens
            }
            _ if is_called && is_function_like(name) => return self.function(name),
            _ => self.next += 1,
        }
        self.variable(&self.text[self.since(first)], self.since(first))
    }

    /// Whether the left side has the same index, and is not the very element that comes next, as it
    /// is in `f(x) = f(x) + 1`.
    fn is_next_element(&self, name: &str, index: &str, tokens: usize) -> bool {
        let element = &self.text
            [self.tokens[self.next].span.start..self.tokens[self.next + tokens - 1].span.end];
        self.head.as_ref().is_some_and(|head| {
            head.target != element && head.target[name.len() + 1..].trim_start().starts_with(index)
        })
    }

    fn function(&mut self, name: &str) -> Parsed {
        let (first, lower) = (self.next, name.to_ascii_lowercase());
        let is_macro = name.strip_suffix("_C").is_some_and(is_type);
        let takes_two = ["mod", "iand", "bitand", "math.imul"].contains(&&lower[..]);
        if !(takes_two || is_macro || is_type(name) && name != "int") {
            return Err(self.here("a function call is no polynomial; to multiply, write *"));
        }
        self.next += 2;
        let a = self.nested(Self::expression)?;
        if !takes_two {
            self.close(')', first + 1)?;
            let ty = types::named(name.trim_end_matches("_C").split(' '))
                .expect("it was seen to be a type");
            return Ok(Term {
                node: a.node.cast(ty, self.tokens[first].span.clone()),
                ty: Some(ty),
            });
        }
        if !self.take(&Kind::Comma) {
            return Err(self.here("expected a comma and a second argument"));
        }
        let b = self.nested(Self::expression)?;
        self.close(')', first + 1)?;
        match &lower[..] {
            "mod" => self.reduce(a, b, true, [first, first]),
            "math.imul" => {
                let product = self.combine(a, Op::Times, b, first)?.node;
                Ok(match product.constant() {
                    Some(value) => Node::Constant(Type::INT.wrap(value)).into(),
                    None => self.typed(product, Some(Type::INT), first)?.node.into(),
                })
            }
            _ => self.mask(a, b, first),
        }
    }

    pub(super) fn variable(&mut self, name: &'a str, span: Span) -> Parsed {
        let is_new = self.variable.is_none();
        let preset = names::preset(name);
        let message = match *self.variable.get_or_insert(name) {
            _ if self.head.is_none() => "expected an integer, such as 12, 0xff or 2^64-1".into(),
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
                let is_converted = self.dialect.family == Family::Rust && self.dialect.has_as;
                return Ok(Term {
                    node: Node::Variable,
                    ty: self.dialect.declared.filter(|_| !is_converted),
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

/// `rand(…)` is a call, while `x(…)` and `x_n(…)` are products.
fn is_function_like(name: &str) -> bool {
    name.chars().nth(1).is_some_and(|second| second != '_') || is_type(name)
}
