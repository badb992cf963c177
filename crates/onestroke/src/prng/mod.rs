//! Other people's generators: from a seed to results, and from results back to a state or a seed.
//!
//! There are three rooms, each of which uses only those before it:
//!
//! - [`seen`] holds what a program showed, the clues in that, and the exact replay.
//! - [`search`] holds the one question, and the chooser that has it answered.
//! - [`methods`] holds the ways to answer it.
//!
//! The other files are the users' tasks, each of which puts its questions to the search.

mod units;

mod methods;
mod search;
pub(crate) mod seen;

mod diagnose;
pub(crate) mod find;
pub(crate) mod identify;
pub(crate) mod predict;
mod readings;
pub(crate) mod recover;
pub(crate) mod spectral;

pub(crate) use readings::Fitted;
pub use search::Seeded;
