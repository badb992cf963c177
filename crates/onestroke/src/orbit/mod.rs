//! Random access to a cycle, through tables.

#[cfg(feature = "front")]
pub(crate) mod cycle;
mod lanes;
mod method;
mod rows;
mod slices;
pub(crate) mod states;
mod sums;
mod tables;

pub use tables::Orbit;
