//! Polynomials, integers, calls and results, as people type or paste them.
//!
//! The rule throughout: a construct is read with its own language's meaning, or refused with the
//! cause. Where the languages that it could be in disagree, it is read as mathematics, with a note.

mod bounds;
pub(crate) mod call;
mod dialect;
mod expand;
mod formula;
mod integer;
mod lexer;
mod limits;
mod names;
mod number;
mod parser;
mod statement;
mod syntax;
mod tree;
mod types;
pub(crate) mod values;

pub(crate) use expand::{Expansion, expand};
pub(crate) use formula::Formula;
pub use integer::parse_integer;
pub use syntax::Note;
