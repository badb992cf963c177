//! What one result says about a state, in the two shapes that a lattice can use.
//!
//! A result is followed back through its call's nodes, as a `set` of the values that each may have
//! had. A clue may admit states that the call does not, since every answer is replayed, but it never
//! rules out one that the call admits.

mod cases;
mod integers;
mod monotone;
mod set;
mod shape;
mod trace;
mod tracer;

pub(crate) use shape::{Clue, Remainder};
pub(crate) use trace::clues_of;
