//! Text as tokens, with the many spellings of each operator made one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::limits::MAX_TOKENS;
use super::number::{self, FloatLiteral, Literal};
use super::syntax::{Span, syntax};
use super::tree::{Comparison, Operator};
use super::types::is_type;
use crate::Error;

/// What a text is read as. The few spellings that mean different things in the two depend on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grammar {
    /// Or an integer. Here `5d` and `2f` are products, and a modulus takes all that is before it.
    Polynomial,
    /// The same with C's bitwise operators, for a step that is no polynomial as written.
    Masked {
        caret_is_xor: bool,
    },
    Call {
        caret_is_xor: bool,
    },
}

impl Grammar {
    pub(super) fn is_call(self) -> bool {
        matches!(self, Self::Call { .. })
    }

    pub(super) fn caret_is_xor(self) -> bool {
        matches!(self, Self::Call { caret_is_xor: true } | Self::Masked { caret_is_xor: true })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Number(Literal<'a>),
    Float(FloatLiteral),
    Character(char),
    Superscript(BigUint),
    Name(&'a str),
    /// Without its point. A bracket follows.
    Method(&'a str),
    Operator(Operator),
    Power,
    /// `~`.
    Complement,
    /// `!`.
    Not,
    /// Kotlin's and Pascal's words, whose precedence differs between the two.
    AndWord,
    ShlWord,
    As,
    Question,
    Colon,
    Comma,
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

impl<'a> Token<'a> {
    pub(super) fn literal(&self) -> Option<&Literal<'a>> {
        if let Kind::Number(literal) = &self.kind { Some(literal) } else { None }
    }
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// LaTeX's spacing and sizing, and marks that a paste brings along unseen.
const IGNORED: [&str; 12] = [
    "$", "\\,", "\\;", "\\!", "\\ ", "\\left", "\\right", "\\quad", "\u{feff}", "\u{200b}",
    "\u{2061}", "\u{2062}",
];
const KEYWORDS: [(&str, Kind<'static>); 5] = [
    ("mod", Kind::Operator(Operator::Mod)),
    ("modulo", Kind::Operator(Operator::Mod)),
    ("and", Kind::AndWord),
    ("shl", Kind::ShlWord),
    ("as", Kind::As),
];
/// Longer spellings come before those that they begin with.
const OPERATORS: [(&str, Operator); 37] = [
    (">>>", Operator::UnsignedShiftRight),
    (">>", Operator::ShiftRight),
    ("<<", Operator::ShiftLeft),
    ("<=", Operator::Compare(Comparison::AtMost)),
    (">=", Operator::Compare(Comparison::AtLeast)),
    ("==", Operator::Compare(Comparison::Equal)),
    ("!=", Operator::Compare(Comparison::Unequal)),
    ("<", Operator::Compare(Comparison::Less)),
    (">", Operator::Compare(Comparison::Greater)),
    ("&&", Operator::Both),
    ("||", Operator::Either),
    ("&", Operator::And),
    ("|", Operator::Or),
    ("⊕", Operator::Xor),
    ("\\oplus", Operator::Xor),
    ("∨", Operator::Or),
    ("∧", Operator::And),
    ("+", Operator::Plus),
    ("-", Operator::Minus),
    ("−", Operator::Minus),
    ("–", Operator::Minus),
    ("*", Operator::Times),
    (".*", Operator::Times),
    ("·", Operator::Times),
    ("⋅", Operator::Times),
    ("×", Operator::Times),
    ("∗", Operator::Times),
    ("\\cdot", Operator::Times),
    ("\\times", Operator::Times),
    ("//", Operator::FloorDivide),
    ("/", Operator::Divide),
    ("%", Operator::Remainder),
    ("\\mod", Operator::Mod),
    ("\\bmod", Operator::Mod),
    ("\\pmod", Operator::Mod),
    ("\\text{mod}", Operator::Mod),
    ("\\mathrm{mod}", Operator::Mod),
];
const POWERS: [&str; 3] = ["**", "^", ".^"];

/// Rust's and Kotlin's methods that are polynomials, or conversions.
fn is_method(name: &str) -> bool {
    ["wrapping_mul", "wrapping_add", "wrapping_sub", "wrapping_neg", "wrapping_pow", "pow"]
        .contains(&name)
        || name
            .strip_prefix("to")
            .is_some_and(|name| name.starts_with(char::is_uppercase) && is_type(name))
}

/// The tokens of a stretch of the text. The last is `End`.
pub(super) fn tokens(
    whole: &str,
    stretch: Span,
    grammar: Grammar,
) -> Result<Vec<Token<'_>>, Error> {
    let text = &whole[..stretch.end];
    // LaTeX closes with a $ that starts no word, and PHP starts its statement with a variable.
    let is_word = |rest: &str| rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let is_latex = whole.match_indices('$').any(|(at, _)| !is_word(&whole[at + 1..]));
    let is_php = whole
        .trim_start()
        .strip_prefix('$')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && stretch.start > 0);
    let mut tokens = Vec::new();
    let mut at = stretch.start;
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::End, span: at..at });
            return Ok(tokens);
        };
        let pascal =
            if first == '$' && !is_latex && !is_php { number::pascal(text, at)? } else { None };
        let (kind, end) = match (pascal, IGNORED.iter().find(|ignored| rest.starts_with(**ignored)))
        {
            (Some((literal, end)), _) => (Kind::Number(literal), end),
            (None, Some(ignored)) => {
                at += ignored.len();
                continue;
            }
            (None, None) => token(text, at, first, grammar)?,
        };
        if tokens.len() == MAX_TOKENS {
            return Err(syntax(at..end, format!("the text has more than {MAX_TOKENS} parts")));
        }
        tokens.push(Token { kind, span: at..end });
        at = end;
    }
}

fn token(text: &str, at: usize, first: char, grammar: Grammar) -> Result<(Kind<'_>, usize), Error> {
    let rest = &text[at..];
    if grammar.is_call()
        && let Some((float, end)) = number::float(text, at)
    {
        return Ok((Kind::Float(float), end));
    }
    if first.is_ascii_digit() {
        return number::read(text, at).map(|(literal, end)| (Kind::Number(literal), end));
    }
    if SUPERSCRIPTS.contains(first) {
        let end = text.len() - rest.trim_start_matches(|c| SUPERSCRIPTS.contains(c)).len();
        let digit = |c| char::from_digit(SUPERSCRIPTS.chars().position(|s| s == c)? as u32, 10);
        let digits: String = text[at..end].chars().filter_map(digit).collect();
        return Ok((Kind::Superscript(number::convert(&digits, 10, at..end)?), end));
    }
    if let Some(inside) = rest.strip_prefix("static_cast<")
        && let Some(length) = inside.bytes().take(40).position(|byte| byte == b'>')
    {
        return Ok((Kind::Name(inside[..length].trim()), text.len() - inside.len() + length + 1));
    }
    if starts_name(first) {
        let name = name(rest);
        // A released text may have a variable of this name, and is read as a polynomial first.
        if grammar != Grammar::Polynomial && name.eq_ignore_ascii_case("xor") {
            return Ok((Kind::Operator(Operator::Xor), at + name.len()));
        }
        let keyword = KEYWORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name));
        return Ok((keyword.map_or(Kind::Name(name), |(_, kind)| kind.clone()), at + name.len()));
    }
    if let Some(method) = method(rest) {
        return Ok((Kind::Method(method), at + 1 + method.len()));
    }
    if let Some((kind, length)) = punctuation(rest, grammar) {
        return Ok((kind, at + length));
    }
    let message = match first {
        '.' if rest[1..].starts_with(starts_name) => "this method is no polynomial",
        '.' => "unexpected point; numbers must be integers",
        '⁻' => "a power must not be negative",
        _ => return Err(syntax(at..at + first.len_utf8(), format!("unexpected {first:?}"))),
    };
    Err(syntax(at..at + first.len_utf8(), message))
}

/// The operator, bracket or character literal that `text` starts with, and its length.
fn punctuation(text: &str, grammar: Grammar) -> Option<(Kind<'static>, usize)> {
    if text.starts_with('^') && grammar.caret_is_xor() {
        return Some((Kind::Operator(Operator::Xor), 1));
    }
    if let Some(power) = POWERS.iter().find(|power| text.starts_with(**power)) {
        return Some((Kind::Power, power.len()));
    }
    if let Some(&(spelling, operator)) = OPERATORS.iter().find(|(s, _)| text.starts_with(s)) {
        return Some((Kind::Operator(operator), spelling.len()));
    }
    let kind = match text.as_bytes()[0] {
        b'\'' => return character(text).map(|(c, length)| (Kind::Character(c), length)),
        b'~' => Kind::Complement,
        b'!' => Kind::Not,
        b'?' => Kind::Question,
        b':' => Kind::Colon,
        b',' => Kind::Comma,
        b'(' => Kind::Open(')'),
        b'{' => Kind::Open('}'),
        bracket @ (b')' | b'}') => Kind::Close(bracket.into()),
        _ => return None,
    };
    Some((kind, 1))
}

/// The ASCII character in quotes that `text` starts with, and the length of all that.
fn character(text: &str) -> Option<(char, usize)> {
    match *text.as_bytes() {
        [_, b'\\', escaped, b'\'', ..] => {
            let meant = match escaped {
                b'0' => 0,
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                b'\\' | b'\'' | b'"' => escaped,
                _ => return None,
            };
            Some((meant.into(), 4))
        }
        [_, plain, b'\'', ..] if plain != b'\\' => Some((plain.into(), 3)),
        _ => None,
    }
}

/// The known method whose call `text` starts with, point first.
fn method(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('.')?;
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')?];
    (rest[name.len()..].starts_with('(') && is_method(name)).then_some(name)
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
        let member = rest
            .strip_prefix('.')
            .filter(|_| method(rest).is_none())
            .or(rest.strip_prefix("->"))
            .or(rest.strip_prefix("::"));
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
