//! Lists of values as programs, editors and spreadsheets save them, read in constant memory.

mod cells;
mod lines;
mod reader;
mod table;
mod values;

pub use lines::Listener;
pub use reader::{Format, List};
pub use values::Kind;
