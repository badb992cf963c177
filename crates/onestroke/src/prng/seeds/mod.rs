//! Seeds: the state that each gives, and the ones in a range that explain some results.

mod any;
mod line;
mod question;
mod routes;
mod rule;

pub(super) use any::any;
pub use question::Seeded;
pub(super) use question::{Question, Refusal};
pub(super) use routes::solve;
pub(crate) use rule::Rule;
