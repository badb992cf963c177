//! The parser's place in the tokens, and what it has learned so far.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Error;
use crate::text::dialect::Dialect;
use crate::text::expand::Budget;
use crate::text::lexer::{Kind, Token, tokens};
use crate::text::limits::{MAX_NESTING, TEXT_WORK};
use crate::text::syntax::{Doubt, Span, When, syntax};
use crate::text::tree::Node;
use crate::text::types::Type;

/// More doubts than this would only bury the first.
const MOST_DOUBTS: usize = 8;

/// The left side of an assignment.
#[derive(Clone, Default)]
pub(in crate::text) struct Head<'a> {
    pub(in crate::text) target: &'a str,
    pub(in crate::text) span: Span,
    /// The `*` of `*=`; may be empty.
    pub(in crate::text) operator: &'a str,
}

pub(in crate::text) struct Parser<'a> {
    pub(in crate::text) dialect: Dialect,
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) next: usize,
    pub(super) depth: usize,
    pub(super) budget: Budget,
    /// `None` for an integer.
    pub(super) head: Option<Head<'a>>,
    pub(super) variable: Option<&'a str>,
    pub(super) doubts: Vec<Doubt>,
}

/// An expression, and its type if its language gives it one that we know.
pub(super) struct Term {
    pub(super) node: Node,
    pub(super) ty: Option<Type>,
}

impl From<Node> for Term {
    fn from(node: Node) -> Self {
        Self { node, ty: None }
    }
}

pub(super) type Parsed = Result<Term, Error>;

impl<'a> Parser<'a> {
    pub(in crate::text) fn for_polynomial(
        text: &'a str,
        part: Span,
        dialect: Dialect,
        head: Head<'a>,
    ) -> Result<Self, Error> {
        let tokens = tokens(text, part)?;
        Ok(Self {
            dialect: dialect.with(text, &tokens),
            text,
            tokens,
            next: 0,
            depth: 0,
            budget: Budget(TEXT_WORK),
            head: Some(head),
            variable: None,
            doubts: Vec::new(),
        })
    }

    pub(in crate::text) fn for_integer(text: &'a str) -> Result<Self, Error> {
        Ok(Self {
            head: None,
            ..Self::for_polynomial(text, 0..text.len(), Dialect::default(), Head::default())?
        })
    }

    pub(super) fn peek(&self, ahead: usize) -> &Kind<'a> {
        self.tokens.get(self.next + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    pub(super) fn take(&mut self, kind: &Kind<'_>) -> bool {
        let found = self.peek(0) == kind;
        self.next += usize::from(found);
        found
    }

    /// Whether nothing lies between a token and the next.
    pub(super) fn touches(&self, index: usize) -> bool {
        self.tokens
            .get(index + 1)
            .is_some_and(|next| self.tokens[index].span.end == next.span.start)
    }

    pub(super) fn here(&self, message: &str) -> Error {
        syntax(self.tokens[self.next].span.clone(), message)
    }

    /// An error at a token that cannot come here, with its own reason if it has one.
    pub(super) fn unexpected(&self, otherwise: &str) -> Error {
        self.here(match self.peek(0) {
            Kind::ShiftRight(_) => "a right shift is no polynomial (and ^ is always a power)",
            Kind::Or => "a bitwise OR is no polynomial",
            Kind::Comma => "unexpected comma; write one value, with no commas between its digits",
            _ => otherwise,
        })
    }

    /// The text from token `first` to the last one taken.
    pub(super) fn since(&self, first: usize) -> Span {
        let start = self.tokens[first].span.start;
        start..self.tokens[self.next.max(1) - 1].span.end.max(start)
    }

    pub(super) fn doubt(&mut self, when: When, first: usize, message: impl Into<String>) {
        if self.doubts.len() < MOST_DOUBTS || matches!(when, When::Refused) {
            self.doubts.push(Doubt::new(when, self.since(first), message));
        }
    }

    pub(super) fn descend(&mut self) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.here(&format!("the nesting is too deep: the limit is {MAX_NESTING}")));
        }
        Ok(())
    }

    pub(super) fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        self.descend()?;
        let term = parse(self);
        self.depth -= 1;
        term
    }

    pub(super) fn close(&mut self, bracket: char, open: usize) -> Result<(), Error> {
        match self.peek(0) {
            Kind::End => {
                Err(syntax(self.tokens[open].span.clone(), "this bracket is never closed"))
            }
            kind if *kind != Kind::Close(bracket) => {
                Err(self.unexpected(&format!("expected {bracket:?}")))
            }
            _ => {
                self.next += 1;
                Ok(())
            }
        }
    }
}
