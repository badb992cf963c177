//! The `onestroke` program: commands, lists and printing. The mathematics is the library's.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod failure;
mod file;
mod input;
mod json;
mod output;
mod progress;

use std::process::ExitCode;

use failure::Failure;
use output::Output;

fn main() -> ExitCode {
    let arguments = args::protect_negatives(std::env::args_os());
    let has_list = arguments.iter().any(|argument| argument == "-" || argument == "--from=-");
    let result = match args::parse(arguments) {
        Ok(cli) => {
            let mut out = Output::new(cli.options.hex, cli.options.json);
            let result = commands::run(cli, has_list, &mut out);
            // The answers before a bad line still count.
            out.finish().and(result)
        }
        Err(usage) if usage.use_stderr() => {
            // A failure to report a failure has nowhere to go.
            let _ = usage.print();
            Err(Failure::Reported(2))
        }
        Err(help) => help.print().map_err(Failure::Write),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
