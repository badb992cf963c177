//! Pictures and source code, from coefficients and states that others have worked out.

mod card;
mod code;
mod graph;
mod modular_code;
mod numbers;
mod scatter;

pub(crate) use card::Title;
pub use code::Language;
pub(crate) use code::code;
pub(crate) use graph::graph;
pub(crate) use scatter::Scatter;
