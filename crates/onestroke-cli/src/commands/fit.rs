//! `fit`: the polynomial behind a list of states.

use std::path::Path;

use onestroke::Error;
use onestroke::front::Observations;

use super::algebra;
use crate::args::Emit;
use crate::failure::{Failure, Outcome};
use crate::list::List;
use crate::output::Output;

/// The line of each state, kept as the few places where lines were skipped.
#[derive(Default)]
struct LineIndex {
    states: u64,
    /// From this state on, a line's number is the state's index plus this.
    offsets: Vec<(u64, u64)>,
}

impl LineIndex {
    fn push(&mut self, line: u64) {
        if self.offsets.last().is_none_or(|&(_, offset)| self.states + offset != line) {
            self.offsets.push((self.states, line - self.states));
        }
        self.states += 1;
    }

    fn line(&self, index: u64) -> u64 {
        index + self.offsets.iter().rfind(|(first, _)| *first <= index).map_or(0, |entry| entry.1)
    }
}

pub fn run(file: &Path, emit: Option<Emit>, width: u32, out: &mut Output) -> Outcome {
    algebra::check_emit(emit, out)?;
    let mut list = List::of_integers(file)?;
    let (mut observed, mut lines) = (Observations::new(width)?, LineIndex::default());
    out.progress.expect(None);
    while let Some(state) = list.next_integer(out)? {
        observed.push(&state).map_err(|error| list.blame(error.into()))?;
        lines.push(list.line());
        out.progress.advance(1);
    }
    out.progress.expect(Some(1));
    let fit = out.progress.watch(|watch| observed.fit(watch));
    let fit = fit.map_err(|error| match error {
        Error::NoFit { index, .. } => Failure::No(format!(
            "line {}: no polynomial mod 2^{width} explains this state together with those before it",
            lines.line(index as u64)
        )),
        error => error.into(),
    })?;

    match fit.confirmations {
        0 => {
            out.note("warning: every transition was needed, so none confirms it; give more states")
        }
        1 => out.note("note: 1 transition confirms it, beyond those needed"),
        n => out.note(format_args!("note: {n} transitions confirm it, beyond those needed")),
    }
    if !fit.unique {
        out.note("warning: the answer is not unique: other functions of this degree fit too");
    }
    if !out.json {
        return algebra::print(&fit.polynomial, emit, out);
    }
    let mut object = out.polynomial_json(&fit.polynomial);
    object["confirmations"] = fit.confirmations.to_string().into();
    object["unique"] = fit.unique.into();
    out.either(|_| String::new(), |_| object)
}
