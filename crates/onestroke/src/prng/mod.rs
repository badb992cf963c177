//! Other people's generators: from a seed to results, and from results back to a state or a seed.
//!
//! A `program` is a map with its calls. What it showed is read into a `script` of events, whose
//! results give `clue`s. From those, `recover` finds states, `seeds` finds seeds, and `find` counts
//! steps. For results of only a bit or two, `recover` turns to `fourier`. Each candidate that any
//! of them finds is replayed against the whole script.

pub(crate) mod deck;
pub(crate) mod program;
pub(crate) mod script;
pub(crate) mod style;

mod clue;
mod cost;
mod fourier;
mod outcome;
mod recover;
mod scan;
pub(crate) mod seeds;
mod sweep;
mod visits;

pub(crate) mod answer;
mod diagnose;
pub(crate) mod find;
pub(crate) mod identify;
pub(crate) mod spectral;

#[cfg(test)]
mod tests;
