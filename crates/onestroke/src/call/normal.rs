//! The one normal form of arithmetic with a constant, so that equal spellings give equal nodes.
//!
//! A quotient comes before a remainder, that before a product, and a constant term comes last. A
//! remainder that is written out by hand is a remainder, and what a remainder hides is left out.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::builder::{Builder, Built};
use super::interval::two_to;
use super::node::IntegerOp::{
    self, Add, And, Divide, FloorDivide, Modulo, Multiply, Remainder, ShiftRight,
};
use super::node::{Id, Op};

/// A call whose numbers have no more bits is worked out on plain words.
const WORD_BITS: u64 = 62;

/// The k of a number 2^k.
fn exponent(number: &BigInt) -> Option<u64> {
    (number.is_positive() && number.magnitude().count_ones() == 1).then(|| number.bits() - 1)
}

impl Builder {
    /// A node as an operation with a constant. A shift counts as a quotient, and a mask of low bits as
    /// a remainder.
    fn parts(&self, id: Id) -> Option<(IntegerOp, Id, BigInt)> {
        let Op::Integers(op, a, b) = self.node(id).op else { return None };
        let k = self.node(b).constant()?;
        Some(match op {
            ShiftRight => (FloorDivide, a, two_to(k.to_u64()?)),
            And if exponent(&(k + 1u8)).is_some() => (Modulo, a, k + 1u8),
            _ => (op, a, k.clone()),
        })
    }

    /// The normal form of an operation on a varying number and a constant.
    pub(super) fn with_constant(&mut self, op: IntegerOp, a: Id, k: BigInt) -> Built {
        let bounds = self.node(a).integers();
        match op {
            Add => self.offset(a, k),
            Multiply => self.multiple(a, k),
            IntegerOp::ShiftLeft => self.multiple(a, two_to(k.to_u64().unwrap_or(0))),
            ShiftRight => self.floor_quotient(a, two_to(k.to_u64().unwrap_or(0))),
            FloorDivide if k.is_positive() => self.floor_quotient(a, k),
            Modulo if k.is_positive() => self.residue(a, k),
            And => self.masked(a, k),
            IntegerOp::Or => {
                let rest = self.with(And, a, !&k)?;
                self.with(Add, rest, k)
            }
            IntegerOp::Least if bounds.high <= k => Ok(a),
            IntegerOp::Greatest if bounds.low >= k => Ok(a),
            Remainder if k.is_negative() => self.with(Remainder, a, -k),
            Divide if k.is_one() => Ok(a),
            Divide if k.is_negative() => {
                let opposite = self.with(Divide, a, -k)?;
                self.with(Multiply, opposite, -1)
            }
            _ => self.as_written_with(op, a, k),
        }
    }

    fn as_written_with(&mut self, op: IntegerOp, a: Id, k: impl Into<BigInt>) -> Built {
        let b = self.integer(k);
        self.as_written(op, a, b)
    }

    fn offset(&mut self, a: Id, k: BigInt) -> Built {
        match self.parts(a) {
            _ if k.is_zero() => Ok(a),
            Some((Add, inner, own)) => self.offset(inner, own + k),
            _ => self.as_written_with(Add, a, k),
        }
    }

    fn multiple(&mut self, a: Id, k: BigInt) -> Built {
        match self.parts(a) {
            _ if k.is_one() => Ok(a),
            Some((Multiply, inner, own)) => self.multiple(inner, own * k),
            Some((Add, inner, own)) => {
                let product = self.multiple(inner, k.clone())?;
                self.with(Add, product, own * k)
            }
            _ => self.as_written_with(Multiply, a, k),
        }
    }

    /// The sum of two varying numbers.
    pub(super) fn sum(&mut self, a: Id, b: Id) -> Built {
        for (own, other) in [(a, b), (b, a)] {
            if let Some(remainder) = self.as_remainder(own, other)? {
                return Ok(remainder);
            }
        }
        match (self.parts(a), self.parts(b)) {
            (Some((Add, inner, k)), _) => {
                self.integers(Add, inner, b).and_then(|sum| self.with(Add, sum, k))
            }
            (_, Some((Add, inner, k))) => {
                self.integers(Add, a, inner).and_then(|sum| self.with(Add, sum, k))
            }
            _ => self.as_written(Add, a, b),
        }
    }

    /// a + b as a remainder, if b is −k times a's quotient by k.
    fn as_remainder(&mut self, a: Id, b: Id) -> Result<Option<Id>, &'static str> {
        let product = match self.parts(b) {
            Some((Add, inner, _)) => self.parts(inner),
            parts => parts,
        };
        let Some((Multiply, _, factor)) = product.filter(|(.., factor)| *factor < BigInt::from(-1))
        else {
            return Ok(None);
        };
        for (quotient, remainder) in [(FloorDivide, Modulo), (Divide, Remainder)] {
            let quotient = self.with(quotient, a, -&factor)?;
            if self.with(Multiply, quotient, factor.clone())? == b {
                return self.with(remainder, a, -factor).map(Some);
            }
        }
        Ok(None)
    }

    /// Its shift comes first, which leaves a narrower number to divide.
    fn floor_quotient(&mut self, a: Id, k: BigInt) -> Built {
        let twos = k.trailing_zeros().unwrap_or(0);
        match self.parts(a) {
            _ if k.is_one() => Ok(a),
            Some((Add, inner, own)) if own.is_multiple_of(&k) => {
                let quotient = self.floor_quotient(inner, k.clone())?;
                self.with(Add, quotient, own / k)
            }
            Some((Multiply, inner, own)) if !own.gcd(&k).is_one() => {
                let common = own.gcd(&k);
                let product = self.multiple(inner, own / &common)?;
                self.with(FloorDivide, product, k / common)
            }
            Some((Modulo, inner, own)) if own.is_positive() && own.is_multiple_of(&k) => {
                let quotient = self.floor_quotient(inner, k.clone())?;
                self.with(Modulo, quotient, own / k)
            }
            Some((FloorDivide, inner, own)) if own.is_positive() && (twos > 0 || own.is_odd()) => {
                self.floor_quotient(inner, own * k)
            }
            _ if twos == 0 => self.as_written_with(FloorDivide, a, k),
            _ => {
                let shifted = if exponent(&k).is_some() {
                    self.as_written_with(ShiftRight, a, twos)
                } else {
                    self.with(ShiftRight, a, twos)
                }?;
                self.with(FloorDivide, shifted, k >> twos)
            }
        }
    }

    fn residue(&mut self, a: Id, modulus: BigInt) -> Built {
        let simplest = self.congruent(a, &modulus)?;
        for own in [simplest, a] {
            let laps = self.node(own).integers().map(|end| end.div_floor(&modulus));
            if laps.is_point() {
                return self.with(Add, own, -laps.low * modulus);
            }
        }
        // A mask that was left out may have kept a number within a word.
        let bits = |id: Id| self.node(id).integers().bits();
        let a = if bits(simplest) <= bits(a).max(WORD_BITS) { simplest } else { a };
        match self.parts(a) {
            Some((Multiply, inner, own)) if !own.gcd(&modulus).is_one() => {
                let common = own.gcd(&modulus);
                let product = self.multiple(inner, own / &common)?;
                let residue = self.with(Modulo, product, modulus / &common)?;
                self.with(Multiply, residue, common)
            }
            _ if exponent(&modulus).is_some() => self.as_written_with(And, a, modulus - 1u8),
            _ => self.as_written_with(Modulo, a, modulus),
        }
    }

    /// The simplest number that is congruent to a node.
    fn congruent(&mut self, a: Id, modulus: &BigInt) -> Built {
        match self.parts(a) {
            Some((Modulo | Remainder, inner, own)) if own.is_multiple_of(modulus) => {
                self.congruent(inner, modulus)
            }
            Some((op @ (Add | Multiply), inner, own)) => {
                let inner = self.congruent(inner, modulus)?;
                let half = (modulus - 1u8) >> 1u8;
                let result = self.with(op, inner, (own + &half).mod_floor(modulus) - &half)?;
                match self.parts(result) {
                    Some((Add, inner, own)) => self.with(Add, inner, own.mod_floor(modulus)),
                    _ => Ok(result),
                }
            }
            _ => Ok(a),
        }
    }

    /// A mask that keeps every bit is dropped, and one with low zeros becomes one with none.
    fn masked(&mut self, a: Id, mask: BigInt) -> Built {
        let bounds = self.node(a).integers();
        let needed =
            if bounds.is_natural() { two_to(bounds.bits()) - 1u8 } else { BigInt::from(-1) };
        match mask.trailing_zeros() {
            _ if &mask & &needed == needed => Ok(a),
            _ if exponent(&(&mask + 1u8)).is_some() => self.residue(a, mask + 1u8),
            Some(zeros @ 1..) => {
                let high = self.with(ShiftRight, a, zeros)?;
                let kept = self.with(And, high, mask >> zeros)?;
                self.with(IntegerOp::ShiftLeft, kept, zeros)
            }
            _ => self.as_written_with(And, a, mask),
        }
    }
}
