//! What may stand around an expression: `f(x) =`, `x ->`, `return`, a declaration, a closing `;`.

use alloc::format;
use alloc::vec::Vec;

use super::dialect::{Dialect, Family};
use super::parser::{Head, Parser};
use super::syntax::{Doubt, Span, When, syntax};
use super::tree::Node;
use super::types::{self, is_type};
use crate::Error;

/// An assignment wins over an arrow, which may be C's member access.
const ASSIGNMENTS: [&str; 6] = ["=>", ":=", "=", "≡", "←", "\\equiv"];
const ARROWS: [&str; 5] = ["->", "↦", "→", "\\mapsto", "\\to"];
/// The words of a declaration that say nothing of its type.
const QUALIFIERS: [&str; 16] = [
    "auto",
    "const",
    "constexpr",
    "def",
    "final",
    "fun",
    "let",
    "local",
    "mut",
    "private",
    "public",
    "register",
    "static",
    "val",
    "var",
    "volatile",
];

pub(super) struct Statement {
    pub(super) node: Node,
    pub(super) dialect: Dialect,
    pub(super) doubts: Vec<Doubt>,
}

pub(super) fn read(text: &str) -> Result<Statement, Error> {
    let (end, is_code) = statement_end(text)?;
    let first = (text.len() - text.trim_start().len()).min(end);
    let find = |marks: &[&str]| {
        let found = marks.iter().filter_map(|m| text[..end].find(m).map(|at| at..at + m.len()));
        found.min_by_key(|mark| mark.start)
    };
    let is_lambda = text[first..].starts_with("lambda ");
    let mark = if is_lambda { find(&[":"]) } else { None };
    let mut dialect = Dialect { is_code, ..Dialect::default() };
    let (mut head, mut doubts) = (Head::default(), Vec::new());
    let mut start = 0;
    if let Some(mark) = mark.or_else(|| find(&ASSIGNMENTS)).or_else(|| find(&ARROWS)) {
        let left = text[first..mark.start].trim_end();
        let target = left.strip_suffix(['*', '+', '-']).unwrap_or(left).trim_end();
        if !is_target(target) {
            return Err(syntax(
                first..mark.end,
                "the left side must be a name, as in f(x) = 5x + 1",
            ));
        }
        let span = first..first + target.len();
        head = Head { target, span: span.clone(), operator: left[target.len()..].trim() };
        dialect.may_be_pascal = &text[mark.clone()] == ":=";
        dialect.may_be_javascript = &text[mark.clone()] == "=>" || target.starts_with("let ");
        dialect.is_code |= is_lambda || !head.operator.is_empty() || target.contains(['.', '>']);
        if is_lambda {
            dialect.family = Family::Python;
        } else {
            doubts.extend(declare(target, span, &mut dialect));
        }
        start = mark.end;
    } else if text[first..end].starts_with("return ") {
        (start, dialect.is_code) = (first + 7, true);
    }

    let parser = Parser::for_polynomial(text, start..end, dialect, head.clone())?;
    let dialect = parser.dialect;
    let (mut node, more) = parser.finish()?;
    doubts.extend(more);
    if let Some(ty) = dialect.declared {
        node = node.cast(ty, head.span);
    }
    Ok(Statement { node, dialect, doubts })
}

/// Takes the type and the language from a left side such as `let next: u32` or `DWORD n`.
fn declare(target: &str, span: Span, dialect: &mut Dialect) -> Option<Doubt> {
    // What is in brackets is an index or an argument.
    let before = target.split(['(', '[', '{']).next().unwrap_or(target);
    let after = target.rsplit_once([')', ']', '}']).map_or(target, |(_, after)| after);
    let is_colon =
        |&(at, _): &(usize, &str)| !after[..at].ends_with(':') && !after[at + 1..].starts_with(':');
    let annotation = after.match_indices(':').find(is_colon).map(|(at, _)| &after[at + 1..]);
    let mut words: Vec<&str> = before.split_whitespace().collect();
    let keyword =
        words.first().copied().filter(|word| words.len() > 1 && QUALIFIERS.contains(word));
    match (annotation, &words[..]) {
        (Some(annotation), _) => words = annotation.split_whitespace().collect(),
        // Go puts the type last.
        (None, &["var", _, ty]) => words = [ty].into(),
        _ => drop(words.pop()),
    }
    words.retain(|word| !QUALIFIERS.contains(word));
    // Mathematics has `let f(x) =`, and `f: x -> …`.
    dialect.is_code |= keyword.is_some_and(|word| word != "let");
    if annotation.is_some() && keyword.is_none() && words == ["int"] {
        (dialect.family, dialect.is_code) = (Family::Python, true);
        return None;
    }
    if words.is_empty() || annotation.is_some() && words[0].chars().count() == 1 {
        if matches!(keyword, Some("let" | "const" | "var")) && dialect.is_code {
            dialect.family = Family::JavaScript;
        }
        return None;
    }
    dialect.is_code = true;
    if let Some(unknown) = words.iter().find(|word| !is_type(word)) {
        let is_double = ["double", "float", "number", "f64", "f32", "real"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(unknown));
        let what = if is_double {
            "rounds, and this was read as exact"
        } else {
            "is no type that is known, so it sets no width"
        };
        dialect.declared = types::named(words.iter().copied());
        return Some(Doubt::new(When::Always, span, format!("{unknown:.40} {what}")));
    }
    dialect.family = if keyword == Some("let") { Family::Rust } else { Family::C };
    (dialect.declared, dialect.has_xor) = (types::named(words.iter().copied()), true);
    let message = match words[..] {
        ["unsigned", "long"] | ["unsigned", "long", "int"] => {
            "unsigned long was read as 64 bits; on Windows and on 32-bit systems it has 32"
        }
        ["size_t" | "usize" | "isize"] => {
            "this type was read as 64 bits; on 32-bit systems it has 32"
        }
        ["int" | "uint"] if keyword == Some("var") => {
            return Some(Doubt::new(
                When::Always,
                span,
                "this was read as 32 bits; in Go it has 64",
            ));
        }
        _ => return None,
    };
    Some(Doubt::new(When::Above(32), span, message))
}

/// Where the statement ends, and whether with a `;`. Only then may `//` follow, since Python's
/// divides.
fn statement_end(text: &str) -> Result<(usize, bool), Error> {
    let comment =
        text.find(" #").filter(|&at| !text[at..].trim_end().contains('\n')).unwrap_or(text.len());
    let semicolon = text[..comment].match_indices(';').find(|(at, _)| !text[..*at].ends_with('\\'));
    let Some((end, _)) = semicolon else { return Ok((comment, false)) };
    let rest = text[end + 1..].trim();
    let is_comment = if let Some(inside) = rest.strip_prefix("/*") {
        inside.split_once("*/").is_some_and(|(_, after)| after.is_empty())
    } else {
        ["//", "#", "%"].iter().any(|mark| rest.starts_with(mark)) && !rest.contains('\n')
    };
    if rest.is_empty() || is_comment {
        Ok((end, true))
    } else {
        Err(syntax(end + 1..text.len(), "only one statement can be read"))
    }
}

/// Whether this could be assigned to: `f(x)`, `x_{n+1}`, `rng->state`, `*seed`, `uint32_t s`.
fn is_target(head: &str) -> bool {
    let head = head.trim_start_matches(['*', '$']).replace("->", ".");
    let mut depth = 0usize;
    let is_plain = |c: char| {
        depth += usize::from("([{".contains(c));
        let inside = depth > 0;
        depth = depth.saturating_sub(usize::from(")]}".contains(c)));
        inside || c.is_alphanumeric() || c.is_whitespace() || "_.':₊".contains(c)
    };
    !head.starts_with(|c: char| c.is_ascii_digit()) && head.chars().all(is_plain) && depth == 0
}
