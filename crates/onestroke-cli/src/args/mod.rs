//! The command line, from its words to a [`Cli`].

mod grammar;
mod help;
mod negatives;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches};
use clap_complete::Shell;

pub use grammar::*;
pub use negatives::{protect_negatives, unprotected};

/// Reads arguments that [`protect_negatives`] has seen. A request for help is an error too.
pub fn parse(arguments: Vec<OsString>) -> Result<Cli, clap::Error> {
    Cli::from_arg_matches(&help::command().try_get_matches_from(arguments)?)
}

/// The script that completes the program's arguments in a shell.
pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "onestroke", &mut script);
    script
}
