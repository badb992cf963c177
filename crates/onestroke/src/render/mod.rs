//! Pictures and source code.

mod card;
mod graph;
mod scatter;
pub(crate) mod source;

pub(crate) use card::Title;
pub(crate) use graph::graph;
pub(crate) use scatter::Scatter;
