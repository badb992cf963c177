//! What the left side of a polynomial says of its language and its type.

use alloc::format;
use alloc::vec::Vec;

use crate::text::definitions::Definition;
use crate::text::dialect::{Dialect, Family};
use crate::text::limits::MOST_DOUBTS;
use crate::text::statement::{QUALIFIERS, Statement};
use crate::text::syntax::{Doubt, Span, When};
use crate::text::types::{self, is_type};

/// The step's dialect, with what the definitions before it add. One may declare the `state`.
pub(super) fn of_all(
    definitions: &[Definition<'_>],
    step: &Statement<'_>,
    state: Option<&str>,
) -> (Dialect, Vec<Doubt>) {
    let (mut all, doubt) = dialect(step);
    let mut doubts = Vec::from_iter(doubt);
    for Definition { name, statement } in definitions {
        let (own, doubt) = dialect(statement);
        let family = if statement.head.is_some() { own.family } else { Family::C };
        if all.family == Family::Unmarked {
            all.family = family;
        }
        all.is_code |= own.is_code;
        all.has_xor |= own.has_xor || statement.head.is_none();
        if state == Some(name) {
            all.declared = all.declared.or(own.declared);
        }
        doubts.extend(doubt.filter(|_| doubts.len() < MOST_DOUBTS));
    }
    (all, doubts)
}

pub(super) fn dialect(statement: &Statement<'_>) -> (Dialect, Option<Doubt>) {
    let mut dialect = Dialect { is_code: statement.is_code, ..Dialect::default() };
    let Some(head) = &statement.head else { return (dialect, None) };
    let is_lambda = head.target.starts_with("lambda ");
    dialect.may_be_pascal = head.mark == ":=";
    dialect.may_be_javascript = head.mark == "=>"
        || head.target.starts_with("let ")
        || head.mark == "=" && is_bare_name(head.target);
    dialect.is_code |= is_lambda || !head.operator.is_empty() || head.target.contains(['.', '>']);
    if is_lambda {
        return (Dialect { family: Family::Python, ..dialect }, None);
    }
    let doubt = declare(head.target, head.span.clone(), &mut dialect);
    (dialect, doubt)
}

/// `seed`, as opposed to `f(x)` or `x_{n+1}`.
pub(super) fn is_bare_name(target: &str) -> bool {
    !target.is_empty() && target.chars().all(|c| c.is_alphanumeric() || c == '_')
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
