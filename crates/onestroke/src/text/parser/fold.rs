//! Exact arithmetic on the constant parts of an expression, within the limits on size and work.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::{Budget, Node, Parsed, Parser, syntax};
use crate::Error;
use crate::text::limits::MAX_NUMBER_BITS;
use crate::text::number::too_large;

impl Parser<'_> {
    pub(super) fn divide(&mut self, dividend: Node, divisor: Node, at: usize) -> Parsed {
        match (dividend.settle(), divisor.settle()) {
            (Node::Constant(a), Node::Constant(b)) if b != BigInt::ZERO => {
                self.spend(&a, &b, at)?;
                if &a % &b == BigInt::ZERO {
                    return Ok(Node::Constant(a / b));
                }
            }
            _ => {}
        }
        Err(syntax(self.since(at), "division works only on numbers, and must give an integer"))
    }

    pub(super) fn bounded(&self, value: BigInt, first: usize) -> Result<BigInt, Error> {
        if value.bits() > MAX_NUMBER_BITS { Err(too_large(self.since(first))) } else { Ok(value) }
    }

    fn spend(&mut self, a: &BigInt, b: &BigInt, first: usize) -> Result<(), Error> {
        let span = self.since(first);
        self.budget.spend(a.bits(), b.bits()).ok_or_else(|| Budget::exceeded(span))
    }

    pub(super) fn multiply(&mut self, mut factors: Vec<Node>, first: usize) -> Parsed {
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        let (mut rest, mut constant) = (Vec::new(), BigInt::from(1));
        for factor in factors {
            match factor.settle() {
                Node::Constant(value) => {
                    self.spend(&constant, &value, first)?;
                    constant = self.bounded(constant * value, first)?;
                }
                factor => rest.push(factor),
            }
        }
        if rest.is_empty() {
            return Ok(Node::Constant(constant));
        }
        rest.push(Node::Constant(constant));
        Ok(Node::Product(rest))
    }

    pub(super) fn raise(&mut self, base: Node, exponent: BigInt, first: usize) -> Parsed {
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
