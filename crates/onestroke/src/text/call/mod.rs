//! The tree with a language's arithmetic: a call, ready to be made.
//!
//! A text has up to three readings: as C, as Java, and as mathematics, where integers have no
//! bounds and `/` makes a fraction. Floats follow their types in all three.

mod arithmetic;
mod functions;
mod literals;
mod named;
mod reader;
mod typer;
mod walk;

pub(crate) use reader::{Setting, compile, doubt};
