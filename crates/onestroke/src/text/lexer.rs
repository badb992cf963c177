//! Text as tokens, with the many spellings of each operator made one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::number::{self, Literal};
use super::{Span, syntax};
use crate::Error;
use crate::text::limits::MAX_TOKENS;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    Number {
        value: BigUint,
        suffix: &'a str,
        looks_octal: bool,
    },
    Superscript(BigUint),
    Name(&'a str),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    ShiftLeft,
    And,
    Not,
    Percent,
    Mod,
    /// With the bracket that will close it.
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) span: Span,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// LaTeX's spacing and sizing, and marks that a paste brings along unseen.
const IGNORED: [&str; 12] = [
    "$", "\\,", "\\;", "\\!", "\\ ", "\\left", "\\right", "\\quad", "\u{feff}", "\u{200b}",
    "\u{2061}", "\u{2062}",
];
/// Longer spellings come before those that they begin with.
const SPELLINGS: [(&str, Kind<'static>); 27] = [
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    ("−", Kind::Minus),
    ("–", Kind::Minus),
    ("**", Kind::Power),
    ("^", Kind::Power),
    ("*", Kind::Times),
    ("·", Kind::Times),
    ("⋅", Kind::Times),
    ("×", Kind::Times),
    ("∗", Kind::Times),
    ("\\cdot", Kind::Times),
    ("\\times", Kind::Times),
    ("/", Kind::Divide),
    ("<<", Kind::ShiftLeft),
    ("&", Kind::And),
    ("~", Kind::Not),
    ("%", Kind::Percent),
    ("\\mod", Kind::Mod),
    ("\\bmod", Kind::Mod),
    ("\\pmod", Kind::Mod),
    ("\\text{mod}", Kind::Mod),
    ("\\mathrm{mod}", Kind::Mod),
    ("(", Kind::Open(')')),
    ("{", Kind::Open('}')),
    (")", Kind::Close(')')),
    ("}", Kind::Close('}')),
];

/// The tokens of a stretch of the text. The last is `End`.
pub(super) fn tokens(text: &str, stretch: Span) -> Result<Vec<Token<'_>>, Error> {
    let text = &text[..stretch.end];
    let (mut tokens, mut at) = (Vec::new(), stretch.start);
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::End, span: at..at });
            return Ok(tokens);
        };
        if let Some(ignored) = IGNORED.iter().find(|ignored| rest.starts_with(**ignored)) {
            at += ignored.len();
            continue;
        }
        let (kind, end) = token(text, at, first)?;
        if tokens.len() == MAX_TOKENS {
            return Err(syntax(at..end, format!("the text has more than {MAX_TOKENS} parts")));
        }
        tokens.push(Token { kind, span: at..end });
        at = end;
    }
}

fn token(text: &str, at: usize, first: char) -> Result<(Kind<'_>, usize), Error> {
    let rest = &text[at..];
    if first.is_ascii_digit() {
        let Literal { value, end, suffix, looks_octal } = number::read(text, at)?;
        return Ok((Kind::Number { value, suffix, looks_octal }, end));
    }
    if SUPERSCRIPTS.contains(first) {
        let end = text.len() - rest.trim_start_matches(|c| SUPERSCRIPTS.contains(c)).len();
        let digit = |c| char::from_digit(SUPERSCRIPTS.chars().position(|s| s == c)? as u32, 10);
        let digits: String = text[at..end].chars().filter_map(digit).collect();
        return Ok((Kind::Superscript(number::convert(&digits, 10, at..end)?), end));
    }
    if starts_name(first) {
        let name = name(rest);
        let is_mod = ["mod", "modulo"].iter().any(|word| word.eq_ignore_ascii_case(name));
        return Ok((if is_mod { Kind::Mod } else { Kind::Name(name) }, at + name.len()));
    }
    if let Some((spelling, kind)) = SPELLINGS.iter().find(|(s, _)| rest.starts_with(s)) {
        return Ok((kind.clone(), at + spelling.len()));
    }
    let message = match first {
        '>' if rest.starts_with(">>") => "a right shift is no polynomial (and ^ is always a power)",
        '|' => "a bitwise OR is no polynomial",
        ',' => "unexpected comma; write one value, with no commas between its digits",
        '.' => "unexpected point; numbers must be integers",
        '⁻' => "a power must not be negative",
        _ => return Err(syntax(at..at + first.len_utf8(), format!("unexpected {first:?}"))),
    };
    Err(syntax(at..at + first.len_utf8(), message))
}

fn starts_name(c: char) -> bool {
    // Letters in superscript would be a power by a variable.
    (c.is_alphabetic() || c == '_') && !"ⁿⁱˣ".contains(c)
}

/// The name that `text` starts with, which may be `x_{n}`, `s[0]`, `this.seed` or `rng->state`.
fn name(text: &str) -> &str {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| starts_name(c) || c.is_ascii_digit());
        let after_underscore = text[..text.len() - rest.len()].ends_with('_');
        let member = rest.strip_prefix('.').or(rest.strip_prefix("->"));
        let index = |open, close| {
            let inside = |c: char| c.is_alphanumeric() || "_+- ".contains(c);
            rest.strip_prefix(open)?.trim_start_matches(inside).strip_prefix(close)
        };
        let member = member.filter(|member| member.starts_with(starts_name));
        match member.or(index('[', ']')).or(index('{', '}').filter(|_| after_underscore)) {
            Some(after) => rest = after,
            None => return &text[..text.len() - rest.len()],
        }
    }
}
