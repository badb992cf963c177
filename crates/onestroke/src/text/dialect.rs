//! Which language a text is in, as far as its own marks tell.

use super::lexer::{Kind, Token};
use super::tree::Operator;
use super::types::{Type, is_type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Family {
    /// Mathematics, or code with no mark of its language.
    #[default]
    Unmarked,
    Python,
    /// C, C++, C#, Java, Kotlin and Go.
    C,
    Rust,
    /// With doubles.
    JavaScript,
    /// JavaScript's `5n`.
    BigInt,
    /// Fortran and MATLAB, which share `mod(a, m)`.
    Fortran,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    pub(super) family: Family,
    /// Whether anything marks it as a program's.
    pub(super) is_code: bool,
    /// Whether it has what no program could hold, such as `5x`, so that `^` is surely a power.
    pub(super) is_maths: bool,
    /// Whether it has a declaration, cast or call of a language in which `^` is XOR.
    pub(super) has_xor: bool,
    pub(super) has_double_star: bool,
    pub(super) has_as: bool,
    /// Whether it assigns with `:=`, as Pascal does.
    pub(super) may_be_pascal: bool,
    /// Whether it has `let`, `=>`, `&` or an assignment, which JavaScript shares with mathematics.
    pub(super) may_be_javascript: bool,
    /// The type that the statement declares, which the variable is taken to have too.
    pub(super) declared: Option<Type>,
}

impl Dialect {
    /// Adds the marks of an expression to those of its statement.
    pub(super) fn with(mut self, text: &str, tokens: &[Token<'_>]) -> Self {
        let mut names = tokens.iter().filter_map(|token| match token.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        });
        let n_is_suffix = names.any(|name| name != "n");
        let spells_out_xor = tokens.iter().any(|token| {
            token.kind == Kind::Operator(Operator::Xor) && &text[token.span.clone()] != "^"
        });
        for (index, pair) in tokens.windows(2).enumerate() {
            let touches = pair[0].span.end == pair[1].span.start;
            let is_operand = index > 0
                && matches!(
                    tokens[index - 1].kind,
                    Kind::Number(_) | Kind::Name(_) | Kind::Close(_) | Kind::Superscript(_)
                );
            let (family, has_xor) = match (&pair[0].kind, &pair[1].kind) {
                (Kind::Number(_), Kind::Name("n")) if touches && n_is_suffix => {
                    (Family::BigInt, true)
                }
                (Kind::Number(literal), _)
                    if literal.suffix.trim_start_matches('_').starts_with("int") =>
                {
                    (Family::Fortran, false)
                }
                (Kind::Number(literal), _) if is_type(literal.suffix) => (Family::Rust, false),
                (Kind::Number(literal), _) if !literal.suffix.is_empty() => (Family::C, false),
                (Kind::Method(name), _) => {
                    (if name.starts_with("to") { Family::C } else { Family::Rust }, true)
                }
                (Kind::As, _) => (Family::Rust, true),
                (Kind::Operator(Operator::Or), Kind::Number(zero))
                    if zero.value.bits() == 0 && !spells_out_xor =>
                {
                    (Family::JavaScript, true)
                }
                (Kind::Operator(Operator::UnsignedShiftRight) | Kind::Name("Math.imul"), _) => {
                    (Family::JavaScript, true)
                }
                (Kind::Operator(Operator::Mod), Kind::Open(')'))
                    if !is_operand && !matches!(text.as_bytes()[pair[0].span.start], b'\\') =>
                {
                    (Family::Fortran, false)
                }
                (Kind::Name(name), Kind::Open(')')) if name.eq_ignore_ascii_case("iand") => {
                    (Family::Fortran, false)
                }
                (Kind::Name(name), Kind::Open(')')) if name.starts_with("np.") => {
                    (Family::Python, true)
                }
                (Kind::Name(name), Kind::Open(')')) if name.ends_with("_C") => (Family::C, true),
                (Kind::Name(name), Kind::Close(')'))
                    if is_type(name) && starts_operand(tokens.get(index + 2)) =>
                {
                    (Family::C, true)
                }
                (Kind::Name(name), Kind::Open(')')) if is_type(name) => (Family::C, false),
                (Kind::AndWord | Kind::ShlWord, _) => {
                    self.is_code = true;
                    continue;
                }
                (Kind::Number(_), Kind::Name(_) | Kind::Open(_))
                | (Kind::Superscript(_) | Kind::Operator(Operator::Mod) | Kind::Open('}'), _) => {
                    self.is_maths = true;
                    continue;
                }
                (Kind::Power, _) => {
                    self.has_double_star |= &text[pair[0].span.clone()] == "**";
                    continue;
                }
                _ => continue,
            };
            // `let` and `const` suggest JavaScript only until something else is seen.
            if self.family == Family::Unmarked
                || family == Family::Rust
                || self.family == Family::JavaScript && family != Family::Fortran
            {
                self.family = family;
            }
            (self.is_code, self.has_xor) = (true, self.has_xor || has_xor);
        }
        self.may_be_javascript |=
            tokens.iter().any(|token| token.kind == Kind::Operator(Operator::And));
        self.has_as |= tokens.iter().any(|token| token.kind == Kind::As);
        self.has_xor |= self.family == Family::Python && self.has_double_star;
        self
    }

    /// Whether `%` keeps the sign of a negative number.
    pub(super) fn truncates(self) -> bool {
        matches!(self.family, Family::C | Family::Rust | Family::JavaScript | Family::BigInt)
    }
}

/// Whether a bracketed name before this token can be a cast.
pub(super) fn starts_operand(token: Option<&Token<'_>>) -> bool {
    use Kind::{Character, Complement, Float, Name, Not, Number, Open};
    matches!(
        token.map(|token| &token.kind),
        Some(
            Number(_)
                | Float(_)
                | Character(_)
                | Name(_)
                | Open(_)
                | Complement
                | Not
                | Kind::Operator(Operator::Minus | Operator::Plus)
        )
    )
}
