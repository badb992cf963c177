//! The program as a user runs it.

mod code;
mod commands;
#[cfg(target_os = "linux")]
mod devices;
#[cfg(unix)]
mod docs;
mod draw;
mod emit;
mod lists;
#[cfg(target_os = "linux")]
mod pipes;
mod results;
mod run;
mod tables;
mod tools;
