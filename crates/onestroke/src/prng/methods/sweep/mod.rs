//! Trying each of many starts against the calls themselves. It serves any call, XOR included.
//!
//! The first few `events` become `code`, which is run on `lanes`, for a block of starts from a
//! `feed`. `passing` keeps track of the starts that are left, which are replayed one by one. A walk
//! makes its first checks on the `tops` of its states, where it can.

mod calls;
mod code;
mod events;
mod feed;
mod lane;
mod lanes;
mod method;
mod passing;
mod sweeper;
mod tops;

pub(super) use feed::Feed;
pub(super) use lane::BLOCK;
pub(super) use method::{EachSeed, EachState};
pub(super) use sweeper::{Collect, Sweep};
