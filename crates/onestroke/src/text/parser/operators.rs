//! The operators, by precedence, with the spellings that mean different things in different places.

use alloc::format;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::cursor::{Parsed, Parser, Term};
use super::fold::Op;
use crate::Error;
use crate::text::dialect::{Family, starts_operand};
use crate::text::lexer::{Kind, Token};
use crate::text::syntax::{Doubt, When, syntax};
use crate::text::tree::Node;
use crate::text::types::{self, Type, is_type};

const XOR: &str =
    "in code ^ is XOR, which is no polynomial; write a power with **, and a seed's state as seed:S";

impl Parser<'_> {
    pub(in crate::text) fn finish(mut self) -> Result<(Node, Vec<Doubt>), Error> {
        let assigned = self.assigned()?;
        let mut term = self.expression()?;
        match self.peek(0) {
            Kind::End => {}
            Kind::Close(_) => return Err(self.here("this bracket closes nothing")),
            _ => {
                return Err(
                    self.unexpected("this is out of place; brackets may make the meaning clear")
                );
            }
        }
        if let Some((variable, op)) = assigned {
            term = self.combine(variable, op, term, 0)?;
        }
        for token in &self.tokens {
            let message = match &token.kind {
                Kind::Number(literal) if Some(literal.suffix) == self.variable => {
                    format!(
                        "{0} may be the variable or a C suffix here; write *{0}",
                        literal.suffix
                    )
                }
                Kind::Number(literal) if literal.looks_octal && self.head.is_some() => {
                    "a leading 0 means octal in C; drop it, or write 0o for octal".into()
                }
                _ => continue,
            };
            return Err(syntax(token.span.clone(), message));
        }
        Ok((term.node, self.doubts))
    }

    /// The variable and the operation of an assignment such as `x *= 5`.
    fn assigned(&mut self) -> Result<Option<(Term, Op)>, Error> {
        let Some(head) = self.head.clone() else { return Ok(None) };
        let op = match head.operator {
            "*" => Op::Times,
            "+" => Op::Plus,
            "-" => Op::Minus,
            _ => return Ok(None),
        };
        Ok(Some((self.variable(head.target.trim_start_matches(['*', '$']), head.span)?, op)))
    }

    /// An operand that must not hold the variable.
    pub(super) fn constant(
        &mut self,
        parse: fn(&mut Self) -> Parsed,
        what: &str,
    ) -> Result<BigInt, Error> {
        let first = self.next;
        match parse(self)?.node.settle() {
            Node::Constant(value) => Ok(value),
            _ => Err(syntax(self.since(first), what)),
        }
    }

    pub(super) fn expression(&mut self) -> Parsed {
        let (first, depth) = (self.next, self.depth);
        let mut term = self.shift()?;
        while self.wraps() {
            term = self.wrap(term, first)?;
            self.descend()?;
        }
        self.depth = depth;
        Ok(term)
    }

    fn wraps(&self) -> bool {
        match (self.peek(0), self.peek(1)) {
            (Kind::And | Kind::AndWord | Kind::ShlWord | Kind::Percent | Kind::Mod, _)
            | (Kind::Open(_), Kind::Mod) => true,
            (Kind::ShiftRight(_) | Kind::Or, Kind::Number(literal)) => literal.value.bits() == 0,
            _ => false,
        }
    }

    /// One of the operators that `wraps` looks for, with its right side.
    #[inline(never)]
    fn wrap(&mut self, term: Term, first: usize) -> Parsed {
        let at = self.next;
        self.next += 1;
        match self.tokens[at].kind.clone() {
            Kind::And => self.shift().and_then(|mask| self.mask(term, mask, at)),
            Kind::AndWord => {
                self.check_one_term(first, at)?;
                self.cast().and_then(|mask| self.mask(term, mask, at))
            }
            Kind::ShlWord => {
                self.check_one_term(first, at)?;
                let count = self.constant(Self::cast, "a shift must be by a number")?;
                self.shift_left(term, count, first)
            }
            Kind::Percent => {
                self.check_one_term(first, at)?;
                self.cast().and_then(|modulus| self.reduce(term, modulus, true, [first, at]))
            }
            Kind::Mod => {
                let modulus = self.shift()?;
                if self.dialect.may_be_pascal && self.check_one_term(first, at).is_err() {
                    self.doubt(When::Always, at, "in Pascal mod takes only the last term; it was read as taking the whole sum");
                }
                self.reduce(term, modulus, false, [first, at])
            }
            Kind::Open(close) => {
                self.next += 1;
                let modulus = self.nested(Self::shift)?;
                self.close(close, at)?;
                self.reduce(term, modulus, false, [first, at])
            }
            // JavaScript's ways to say 32 bits. Elsewhere they do nothing.
            kind => {
                self.next += 1;
                let ty = Type::named(32, kind != Kind::ShiftRight(true));
                Ok(match self.dialect.family {
                    Family::JavaScript => {
                        Term { node: term.node.cast(ty, self.since(at)), ty: None }
                    }
                    _ => term,
                })
            }
        }
    }

    /// In a program, `%` after a sum takes its last term alone; a person means all of it.
    fn check_one_term(&self, first: usize, at: usize) -> Result<(), Error> {
        let mut depth = 0;
        for (i, token) in self.tokens[first..at].iter().enumerate() {
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Plus | Kind::Minus | Kind::ShiftLeft | Kind::And if depth == 0 && i > 0 => {
                    let span = self.tokens[at].span.clone();
                    let verb = if self.tokens[at].kind == Kind::Percent { "would" } else { "may" };
                    let operator = &self.text[span.clone()];
                    return Err(syntax(
                        span,
                        format!(
                            "{operator} {verb} take only the last term; put the sum in brackets"
                        ),
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn shift(&mut self) -> Parsed {
        let first = self.next;
        let term = self.sum()?;
        if !self.take(&Kind::ShiftLeft) {
            return Ok(term);
        }
        let count = self.constant(Self::sum, "a shift must be by a number")?;
        self.shift_left(term, count, first)
    }

    fn sum(&mut self) -> Parsed {
        let first = self.next;
        let mut term = self.product()?;
        loop {
            let op = match self.peek(0) {
                Kind::Plus => Op::Plus,
                Kind::Minus => Op::Minus,
                _ => return Ok(term),
            };
            self.check_increment(false)?;
            self.next += 1;
            let other = self.product()?;
            term = self.combine(term, op, other, first)?;
        }
    }

    fn product(&mut self) -> Parsed {
        let first = self.next;
        let mut term = self.cast()?;
        loop {
            let at = self.next;
            let factor = match (self.peek(0), self.peek(1)) {
                (Kind::Times | Kind::Divide, _) => {
                    self.next += 1;
                    self.cast()?
                }
                (Kind::Open(_), Kind::Mod) => return Ok(term),
                (Kind::Open(_) | Kind::Name(_), _) => self.power()?,
                (Kind::Number(_), _) => {
                    return Err(self.here("an operator is missing before this number"));
                }
                _ => return Ok(term),
            };
            term = match self.tokens[at].kind {
                Kind::Divide => self.divide(term, factor, [first, at])?,
                _ => self.combine(term, Op::Times, factor, first)?,
            };
        }
    }

    fn cast(&mut self) -> Parsed {
        let (first, depth) = (self.next, self.depth);
        let mut term = self.signed()?;
        while *self.peek(0) == Kind::As {
            term = self.rust_cast(term, first)?;
        }
        self.depth = depth;
        Ok(term)
    }

    #[inline(never)]
    fn rust_cast(&mut self, term: Term, first: usize) -> Parsed {
        let at = self.next;
        let is_i32 = term.ty.is_some()
            || at == first + 1
            || term.node.constant().is_none_or(|value| value.bits() < 32);
        if !is_i32 {
            return Err(syntax(
                self.since(first),
                "Rust works this out as an i32, which it overflows; give it a suffix",
            ));
        }
        self.next += 1;
        let name = if let Kind::Name(name) = *self.peek(0) { name } else { "" };
        let ty = types::named([name].into_iter())
            .ok_or_else(|| self.here("expected an integer type, such as u32"))?;
        self.next += 1;
        self.descend()?;
        Ok(Term { node: term.node.cast(ty, self.since(at)), ty: Some(ty) })
    }

    /// `++` and `--` change a variable in C, and are two signs in Python.
    fn check_increment(&mut self, is_prefix: bool) -> Result<(), Error> {
        let at = self.next;
        let is_name = |token: Option<&Token<'_>>| {
            matches!(token.map(|token| &token.kind), Some(Kind::Name(_)))
        };
        let is_beside_name =
            is_name(self.tokens.get(at + 2)) || !is_prefix && is_name(self.tokens.get(at - 1));
        let span =
            self.tokens[at].span.start..self.tokens.get(at + 1).map_or(0, |token| token.span.end);
        if !is_beside_name || !matches!(self.text.get(span.clone()), Some("++" | "--")) {
            return Ok(());
        }
        if self.dialect.truncates()
            || is_prefix && self.dialect.is_code && self.dialect.family != Family::Python
        {
            return Err(syntax(
                span,
                "this changes the variable in the middle of the step; write (x + 1) or (x - 1)",
            ));
        }
        if is_prefix || self.dialect.is_code {
            self.doubts.push(Doubt::new(
                When::Always,
                span,
                "in C this changes the variable; it was read as two signs",
            ));
            self.doubts.truncate(8);
        }
        Ok(())
    }

    fn signed(&mut self) -> Parsed {
        let first = self.next;
        if let Kind::Plus | Kind::Minus | Kind::Not = self.peek(0) {
            self.check_increment(true)?;
            self.next += 1;
            let term = self.nested(Self::signed)?;
            return match self.tokens[first].kind {
                Kind::Plus => Ok(term),
                ref kind => self.negate(term, u8::from(*kind == Kind::Not), first),
            };
        }
        if let Some(ty) = self.c_cast() {
            let span = self.since(first);
            return Ok(Term { node: self.nested(Self::signed)?.node.cast(ty, span), ty: Some(ty) });
        }
        // The variable may be read through a C pointer, as `*seed`.
        if self.head.as_ref().is_some_and(|head| head.target.starts_with('*'))
            && matches!(self.peek(1), Kind::Name(_))
        {
            self.take(&Kind::Times);
        }
        self.power()
    }

    /// Takes a cast such as `(unsigned long)`, if one comes next.
    fn c_cast(&mut self) -> Option<Type> {
        let (Kind::Open(')'), Kind::Name(_)) = (self.peek(0), self.peek(1)) else { return None };
        let words =
            (1..).map_while(|i| if let Kind::Name(w) = self.peek(i) { Some(*w) } else { None });
        let close = self.next + 1 + words.clone().take_while(|word| is_type(word)).count();
        let is_cast = self.tokens[close].kind == Kind::Close(')')
            && starts_operand(self.tokens.get(close + 1));
        let ty = is_cast.then(|| types::named(words)).flatten()?;
        self.next = close + 1;
        Some(ty)
    }

    fn power(&mut self) -> Parsed {
        let first = self.next;
        let base = self.method()?;
        match self.peek(0) {
            Kind::Superscript(_) | Kind::Power => self.exponent(base, first),
            _ => Ok(base),
        }
    }

    #[inline(never)]
    fn exponent(&mut self, base: Term, first: usize) -> Parsed {
        let at = self.next;
        self.next += 1;
        let exponent = match &self.tokens[at].kind {
            Kind::Superscript(exponent) => exponent.clone().into(),
            _ => {
                let message = "an exponent must be a number (^ is always a power, never XOR)";
                self.constant(|parser| parser.nested(Self::signed), message)?
            }
        };
        if &self.text[self.tokens[at].span.clone()] == "^" {
            self.check_caret(&base, &exponent, [first, at])?;
        }
        self.raise(base.node, exponent, first).map(Term::from)
    }

    /// Refuses a `^` that is surely XOR, and doubts one that may be.
    fn check_caret(
        &mut self,
        base: &Term,
        exponent: &BigInt,
        [first, at]: [usize; 2],
    ) -> Result<(), Error> {
        let dialect = self.dialect;
        let literals =
            self.tokens[at..self.next].iter().take(16).filter_map(|token| match &token.kind {
                Kind::Number(literal) => Some(literal),
                _ => None,
            });
        let (has_suffix, is_hex) = literals.fold((false, false), |(suffix, hex), literal| {
            (suffix || !literal.suffix.is_empty(), hex || !literal.is_decimal)
        });
        let follows_stars = first > 0 && &self.text[self.tokens[first - 1].span.clone()] == "**";
        let constant = base.node.constant();
        // A huge power of a number is 0, 1 or beyond the limit, so nobody writes one.
        let is_huge = exponent.bits() > 16 && self.next == at + 2;
        let is_round = constant.is_some_and(|base| *base == 2.into() || *base == 10.into());
        // A mask, or a typed literal, is no base. The `u` of `4u^3 + u` is a fault of its own.
        let is_mask = match &self.tokens[at - 1].kind {
            Kind::Number(literal) => {
                let is_named = |token: &Token| &self.text[token.span.clone()] == literal.suffix;
                let is_typed = !literal.suffix.is_empty() && !is_round;
                is_typed && !self.tokens.iter().take(256).any(is_named)
                    || !literal.is_decimal && literal.value.bits() > 16
            }
            _ => false,
        };
        let is_sure = has_suffix
            || is_mask
            || follows_stars
            || is_hex && exponent.bits() > 12
            || is_huge && constant.is_some();
        if is_sure || dialect.has_xor && !dialect.is_maths {
            return Err(syntax(self.since(first), XOR));
        }
        let may_be_code = dialect.is_code
            || self
                .tokens
                .iter()
                .take(256)
                .any(|token| matches!(token.kind, Kind::And | Kind::ShiftLeft));
        if is_hex
            || is_huge && exponent.bits() > 20
            || !dialect.is_maths
                && !is_round
                && (may_be_code || dialect.has_double_star)
                && dialect.family != Family::Fortran
        {
            self.doubt(
                When::Always,
                first,
                "^ was read as a power; in C, Java, Rust and Python it is XOR",
            );
        }
        Ok(())
    }
}
