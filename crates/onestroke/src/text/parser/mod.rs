//! Tokens as an expression, by recursive descent. From the loosest binding to the tightest:
//!
//! ```text
//! expression = shift { "&" shift | "%" signed | "mod" shift | "(" "mod" shift ")" }
//! shift      = sum [ "<<" sum ]
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed | power }
//! signed     = ("+" | "-" | "~" | "(" type ")") signed | power
//! power      = atom [ superscript | "^" signed ]
//! atom       = number | name | "(" expression ")"
//! ```

mod fold;

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::{BigInt, Sign};

use super::expand::Budget;
use super::lexer::{Kind, Token, tokens};
use super::statement::integer_type;
use super::tree::{Node, Wrap};
use super::{Span, syntax};
use crate::text::limits::{MAX_NESTING, TEXT_WORK};
use crate::{Error, Preset};

pub(super) struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
    budget: Budget,
    allows_variable: bool,
    /// Whether the variable is read through a C pointer, as `*seed`.
    allows_pointer: bool,
    variable: Option<&'a str>,
}

type Parsed = Result<Node, Error>;

impl<'a> Parser<'a> {
    pub(super) fn for_polynomial(text: &'a str, part: Span, pointer: bool) -> Result<Self, Error> {
        Ok(Self {
            tokens: tokens(text, part)?,
            next: 0,
            depth: 0,
            budget: Budget(TEXT_WORK),
            allows_variable: true,
            allows_pointer: pointer,
            variable: None,
        })
    }

    pub(super) fn for_integer(text: &'a str) -> Result<Self, Error> {
        Ok(Self { allows_variable: false, ..Self::for_polynomial(text, 0..text.len(), false)? })
    }

    pub(super) fn finish(mut self) -> Parsed {
        let node = self.expression()?;
        match self.peek(0) {
            Kind::End => {}
            Kind::Close(_) => return Err(self.here("this bracket closes nothing")),
            _ => return Err(self.here("this is out of place; brackets may make the meaning clear")),
        }
        for token in &self.tokens {
            let message = match token.kind {
                Kind::Number { suffix, .. } if Some(suffix) == self.variable => {
                    format!("{suffix} may be the variable or a C suffix here; write *{suffix}")
                }
                Kind::Number { looks_octal: true, .. } if self.allows_variable => {
                    "a leading 0 means octal in C; drop it, or write 0o for octal".into()
                }
                _ => continue,
            };
            return Err(syntax(token.span.clone(), message));
        }
        Ok(node)
    }

    pub(super) fn name_variable(&mut self, name: &'a str, span: Span) -> Result<(), Error> {
        let message = match *self.variable.get_or_insert(name) {
            _ if !self.allows_variable => "expected an integer, such as 12, 0xff or 2^64-1".into(),
            _ if Preset::find(name).is_some() => "a preset's name must stand alone".into(),
            _ if lost_its_power(name) => "is this a power? Write it with ^, or rename it".into(),
            first if first != name => {
                format!(
                    "a polynomial has one variable, and here it is {first:.40}; give numbers for the rest"
                )
            }
            _ => return Ok(()),
        };
        Err(syntax(span, message))
    }

    fn peek(&self, ahead: usize) -> &Kind<'a> {
        self.tokens.get(self.next + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    fn take(&mut self, kind: &Kind<'_>) -> bool {
        let found = self.peek(0) == kind;
        self.next += usize::from(found);
        found
    }

    fn here(&self, message: &str) -> Error {
        syntax(self.tokens[self.next].span.clone(), message)
    }

    /// The text from token `first` to the last one taken.
    fn since(&self, first: usize) -> Span {
        self.tokens[first].span.start..self.tokens[self.next - 1].span.end
    }

    fn descend(&mut self) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.here(&format!("the nesting is too deep: the limit is {MAX_NESTING}")));
        }
        Ok(())
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        self.descend()?;
        let node = parse(self);
        self.depth -= 1;
        node
    }

    /// An operand that must not hold the variable.
    fn constant(&mut self, parse: fn(&mut Self) -> Parsed, what: &str) -> Result<BigInt, Error> {
        let first = self.next;
        match parse(self)?.settle() {
            Node::Constant(value) => Ok(value),
            _ => Err(syntax(self.since(first), what)),
        }
    }

    fn expression(&mut self) -> Parsed {
        const MODULUS: &str = "a modulus must be a number";
        let (start, depth) = (self.next, self.depth);
        let mut node = self.shift()?;
        loop {
            let first = self.next;
            let modulus = if self.take(&Kind::And) {
                let (mask, masked) = match (self.shift()?.settle(), node) {
                    (Node::Constant(mask), other) | (other, Node::Constant(mask)) => (mask, other),
                    _ => return Err(syntax(self.since(first), "a mask must be a number")),
                };
                node = masked;
                mask + 1
            } else if self.take(&Kind::Percent) {
                self.check_remainder(start, first)?;
                self.constant(Self::signed, MODULUS)?
            } else if self.take(&Kind::Mod) {
                self.constant(Self::shift, MODULUS)?
            } else if let (&Kind::Open(close), Kind::Mod) = (self.peek(0), self.peek(1)) {
                self.next += 2;
                let modulus = self.constant(|parser| parser.nested(Self::shift), MODULUS)?;
                self.close(close, first)?;
                modulus
            } else {
                self.depth = depth;
                return Ok(node);
            };
            let span = self.since(first);
            if modulus.sign() != Sign::Plus || modulus.magnitude().count_ones() != 1 {
                let message = "the modulus must be a power of two, and a mask one less than that";
                return Err(syntax(span, message));
            }
            self.descend()?;
            let bits = modulus.bits() as u32 - 1;
            node = Node::Wrapped(node.into(), Wrap { bits, signed: false, span });
        }
    }

    /// In a program, `%` after a sum takes its last term alone; a person means all of it.
    fn check_remainder(&self, start: usize, percent: usize) -> Result<(), Error> {
        let mut depth = 0;
        for (i, token) in self.tokens[start..percent].iter().enumerate() {
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Plus | Kind::Minus | Kind::ShiftLeft if depth == 0 && i > 0 => {
                    let message = "% would take only the last term; put the sum in brackets";
                    return Err(syntax(self.tokens[percent].span.clone(), message));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn shift(&mut self) -> Parsed {
        let first = self.next;
        let node = self.sum()?;
        if !self.take(&Kind::ShiftLeft) {
            return Ok(node);
        }
        let count = self.constant(Self::sum, "a shift must be by a number")?;
        let factor = self.raise(Node::Constant(2.into()), count, first)?;
        self.multiply(vec![node, factor], first)
    }

    fn sum(&mut self) -> Parsed {
        let first = self.next;
        let mut node = self.product()?;
        if !matches!(self.peek(0), Kind::Plus | Kind::Minus) {
            return Ok(node);
        }
        let (mut terms, mut constant) = (Vec::new(), BigInt::ZERO);
        loop {
            match node.settle() {
                Node::Constant(value) => constant += value,
                term => terms.push(term),
            }
            node = if self.take(&Kind::Plus) {
                self.product()?
            } else if self.take(&Kind::Minus) {
                self.product()?.negated()
            } else {
                break;
            };
        }
        let constant = Node::Constant(self.bounded(constant, first)?);
        if terms.is_empty() {
            return Ok(constant);
        }
        terms.push(constant);
        Ok(Node::Sum(terms))
    }

    fn product(&mut self) -> Parsed {
        let first = self.next;
        let mut factors = vec![self.signed()?];
        loop {
            let at = self.next;
            let factor = match (self.peek(0), self.peek(1)) {
                (Kind::Times, _) => {
                    self.next += 1;
                    self.signed()?
                }
                (Kind::Divide, _) => {
                    self.next += 1;
                    let dividend = self.multiply(core::mem::take(&mut factors), first)?;
                    let divisor = self.signed()?;
                    self.divide(dividend, divisor, at)?
                }
                (Kind::Open(_), Kind::Mod) => break,
                (Kind::Open(_) | Kind::Name(_), _) => self.power()?,
                (Kind::Number { .. }, _) => {
                    return Err(self.here("an operator is missing before this number"));
                }
                _ => break,
            };
            factors.push(factor);
        }
        self.multiply(factors, first)
    }

    fn signed(&mut self) -> Parsed {
        let first = self.next;
        if self.take(&Kind::Plus) {
            self.nested(Self::signed)
        } else if self.take(&Kind::Minus) {
            Ok(self.nested(Self::signed)?.negated())
        } else if self.take(&Kind::Not) {
            Ok(match self.nested(Self::signed)?.negated() {
                Node::Constant(value) => Node::Constant(value - 1),
                node => Node::Sum(vec![node, Node::Constant((-1).into())]),
            })
        } else if let Some(wrap) = self.cast(first) {
            Ok(Node::Wrapped(self.nested(Self::signed)?.into(), wrap))
        } else {
            if self.allows_pointer && matches!(self.peek(1), Kind::Name(_)) {
                self.take(&Kind::Times);
            }
            self.power()
        }
    }

    /// Takes a cast such as `(unsigned long)`, if one comes next.
    fn cast(&mut self, first: usize) -> Option<Wrap> {
        let (Kind::Open(')'), Kind::Name(_)) = (self.peek(0), self.peek(1)) else { return None };
        let words =
            (1..).map_while(|i| if let Kind::Name(w) = self.peek(i) { Some(*w) } else { None });
        let close = first + 1 + words.clone().count();
        let is_type = |word| integer_type([word].into_iter(), 0..0).is_some();
        if self.tokens[close].kind != Kind::Close(')') || !words.clone().all(is_type) {
            return None;
        }
        let wrap = integer_type(words, self.tokens[first].span.start..self.tokens[close].span.end);
        self.next = close + 1;
        wrap
    }

    fn power(&mut self) -> Parsed {
        let first = self.next;
        let base = self.atom()?;
        let exponent = if let Kind::Superscript(exponent) = self.peek(0) {
            let exponent = exponent.clone().into();
            self.next += 1;
            exponent
        } else if self.take(&Kind::Power) {
            let message = "an exponent must be a number (^ is always a power, never XOR)";
            self.constant(|parser| parser.nested(Self::signed), message)?
        } else {
            return Ok(base);
        };
        self.raise(base, exponent, first)
    }

    fn atom(&mut self) -> Parsed {
        let first = self.next;
        let node = match *self.peek(0) {
            Kind::Number { ref value, .. } => Node::Constant(value.clone().into()),
            Kind::Name(name) => {
                let touches = self.tokens[first].span.end == self.tokens[first + 1].span.start;
                if touches && *self.peek(1) == Kind::Open(')') && is_function_like(name) {
                    return Err(self.here("a function call is no polynomial; to multiply, write *"));
                }
                self.name_variable(name, self.tokens[first].span.clone())?;
                Node::Variable
            }
            Kind::Open(close) => {
                self.next += 1;
                let inner = self.nested(Self::expression)?;
                self.close(close, first)?;
                return Ok(inner);
            }
            Kind::End if first == 0 => return Err(self.here("this is empty")),
            Kind::End => return Err(self.here("the text ends too soon")),
            _ if self.allows_variable => return Err(self.here("expected a number or the variable")),
            _ => return Err(self.here("expected a number")),
        };
        self.next += 1;
        Ok(node)
    }

    fn close(&mut self, bracket: char, open: usize) -> Result<(), Error> {
        match self.peek(0) {
            Kind::End => {
                Err(syntax(self.tokens[open].span.clone(), "this bracket is never closed"))
            }
            kind if *kind != Kind::Close(bracket) => {
                Err(self.here(&format!("expected {bracket:?}")))
            }
            _ => {
                self.next += 1;
                Ok(())
            }
        }
    }
}

/// `x3`, as a paste that dropped its superscripts leaves it. `x0` and `x1` are likely names.
fn lost_its_power(name: &str) -> bool {
    name.strip_prefix(['x', 'X']).and_then(|n| n.parse::<u64>().ok()).is_some_and(|n| n >= 2)
}

/// `rand(…)` is a call, while `x(…)` and `x_n(…)` are products.
fn is_function_like(name: &str) -> bool {
    name.chars().nth(1).is_some_and(|second| second != '_')
}
