//! A walk along an orbit, for the places where some results come.
//!
//! On a word, the *tops* of a block of states, their highest 32 bits, are made on vectors. A few
//! clues are tested on them, also on vectors, and only the places that pass are replayed. Where the
//! clues are too weak for that, a sweep tries the states.

mod filter;
mod method;
mod powers;
mod walker;

pub(super) use method::Walk;
