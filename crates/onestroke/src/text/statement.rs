//! What may stand around an expression: `f(x) =`, `x ->`, `return`, a declaration, a closing `;`.

use super::lexer::Grammar;
use super::syntax::{Span, syntax};
use crate::Error;

/// An assignment wins over an arrow, which may be C's member access.
const ASSIGNMENTS: [&str; 6] = ["=>", ":=", "=", "≡", "←", "\\equiv"];
const ARROWS: [&str; 5] = ["->", "↦", "→", "\\mapsto", "\\to"];
/// The words of a declaration that say nothing of its type.
pub(super) const QUALIFIERS: [&str; 16] = [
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

pub(super) struct Statement<'a> {
    pub(super) head: Option<Head<'a>>,
    pub(super) expression: Span,
    /// Whether it has `return` or a closing `;`.
    pub(super) is_code: bool,
}

/// The left side of an assignment or an arrow.
pub(super) struct Head<'a> {
    pub(super) target: &'a str,
    pub(super) span: Span,
    /// The `*` of `*=`; may be empty.
    pub(super) operator: &'a str,
    /// The `=`, the arrow, or the `:` of Python's `lambda`.
    pub(super) mark: &'a str,
}

impl<'a> Statement<'a> {
    pub(super) fn split(text: &'a str, grammar: Grammar) -> Result<Self, Error> {
        let (end, is_code) = statement_end(text)?;
        let first = (text.len() - text.trim_start().len()).min(end);
        let Some(mark) = head_mark(&text[..end], grammar) else {
            let returned = text[first..end].strip_prefix("return ");
            let start = returned.map_or(0, |rest| end - rest.len());
            return Ok(Self {
                head: None,
                expression: start..end,
                is_code: is_code || returned.is_some(),
            });
        };
        let left = text[first..mark.start].trim_end();
        let target = left.strip_suffix(['*', '+', '-']).unwrap_or(left).trim_end();
        if !is_target(target) {
            return Err(syntax(
                first..mark.end,
                "the left side must be a name, as in f(x) = 5x + 1",
            ));
        }
        let (span, operator) = (first..first + target.len(), left[target.len()..].trim());
        let head = Head { target, span, operator, mark: &text[mark.clone()] };
        Ok(Self { head: Some(head), expression: mark.end..end, is_code })
    }
}

/// Where the left side ends, if there is one.
fn head_mark(text: &str, grammar: Grammar) -> Option<Span> {
    if grammar != Grammar::Polynomial {
        // A call's other equals signs belong to comparisons and characters.
        let at = text.find('=')?;
        let is_alone =
            !text[..at].ends_with(['<', '>', '!', '\'']) && !text[at + 1..].starts_with('=');
        return is_alone.then_some(at..at + 1);
    }
    let find = |marks: &[&str]| {
        let found = marks.iter().filter_map(|mark| text.find(mark).map(|at| at..at + mark.len()));
        found.min_by_key(|mark| mark.start)
    };
    let colon = if text.trim_start().starts_with("lambda ") { find(&[":"]) } else { None };
    colon.or_else(|| find(&ASSIGNMENTS)).or_else(|| find(&ARROWS))
}

/// Where the statement ends, and whether with a `;`. Only then may `//` follow, since Python's
/// divides.
fn statement_end(text: &str) -> Result<(usize, bool), Error> {
    let comment =
        text.find(" #").filter(|&at| !text[at..].trim_end().contains('\n')).unwrap_or(text.len());
    // LaTeX has `\;` for a space, and C has `';'` for the character.
    let is_end = |&(at, _): &(usize, &str)| {
        !(text[..at].ends_with('\\')
            || text[..at].ends_with('\'') && text[at + 1..].starts_with('\''))
    };
    let semicolon = text[..comment].match_indices(';').find(is_end);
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
