//! A call as text: a preset's named call or `x`, and what is then done to it, with C's precedence.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::lexer::{Kind, Token, tokens};
use super::syntax::{Span, syntax};
use crate::Error;
use crate::map::Modulus;
use crate::prng::call::{Call, Form, Op, Source, two_to};
use crate::prng::named;
use crate::prng::presets::Calls;
use crate::prng::real::RealStep;

const MAX_BYTES: usize = 8 << 10;
const MAX_TOKENS: usize = 128;
const MAX_BITS: u64 = 20_000;

enum Operand {
    Number(BigInt),
    Call(Call),
}

struct Reader<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
    calls: Calls,
    modulus: &'a Modulus,
    /// Set by `(float)`, for the division that follows.
    is_single: bool,
}

pub(crate) fn parse_call(text: &str, calls: Calls, modulus: &Modulus) -> Result<Call, Error> {
    let too_long = || {
        syntax(0..0, format!("a call may have {MAX_TOKENS} parts and {MAX_BYTES} bytes at most"))
    };
    let tokens =
        if text.len() <= MAX_BYTES { tokens(text, 0..text.len())? } else { return Err(too_long()) };
    if tokens.len() > MAX_TOKENS {
        return Err(too_long());
    }
    let mut reader = Reader { text, tokens, next: 0, calls, modulus, is_single: false };
    match (reader.binary(0)?, reader.peek(0)) {
        (Operand::Call(call), Kind::End) => {
            if call
                .range
                .iter()
                .any(|end| matches!(&call.form, Form::Real(real) if !real.of(end).is_finite()))
            {
                return Err(syntax(0..text.len(), "this fraction is too large for its type"));
            }
            Ok(Call { text: text.trim().into(), ..call })
        }
        (Operand::Number(_), Kind::End) => {
            Err(syntax(0..text.len(), reader.unknown("this uses no state")))
        }
        (_, Kind::Or) => Err(reader.here("a call cannot use OR")),
        _ => Err(reader.here("this is out of place")),
    }
}

impl<'a> Reader<'a> {
    fn peek(&self, ahead: usize) -> &Kind<'a> {
        self.tokens.get(self.next + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    fn here(&self, message: &str) -> Error {
        syntax(self.tokens[self.next].span.clone(), message)
    }

    fn since(&self, first: usize) -> Span {
        self.tokens[first].span.start..self.tokens[self.next - 1].span.end
    }

    fn expect(&mut self, kind: &Kind<'_>, message: &str) -> Result<(), Error> {
        if self.peek(0) != kind {
            return Err(self.here(message));
        }
        self.next += 1;
        Ok(())
    }

    fn unknown(&self, what: &str) -> String {
        let mut names = named::names(self.calls, self.modulus);
        names.retain(|name| name.starts_with(char::is_alphabetic) && name.ends_with(')'));
        let named = if names.is_empty() {
            String::new()
        } else {
            format!("one of {}, or from ", names.join(", "))
        };
        format!("{what}; a call starts from {named}x, the state after one step")
    }

    /// The operators that bind at least as tightly as `least`.
    fn binary(&mut self, least: u8) -> Result<Operand, Error> {
        let first = self.next;
        let mut left = self.unary()?;
        loop {
            let kind = self.peek(0).clone();
            let binding = match kind {
                Kind::And | Kind::AndWord => 1,
                Kind::ShiftLeft | Kind::ShiftRight(_) => 2,
                Kind::Plus | Kind::Minus => 3,
                Kind::Times | Kind::Divide | Kind::Percent | Kind::Mod => 4,
                Kind::Power => 5,
                _ => return Ok(left),
            };
            if binding < least {
                return Ok(left);
            }
            let is_floor = kind == Kind::Divide && *self.peek(1) == Kind::Divide;
            self.next += 1 + usize::from(is_floor);
            let right = self.binary(binding + u8::from(kind != Kind::Power))?;
            let commutes = matches!(kind, Kind::Plus | Kind::Times | Kind::And | Kind::AndWord);
            let result = match (left, right) {
                (Operand::Number(a), Operand::Number(b)) => fold(a, &kind, b).map(Operand::Number),
                (_, _) if kind == Kind::Power => {
                    Err("XOR scrambles a state, and a call cannot have it, nor a power")
                }
                (Operand::Call(call), Operand::Number(k)) => {
                    self.go_on(call, &kind, is_floor, k).map(Operand::Call)
                }
                (Operand::Number(k), Operand::Call(call)) if commutes => {
                    self.go_on(call, &kind, false, k).map(Operand::Call)
                }
                _ => Err("a call uses its state once, on the left of an operator"),
            };
            left = result.map_err(|message| syntax(self.since(first), message))?;
        }
    }

    fn go_on(
        &self,
        mut call: Call,
        kind: &Kind<'_>,
        is_floor: bool,
        k: BigInt,
    ) -> Result<Call, &'static str> {
        let is_sum = matches!(kind, Kind::Plus | Kind::Minus);
        let is_shift = matches!(kind, Kind::ShiftLeft | Kind::ShiftRight(_));
        if !is_sum && (k.sign() == Sign::Minus || k.bits() == 0 && !is_shift) {
            return Err("this needs a positive number");
        }
        let k = if *kind == Kind::Minus { -k } else { k };
        if let Form::Real(real) = &mut call.form {
            let k = k.to_f64().unwrap_or(f64::INFINITY);
            real.steps.push(match kind {
                Kind::Plus | Kind::Minus => RealStep::Plus(k),
                Kind::Times => RealStep::Times(k),
                Kind::Divide => RealStep::Over(k),
                _ => {
                    return Err(
                        "a fraction can only be scaled, added to, or rounded down with floor",
                    );
                }
            });
            real.steps.extend(is_floor.then_some(RealStep::Floor));
            return Ok(call);
        }
        let power = || {
            u32::try_from(&k)
                .ok()
                .filter(|&k| u64::from(k) <= MAX_BITS)
                .map(two_to)
                .ok_or("this shift is too large")
        };
        let op = match kind {
            _ if matches!(call.form, Form::Boolean) => return Err("true and false are no numbers"),
            Kind::ShiftRight(true) if call.range[0].sign() == Sign::Minus => {
                let size = two_to(call.range[0].bits().next_power_of_two().max(32) as u32);
                return Ok(call.then(Op::Mod(size)).then(Op::Floor(power()?)));
            }
            Kind::ShiftRight(_) => Op::Floor(power()?),
            Kind::ShiftLeft => Op::Times(power()?),
            Kind::Divide if is_floor => Op::Floor(k),
            Kind::Divide => return Ok(call.over(k.into_parts().1, self.is_single)),
            Kind::Percent => Op::Rem(k),
            Kind::Mod => Op::Mod(k),
            Kind::Times => Op::Times(k),
            Kind::And | Kind::AndWord => Op::And(k),
            _ => Op::Plus(k),
        };
        Some(call.then(op))
            .filter(|call| call.range[1].bits() <= 2 * MAX_BITS)
            .ok_or("this number is too large")
    }

    fn bracketed(&mut self) -> Result<Operand, Error> {
        self.expect(&Kind::Open(')'), "expected a bracket")?;
        let inner = self.binary(0)?;
        self.expect(&Kind::Close(')'), "expected a closing bracket").map(|()| inner)
    }

    fn unary(&mut self) -> Result<Operand, Error> {
        let first = self.next;
        match (self.peek(0).clone(), self.peek(1), self.peek(2)) {
            (
                Kind::Open(')'),
                &Kind::Name(ty @ ("int" | "long" | "double" | "float")),
                Kind::Close(')'),
            ) => {
                self.next += 3;
                self.is_single |= ty == "float";
                let operand = self.unary()?;
                if let "int" | "long" = ty {
                    self.floor(operand, false, first)
                } else {
                    Ok(operand)
                }
            }
            (Kind::Open(_), ..) => self.bracketed(),
            (Kind::Number(literal), ..) if literal.looks_octal => {
                Err(self.here("a leading 0 means octal in C; drop it"))
            }
            (Kind::Number(literal), ..) => {
                self.next += 1;
                Ok(Operand::Number(literal.value.into()))
            }
            (Kind::Minus, ..) => {
                self.next += 1;
                match self.binary(5)? {
                    Operand::Number(value) => Ok(Operand::Number(-value)),
                    Operand::Call(_) => Err(syntax(self.since(first), "a call cannot be negated")),
                }
            }
            (Kind::Name("x" | "X"), ..) => {
                self.next += 1;
                Ok(Operand::Call(Call::new(Source::State, self.modulus)))
            }
            (Kind::Name("RAND_MAX"), ..) if matches!(self.calls, Calls::Rand(..)) => {
                self.next += 1;
                Ok(Operand::Number(named::default(self.calls, self.modulus).range[1].clone()))
            }
            (Kind::Name(name @ ("floor" | "Math.floor" | "int")), ..) => {
                self.next += 1;
                let operand = self.bracketed()?;
                self.floor(operand, name != "int", first)
            }
            (Kind::Name(name), ..) => self.named(name).map(Operand::Call),
            _ => Err(self.here("expected x, a named call or a number")),
        }
    }

    /// Rounds a fraction down. A cast rounds toward 0, which is the same only above it.
    fn floor(&self, mut operand: Operand, is_floor: bool, first: usize) -> Result<Operand, Error> {
        if let Operand::Call(Call { form: Form::Real(real), range, .. }) = &mut operand {
            if !is_floor && real.of(&range[0]) < 0.0 {
                return Err(syntax(self.since(first), "this fraction may be negative; use floor"));
            }
            real.steps.push(RealStep::Floor);
        } else if matches!(&operand, Operand::Call(call) if !is_floor && call.range.iter().any(|end| end.bits() > 31))
        {
            return Err(syntax(
                self.since(first),
                "this cast may change the sign; use a mask, or a named call",
            ));
        }
        Ok(operand)
    }

    fn named(&mut self, name: &str) -> Result<Call, Error> {
        let first = self.next;
        self.next += 1;
        let bound = match (self.peek(0), self.peek(1)) {
            (Kind::Open(')'), Kind::Close(')')) => {
                self.next += 2;
                None
            }
            (Kind::Open(')'), _) => match self.bracketed()? {
                Operand::Number(bound) => Some(bound),
                Operand::Call(_) => {
                    return Err(syntax(self.since(first), "a bound must be a number"));
                }
            },
            _ => None,
        };
        // `rng.nextInt` and `std::rand` name the same calls.
        let own = name.rsplit(['.', ':']).next().unwrap_or(name);
        let wanted = format!("{own}({})", if bound.is_some() { "n" } else { "" });
        let names = named::names(self.calls, self.modulus);
        let Some(name) = names.iter().find(|name| name.eq_ignore_ascii_case(&wanted)) else {
            let shown = &self.text[self.since(first)];
            return Err(syntax(
                self.since(first),
                self.unknown(&format!("{shown:.40} is no call of this generator")),
            ));
        };
        let bound = bound.map_or(Some(1), |bound| {
            u32::try_from(bound).ok().filter(|bound| (1..1 << 31).contains(bound))
        });
        let bound = bound
            .ok_or_else(|| syntax(self.since(first), "the bound must be from 1 to 2^31 - 1"))?;
        Ok(named::call(self.calls, self.modulus, name, bound))
    }
}

fn fold(a: BigInt, kind: &Kind<'_>, b: BigInt) -> Result<BigInt, &'static str> {
    let small = |scale: u64| {
        u32::try_from(&b)
            .ok()
            .filter(|&n| u64::from(n) * scale <= MAX_BITS)
            .ok_or("this number is too large")
    };
    let value = match kind {
        Kind::Plus => a + b,
        Kind::Minus => a - b,
        Kind::Times => a * b,
        Kind::ShiftLeft => a << small(1)?,
        Kind::Power => a.pow(small(a.bits().saturating_sub(1).max(1))?),
        Kind::Divide if b.bits() > 0 && (&a % &b).bits() == 0 => a / b,
        _ => {
            return Err(
                "the numbers in a call can be joined only by + - * ^ << and a division that is exact",
            );
        }
    };
    if value.bits() <= MAX_BITS { Ok(value) } else { Err("this number is too large") }
}
