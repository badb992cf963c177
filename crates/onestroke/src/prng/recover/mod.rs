//! Every state from which a program could have given some results.
//!
//! Results become clues, the clues are planned into stages, and the stages find each base state
//! that the clues admit. Each is then stepped back to the start, and replayed against all results.

pub(crate) mod evidence;
mod machine;
pub(super) mod plan;
mod redraws;
mod rows;
mod search;
mod stage;

pub(crate) use search::{Found, MOST_WORK, Search};
