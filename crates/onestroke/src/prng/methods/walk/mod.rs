//! A walk along an orbit, for the places where some results come. It hands the states to a sweep.

mod method;
mod walker;

pub(super) use method::Walk;
