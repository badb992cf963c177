//! Polynomials and integers as people type or paste them.
//!
//! The rule throughout: where text could mean two things, refuse it and say how to write each.

mod expand;
mod lexer;
mod limits;
mod number;
mod parser;
mod statement;
mod tree;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use num_bigint::BigInt;

use crate::map::limits::MAX_WIDTH;
use crate::{Error, Preset};
pub(crate) use expand::{Expansion, expand};
use limits::MAX_TEXT_BYTES;
use parser::Parser;
use tree::Node;

type Span = Range<usize>;

fn syntax(span: Span, message: impl Into<String>) -> Error {
    Error::Syntax { message: message.into(), span }
}

fn check_length(text: &str) -> Result<(), Error> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(syntax(0..0, format!("the text is longer than {} MiB", MAX_TEXT_BYTES >> 20)));
    }
    Ok(())
}

/// Reads an integer of up to 65,536 bits: `-17`, `0xFFull`, `0b101`, `1_000`, `1e18`, `2^64-1`.
///
/// ```
/// assert_eq!(onestroke::front::parse_integer("2**64 - 1")?, u64::MAX.into());
/// assert!(onestroke::front::parse_integer("2.5").is_err());
/// # Ok::<(), onestroke::Error>(())
/// ```
pub fn parse_integer(text: &str) -> Result<BigInt, Error> {
    if let Ok(plain) = text.parse::<u64>() {
        return Ok(plain.into());
    }
    check_length(text)?;
    let parsed = Parser::for_integer(text).and_then(Parser::finish).map(Node::settle);
    let word = text.trim();
    match parsed {
        Ok(Node::Constant(value)) => Ok(value),
        Err(_) if is_bare_hex(word) => Err(syntax(
            0..text.len(),
            "this is no decimal integer; for hexadecimal, start it with 0x",
        )),
        Err(error) => Err(error),
        Ok(_) => unreachable!("with no variable, every operation is folded"),
    }
}

fn is_bare_hex(word: &str) -> bool {
    let is_scientific = word.bytes().filter(u8::is_ascii_alphabetic).map(|c| c | 32).eq(*b"e")
        && word.starts_with(|c: char| c.is_ascii_digit())
        && word.ends_with(|c: char| c.is_ascii_digit());
    word.bytes().all(|c| c.is_ascii_hexdigit())
        && word.bytes().any(|c| c.is_ascii_alphabetic())
        && !is_scientific
}

/// A polynomial's text, read but not yet multiplied out, since that depends on the width.
pub(crate) enum Formula {
    Preset(&'static Preset),
    /// The expression, and the narrowest modulus around all of it with its place in the text.
    Written(Node, Option<(u32, Span)>),
}

impl Formula {
    pub(crate) fn read(text: &str) -> Result<Self, Error> {
        check_length(text)?;
        let word = text.trim();
        if is_bare_word(word) {
            let unknown = || unknown_preset(word, text.len());
            return Preset::find(word).map(Self::Preset).ok_or_else(unknown);
        }
        let mut node = statement::read(text)?;
        let mut modulus: Option<(u32, Span)> = None;
        while let Node::Wrapped(inner, wrap) = node {
            if modulus.as_ref().is_none_or(|(bits, _)| wrap.bits < *bits) {
                modulus = Some((wrap.bits, wrap.span));
            }
            node = *inner;
        }
        match modulus {
            Some((bits, span)) if !(1..=MAX_WIDTH).contains(&bits) => Err(syntax(
                span,
                format!("the width must be from 1 to {MAX_WIDTH} bits, not {bits}"),
            )),
            _ => Ok(Self::Written(node, modulus)),
        }
    }

    pub(crate) fn width(&self) -> Option<u32> {
        match self {
            Self::Preset(preset) => Some(preset.width),
            Self::Written(_, modulus) => modulus.as_ref().map(|(bits, _)| *bits),
        }
    }

    /// The expression, if its moduli allow this width.
    pub(crate) fn at_width(self, width: u32) -> Result<Node, Error> {
        match self {
            Self::Preset(preset) => Ok(Node::from_coefficients(preset.coefficients)),
            Self::Written(_, Some((bits, span))) if bits != width => Err(syntax(
                span,
                format!("this sets a width of {bits} bits, but a width of {width} was given too"),
            )),
            Self::Written(node, _) => match node.narrow_part(width) {
                None => Ok(node),
                Some(wrap) => Err(syntax(
                    wrap.span.clone(),
                    format!(
                        "this cuts a part to {} bits, which is no polynomial at a width of {width}",
                        wrap.bits
                    ),
                )),
            },
        }
    }
}

/// A name such as `java` or `nist-qcg2`, as opposed to `x`, `x-x` or `n-1`.
fn is_bare_word(word: &str) -> bool {
    let is_name = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
    };
    word.split('-').all(is_name) && !word.split('-').all(|part| part.eq_ignore_ascii_case("x"))
}

fn unknown_preset(word: &str, len: usize) -> Error {
    let typed: Vec<char> = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let names = Preset::all().iter().map(|preset| preset.name);
    let closest = names.clone().map(|name| (edit_distance(&typed, name), name)).min();
    let advice = match closest {
        Some((edits, name)) if edits <= 2 && edits < typed.len() => format!("did you mean {name}?"),
        _ => format!("the presets are {}", names.collect::<Vec<_>>().join(", ")),
    };
    syntax(0..len, format!("a bare word other than x names a preset, and this is none; {advice}"))
}

/// Levenshtein's distance.
fn edit_distance(a: &[char], b: &str) -> usize {
    let mut row: Vec<usize> = (0..=a.len()).collect();
    for b in b.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (i, &a) in a.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[i] + 1).min(row[i + 1] + 1);
            diagonal = core::mem::replace(&mut row[i + 1], best);
        }
    }
    row[a.len()]
}
