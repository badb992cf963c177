//! A map as source code: one `step` to paste, or a whole `file` that also jumps and measures.
//!
//! The `constants` are worked out once for all languages. Each language has one template, which
//! looks like its output, and a `dialect`, which says how it writes numbers.

mod constants;
mod dialect;
mod file;
mod step;
mod template;

pub use dialect::Language;
pub(crate) use file::{Naming, file};
pub(crate) use step::step;
