//! Trying each of many starts against the calls themselves. It serves any call, XOR included.
//!
//! The first few calls are worked out for a block of starts at once, on vectors. The starts that
//! pass are replayed one by one.

mod code;
mod lanes;
mod rounds;
mod starts;
mod sweeper;

pub(super) use starts::{Starts, StateAt};
pub(super) use sweeper::Sweep;
