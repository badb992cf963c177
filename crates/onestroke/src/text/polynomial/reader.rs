//! A whole text, from its statement to a folded expression.

use alloc::format;
use alloc::vec::Vec;

use super::arithmetic::Op;
use super::declaration;
use super::folder::{Folded, Folder};
use super::node::Node;
use crate::Error;
use crate::text::dialect::Dialect;
use crate::text::lexer::{Grammar, tokens};
use crate::text::parser::{Source, parse};
use crate::text::statement::{Head, Statement};
use crate::text::syntax::{Doubt, syntax};
use crate::text::tree::Expr;

const GRAMMAR: Grammar = Grammar::Polynomial;

pub(super) struct Reading {
    pub(super) node: Node,
    pub(super) dialect: Dialect,
    pub(super) doubts: Vec<Doubt>,
}

pub(super) fn polynomial(text: &str) -> Result<Reading, Error> {
    let statement = Statement::split(text, GRAMMAR)?;
    let (dialect, declared_doubt) = declaration::dialect(&statement);
    let tokens = tokens(text, statement.expression, GRAMMAR)?;
    let dialect = dialect.with(text, &tokens);
    let target = statement.head.as_ref().map_or("", |head| head.target);
    let source = Source { text, tokens: &tokens, grammar: GRAMMAR, dialect, target };
    let (tree, parsed_doubts) = parse(source)?;

    let mut folder = Folder::new(source, false);
    let mut node = match &statement.head {
        Some(head) => folder.assignment(head, &tree)?.node,
        None => folder.fold(&tree)?.node,
    };
    folder.check_literals()?;
    if let (Some(ty), Some(head)) = (dialect.declared, statement.head) {
        node = node.cast(ty, head.span);
    }
    let doubts = declared_doubt.into_iter().chain(parsed_doubts).chain(folder.doubts).collect();
    Ok(Reading { node, dialect, doubts })
}

/// An expression with no variable.
pub(super) fn constant(text: &str) -> Result<Node, Error> {
    let tokens = tokens(text, 0..text.len(), GRAMMAR)?;
    let dialect = Dialect::default().with(text, &tokens);
    let source = Source { text, tokens: &tokens, grammar: GRAMMAR, dialect, target: "" };
    let (tree, _) = parse(source)?;
    Ok(Folder::new(source, true).fold(&tree)?.node.settle())
}

impl<'a> Folder<'a, '_> {
    /// The value that is assigned, which for `x *= 5` includes the variable.
    fn assignment(&mut self, head: &Head<'a>, tree: &Expr<'a>) -> Folded {
        let op = match head.operator {
            "*" => Op::Times,
            "+" => Op::Plus,
            "-" => Op::Minus,
            _ => return self.fold(tree),
        };
        let variable =
            self.variable(head.target.trim_start_matches(['*', '$']), head.span.clone())?;
        let term = self.fold(tree)?;
        self.combine(variable, op, term, &tree.span)
    }

    /// Refuses the literals that have two readings, now that the variable is known.
    fn check_literals(&self) -> Result<(), Error> {
        for token in self.source.tokens {
            let message = match token.literal() {
                Some(literal) if Some(literal.suffix) == self.variable => {
                    format!(
                        "{0} may be the variable or a C suffix here; write *{0}",
                        literal.suffix
                    )
                }
                Some(literal) if literal.looks_octal => {
                    "a leading 0 means octal in C; drop it, or write 0o for octal".into()
                }
                _ => continue,
            };
            return Err(syntax(token.span.clone(), message));
        }
        Ok(())
    }
}
