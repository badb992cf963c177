//! Other people's generators: presets, seeds, calls, and the way back from results to a state.

pub(crate) mod presets;

#[cfg(feature = "front")]
pub(crate) mod call;
#[cfg(feature = "front")]
mod clue;
#[cfg(feature = "front")]
pub(crate) mod diagnose;
#[cfg(feature = "front")]
pub(crate) mod find;
#[cfg(feature = "front")]
pub(crate) mod identify;
#[cfg(feature = "front")]
pub(crate) mod named;
#[cfg(feature = "front")]
pub(crate) mod real;
#[cfg(feature = "front")]
pub(crate) mod recover;
#[cfg(feature = "front")]
mod scan;
#[cfg(feature = "front")]
pub(crate) mod script;
#[cfg(feature = "front")]
pub(crate) mod seed;
#[cfg(feature = "front")]
pub(crate) mod spectral;

#[cfg(all(test, feature = "front"))]
mod tests;
