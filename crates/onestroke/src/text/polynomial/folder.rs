//! What is learned while a tree is folded into a polynomial.

use alloc::string::String;
use alloc::vec::Vec;

use super::expand::Budget;
use super::node::Node;
use crate::Error;
use crate::text::limits::{MOST_DOUBTS, TEXT_WORK};
use crate::text::parser::Source;
use crate::text::syntax::{Doubt, Span, When};
use crate::text::types::Type;

pub(super) struct Folder<'a, 't> {
    pub(super) source: Source<'a, 't>,
    pub(super) budget: Budget,
    /// Whether the text is an integer, which has no variable.
    pub(super) is_constant: bool,
    pub(super) variable: Option<&'a str>,
    pub(super) doubts: Vec<Doubt>,
}

/// An expression, and its type if its language gives it one that we know.
pub(super) struct Term {
    pub(super) node: Node,
    pub(super) ty: Option<Type>,
}

pub(super) type Folded = Result<Term, Error>;

impl From<Node> for Term {
    fn from(node: Node) -> Self {
        Self { node, ty: None }
    }
}

impl Term {
    pub(super) fn cast(self, ty: Type, span: Span) -> Self {
        Self { node: self.node.cast(ty, span), ty: Some(ty) }
    }
}

impl<'a, 't> Folder<'a, 't> {
    pub(super) fn new(source: Source<'a, 't>, is_constant: bool) -> Self {
        Self { source, budget: Budget(TEXT_WORK), is_constant, variable: None, doubts: Vec::new() }
    }

    pub(super) fn doubt(&mut self, when: When, span: &Span, message: impl Into<String>) {
        if self.doubts.len() < MOST_DOUBTS || matches!(when, When::Refused) {
            self.doubts.push(Doubt::new(when, span.clone(), message));
        }
    }
}
