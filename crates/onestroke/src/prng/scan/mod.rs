//! A scan along an orbit for the places where some results come.
//!
//! On a word, the *tops* of a block of states, their highest 32 bits, are made on vectors. A few
//! clues are tested on them, also on vectors, and only the places that pass are replayed.

mod filter;
mod powers;
mod scanner;

pub(super) use scanner::Scanner;
