//! One function for each command.

mod algebra;
mod describe;
mod draw;
mod fit;
mod random;
mod seq;
mod states;

use clap::CommandFactory;

use crate::args::{Cli, Command};
use crate::failure::{Failure, Outcome};
use crate::input;
use crate::output::Output;

/// The width where neither an option nor a polynomial gives one.
const DEFAULT_WIDTH: u32 = 64;
/// The 64-bit results that a bulk command makes at a time.
const BLOCK: usize = 1 << 13;

pub fn run(cli: Cli, out: &mut Output) -> Outcome {
    let width = cli.options.width.as_deref().map(parse_width).transpose()?;
    match cli.command {
        Command::Presets | Command::Shuffle(_) | Command::Completions { .. } if width.is_some() => {
            Err(Failure::bad("--width does not apply to this command"))
        }
        Command::Check { poly } => describe::check(&poly, width, out),
        Command::Cycles { poly } => describe::cycles(&poly, width, out),
        Command::Presets => describe::presets(out),
        Command::Eval(args) => states::eval(&args, width, out),
        Command::Invert(args) => states::invert(&args, width, out),
        Command::Period(args) => states::period(&args, width, out),
        Command::Jump { poly, from, steps } => states::jump([poly, from, steps], width, out),
        Command::Distance { poly, from, to } => states::distance([poly, from, to], width, out),
        Command::Seq(args) => seq::run(&args, width, out),
        Command::Poly { operation, emit } => algebra::run(operation, emit, width, out),
        Command::Fit { file, emit } => fit::run(&file, emit, width.unwrap_or(DEFAULT_WIDTH), out),
        Command::Draw(args) => draw::run(&args, width, out),
        Command::Random(args) => random::polynomials(&args, width.unwrap_or(DEFAULT_WIDTH), out),
        Command::Stream(args) => random::stream(&args, width, out),
        Command::Shuffle(args) => random::shuffle(&args, out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "onestroke", &mut script);
            out.bytes(&script, 1)
        }
    }
}

/// The library checks the range; this only gets the number to it.
fn parse_width(text: &str) -> Outcome<u32> {
    let width = input::integer("--width", text)?;
    width.try_into().map_err(|_| Failure::bad("the width must be from 1 to 16384 bits"))
}
