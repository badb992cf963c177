//! What may stand around an expression: `f(x) =`, `x ->`, `return`, a C type, a closing `;`.

use alloc::vec;

use super::parser::Parser;
use super::tree::{Node, Wrap};
use super::{Span, syntax};
use crate::Error;

/// An assignment wins over an arrow, which may be C's member access.
const ASSIGNMENTS: [&str; 5] = ["=>", "=", "≡", "←", "\\equiv"];
const ARROWS: [&str; 5] = ["->", "↦", "→", "\\mapsto", "\\to"];

pub(super) fn read(text: &str) -> Result<Node, Error> {
    let end = statement_end(text)?;
    let first = text.len() - text.trim_start().len();
    let find = |marks: &[&str]| {
        let found = marks.iter().filter_map(|m| text[..end].find(m).map(|at| at..at + m.len()));
        found.min_by_key(|mark| mark.start)
    };
    let mark = if text[first..].starts_with("lambda ") { find(&[":"]) } else { None };
    let Some(mark) = mark.or_else(|| find(&ASSIGNMENTS)).or_else(|| find(&ARROWS)) else {
        let start = if text[first..end].starts_with("return ") { first + 7 } else { 0 };
        return Parser::for_polynomial(text, start..end, false)?.finish();
    };

    let head = text[first..mark.start].trim_end();
    let target = head.strip_suffix(['*', '+', '-']).unwrap_or(head).trim_end();
    let head_span = first..first + target.len();
    if !is_target(target) {
        return Err(syntax(first..mark.end, "the left side must be a name, as in f(x) = 5x + 1"));
    }
    let mut parser = Parser::for_polynomial(text, mark.end..end, target.starts_with('*'))?;
    let operator = head[target.len()..].trim();
    if !operator.is_empty() {
        parser.name_variable(target.trim_start_matches('*'), head_span.clone())?;
    }
    let node = parser.finish()?;
    let node = match operator {
        "*" => Node::Product(vec![Node::Variable, node.settle()]),
        "+" => Node::Sum(vec![Node::Variable, node.settle()]),
        "-" => Node::Sum(vec![Node::Variable, node.negated()]),
        _ => node,
    };
    let words = target.split(|c: char| c.is_whitespace() || c == ':').filter(|w| !w.is_empty());
    Ok(match integer_type(words.clone(), head_span).filter(|_| words.count() > 1) {
        Some(wrap) => Node::Wrapped(node.into(), wrap),
        None => node,
    })
}

/// Where the statement ends. A comment may follow only a `;`, since Python's `//` divides.
fn statement_end(text: &str) -> Result<usize, Error> {
    let semicolon = text.match_indices(';').find(|(at, _)| !text[..*at].ends_with('\\'));
    let Some((end, _)) = semicolon else { return Ok(text.len()) };
    let rest = text[end + 1..].trim();
    let is_comment = if let Some(inside) = rest.strip_prefix("/*") {
        inside.split_once("*/").is_some_and(|(_, after)| after.is_empty())
    } else {
        (rest.starts_with("//") || rest.starts_with('#')) && !rest.contains('\n')
    };
    if rest.is_empty() || is_comment {
        Ok(end)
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

/// The wrapping of the C, Java, C# or Rust integer type among these words, if they name one.
/// `long` has 64 bits, as in Java and on 64-bit Unix.
pub(super) fn integer_type<'a>(words: impl Iterator<Item = &'a str>, span: Span) -> Option<Wrap> {
    let (mut bits, mut plain_int, mut signed) = (None, false, true);
    for word in words {
        let name = word.trim_start_matches("std::").trim_start_matches('_').trim_end_matches("_t");
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match (stem, name[stem.len()..].parse()) {
            ("u" | "i" | "uint" | "int", Ok(size @ (8 | 16 | 32 | 64 | 128))) => bits = Some(size),
            _ if matches!(name, "long" | "ulong") => bits = Some(64),
            _ if matches!(name, "short" | "ushort") => bits = Some(16),
            _ if matches!(name, "char" | "byte") => bits = Some(8),
            _ if matches!(name, "int" | "uint" | "unsigned") => plain_int = true,
            _ => continue,
        }
        signed &= !name.starts_with('u');
    }
    bits.or(plain_int.then_some(32)).map(|bits| Wrap { bits, signed, span })
}
