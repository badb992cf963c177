//! Operations on terms. Constants are worked out at once: exactly, or in their type where the text
//! gives them one, and within the limits on size and work.

use alloc::vec::Vec;
use alloc::{format, vec};

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::cursor::{Parsed, Parser, Term};
use crate::Error;
use crate::text::dialect::Family;
use crate::text::expand::Budget;
use crate::text::limits::MAX_NUMBER_BITS;
use crate::text::number::too_large;
use crate::text::syntax::{When, syntax};
use crate::text::tree::{Cause, Node};
use crate::text::types::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    Plus,
    Minus,
    Times,
}

impl Parser<'_> {
    fn bounded(&self, value: BigInt, first: usize) -> Result<BigInt, Error> {
        if value.bits() > MAX_NUMBER_BITS { Err(too_large(self.since(first))) } else { Ok(value) }
    }

    fn spend(&mut self, a: &BigInt, b: &BigInt, first: usize) -> Result<(), Error> {
        let span = self.since(first);
        self.budget.spend(a.bits(), b.bits()).ok_or_else(|| Budget::exceeded(span))
    }

    /// The type in which two operands are combined.
    fn common(&self, a: &Term, b: &Term) -> Option<Type> {
        match self.dialect.family {
            Family::Rust | Family::Python => a.ty.or(b.ty),
            Family::C => Some(a.ty?.common(b.ty?)),
            _ => None,
        }
    }

    /// A constant as it is in a type. Where that overflows and the languages part ways, or C leaves
    /// it undefined, it stays exact.
    fn fit(&mut self, value: BigInt, ty: Option<Type>, first: usize) -> BigInt {
        let Some((ty, wrapped)) =
            ty.map(|ty| (ty, ty.wrap(&value))).filter(|(_, wrapped)| *wrapped != value)
        else {
            return value;
        };
        if ty.is_named && (!ty.signed || self.dialect.family == Family::Rust) {
            return wrapped;
        }
        let message = format!("in code this overflows {} bits; it was worked out exactly", ty.bits);
        self.doubt(When::Above(ty.bits), first, message);
        value
    }

    /// The result of an operation in a type.
    pub(super) fn typed(&mut self, node: Node, ty: Option<Type>, first: usize) -> Parsed {
        let node = match (node, ty) {
            (Node::Constant(value), _) => {
                Node::Constant(self.bounded(value, first).map(|value| self.fit(value, ty, first))?)
            }
            (node, Some(ty)) => {
                node.wrapped(ty.modulus(), Cause::Overflow { signed: ty.signed }, self.since(first))
            }
            (node, None) => node,
        };
        Ok(Term { node, ty })
    }

    pub(super) fn combine(&mut self, a: Term, op: Op, b: Term, first: usize) -> Parsed {
        let ty = self.common(&a, &b);
        let (a, b) = (a.node.settle(), b.node.settle());
        if let (Node::Constant(a), Node::Constant(b)) = (&a, &b) {
            self.spend(if op == Op::Times { a } else { &BigInt::ZERO }, b, first)?;
            let value = match op {
                Op::Plus => a + b,
                Op::Minus => a - b,
                Op::Times => a * b,
            };
            return self.typed(Node::Constant(value), ty, first);
        }
        // A run of operations in one type is one list, which overflows once.
        let a = match a {
            Node::Wrapped(inner, wrap)
                if ty.is_some_and(|ty| wrap.modulus == ty.modulus())
                    && matches!(wrap.cause, Cause::Overflow { .. }) =>
            {
                *inner
            }
            a => a,
        };
        let b = if op == Op::Minus { negated(b) } else { b };
        let list = |mut parts: Vec<Node>, b| {
            parts.push(b);
            parts
        };
        let node = match (a, op) {
            (Node::Product(parts), Op::Times) => Node::Product(list(parts, b)),
            (a, Op::Times) => Node::Product(vec![a, b]),
            (Node::Sum(parts), _) => Node::Sum(list(parts, b)),
            (a, _) => Node::Sum(vec![a, b]),
        };
        self.typed(node, ty, first)
    }

    /// −term, or with `less` = 1 its complement.
    pub(super) fn negate(&mut self, term: Term, less: u8, first: usize) -> Parsed {
        let ty =
            if self.dialect.family == Family::C { term.ty.map(Type::promoted) } else { term.ty };
        let node = match negated(term.node.settle()) {
            Node::Constant(value) => Node::Constant(value - less),
            node if less == 0 => node,
            node => Node::Sum(vec![node, Node::Constant((-1).into())]),
        };
        self.typed(node, ty, first)
    }

    /// From this token on, it is no help that two readings agree in their low bits.
    fn need_all_bits(&mut self, first: usize) {
        let start = self.tokens[first].span.start;
        for doubt in self.doubts.iter_mut().filter(|doubt| doubt.note.span.start >= start) {
            if let When::Above(_) = doubt.when {
                doubt.when = When::Always;
            }
        }
    }

    /// Two constants as the operands of a division, in which low bits depend on high ones.
    fn operands(&mut self, a: &Term, b: &Term, first: usize) -> Result<Option<[BigInt; 2]>, Error> {
        let (Some(x), Some(y)) = (a.node.constant(), b.node.constant()) else { return Ok(None) };
        self.spend(x, y, first)?;
        let ty = self.common(a, b);
        let operands = [x, y].map(|value| self.fit(value.clone(), ty, first));
        self.need_all_bits(first);
        Ok(Some(operands).filter(|[_, y]| y.bits() > 0))
    }

    pub(super) fn divide(&mut self, a: Term, b: Term, [first, at]: [usize; 2]) -> Parsed {
        match self.operands(&a, &b, first)? {
            Some([x, y]) if x.is_multiple_of(&y) => {
                self.typed(Node::Constant(x / y), self.common(&a, &b), first)
            }
            _ => Err(syntax(
                self.since(at),
                "division works only on numbers, and must give an integer",
            )),
        }
    }

    /// `term % modulus`, or the least residue. The operator is token `at`.
    pub(super) fn reduce(
        &mut self,
        term: Term,
        modulus: Term,
        is_remainder: bool,
        [first, at]: [usize; 2],
    ) -> Parsed {
        let (span, ty) = (self.since(at), self.common(&term, &modulus));
        let modulus_ty = ty.filter(|_| is_remainder);
        let size = match modulus.node.constant() {
            None => return Err(syntax(span, "a modulus must be a number")),
            Some(size) if size.sign() != Sign::Plus => {
                return Err(syntax(span, "the modulus must be positive"));
            }
            Some(size) => size.magnitude().clone(),
        };
        self.need_all_bits(at);
        let truncates = is_remainder && self.dialect.truncates();
        let node = match self.operands(&term, &modulus, first)? {
            Some([x, y]) if truncates => Node::Constant(x % y),
            Some([x, y]) => {
                if is_remainder && x.sign() == Sign::Minus && self.dialect.family != Family::Python
                {
                    self.doubt(When::Always, first, "in C, Java and Fortran this is negative; it was read as in Python, as the least residue");
                }
                Node::Constant(x.mod_floor(&y))
            }
            // A signed operand is first converted, if the modulus is unsigned.
            None if modulus_ty.is_some()
                && term.ty.map(|ty| ty.signed) != ty.map(|ty| ty.signed) =>
            {
                self.typed(term.node, ty, first)?.node
            }
            None => term.node,
        };
        let may_keep_sign =
            is_remainder && self.dialect.is_code && self.dialect.family != Family::Python;
        let cause = if may_keep_sign { Cause::Remainder } else { Cause::Residue };
        Ok(Term { node: node.wrapped(size, cause, span), ty })
    }

    pub(super) fn mask(&mut self, a: Term, b: Term, at: usize) -> Parsed {
        let (span, ty) = (self.since(at), self.common(&a, &b));
        let (mask, masked) = match (b.node.settle(), a.node) {
            (Node::Constant(mask), other) => (mask, other),
            (other, node) => match node.settle() {
                Node::Constant(mask) => (mask, other),
                _ => return Err(syntax(span, "a mask must be a number")),
            },
        };
        let size: BigInt = &mask + 1;
        if size.sign() != Sign::Plus || size.magnitude().count_ones() != 1 {
            return Err(syntax(span, "a mask must be one less than a power of two"));
        }
        if self.dialect.family == Family::JavaScript && mask.bits() > 32 {
            self.doubt(
                When::Always,
                at,
                "JavaScript's & keeps only 32 bits; the whole mask was taken",
            );
        }
        let node = masked.constant().map(|value| Node::Constant(value & mask)).unwrap_or(masked);
        Ok(Term { node: node.wrapped(size.into_parts().1, Cause::Residue, span), ty })
    }

    pub(super) fn shift_left(&mut self, term: Term, count: BigInt, first: usize) -> Parsed {
        let mut ty = match self.dialect.family {
            Family::C => term.ty.map(Type::promoted),
            Family::JavaScript => Some(Type { is_named: false, ..Type::INT }),
            _ => term.ty,
        };
        let message = "in code a shift by the whole size of a type is undefined, or wraps round; it was worked out exactly";
        if ty.is_some_and(|ty| count >= ty.bits.into()) {
            self.doubt(When::Always, first, message);
            ty = ty.filter(|_| term.node.constant().is_none());
        } else if let (None, true, Ok(count @ 32..)) =
            (ty, self.dialect.truncates(), u32::try_from(&count))
        {
            self.doubt(When::UpTo(count), first, message);
        }
        let factor = self.raise(Node::Constant(2.into()), count, first)?;
        let product = self.combine(term.node.into(), Op::Times, factor.into(), first)?;
        self.typed(product.node, ty, first)
    }

    pub(super) fn raise(
        &mut self,
        base: Node,
        exponent: BigInt,
        first: usize,
    ) -> Result<Node, Error> {
        let Ok(exponent) = BigUint::try_from(exponent) else {
            return Err(syntax(self.since(first), "a power or a shift must not be negative"));
        };
        let base = match base.settle() {
            Node::Constant(base) => base,
            node => return Ok(Node::Power(node.into(), exponent)),
        };
        // For 0, 1 and −1 only the exponent's parity matters, once it is not 0.
        let exponent = match u32::try_from(&exponent) {
            _ if base.bits() <= 1 && exponent.bits() > 1 => 2 + u32::from(exponent.bit(0)),
            Ok(n) if u64::from(n) * base.bits().saturating_sub(1) <= MAX_NUMBER_BITS => n,
            _ => return Err(too_large(self.since(first))),
        };
        let value = base.pow(exponent);
        self.spend(&value, &value, first)?;
        self.bounded(value, first).map(Node::Constant)
    }
}

fn negated(node: Node) -> Node {
    match node {
        Node::Constant(value) => Node::Constant(-value),
        node => Node::Product(vec![Node::Constant((-1).into()), node]),
    }
}
