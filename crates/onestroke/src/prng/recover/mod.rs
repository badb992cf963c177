//! Every state from which a program could have given some results.
//!
//! A `survey` turns results into clues. An `attempt` takes a stretch of them, and has a `plan` of
//! stages that find each base state which those clues admit. It runs the plan for every case of its
//! results and every likely pattern of `redraws`. Each base state then takes the `way_back` to the
//! start, and is replayed against all the results. `search` chooses between that and a sweep.

mod advice;
mod attempt;
mod evidence;
mod machine;
pub(super) mod plan;
mod redraws;
mod rows;
mod schedule;
mod search;
mod shape;
mod sieve;
mod stage;
mod survey;
mod trial;
mod way_back;

pub(super) use evidence::Evidence;
pub(super) use search::Search;
pub(super) use survey::{Survey, narrowed};
