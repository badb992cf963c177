//! Before a search says no: the other ways in which its calls and its values can be read.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::methods::{ALL, for_map};
use super::search::{Found, Question, Starts, least_seeds, refusal, search};
use super::seen::program::Program;
use super::seen::{Evidence, Reading, Script, Texts};
use crate::Error;
use crate::error::out_of_range;
use crate::watch::Watch;

/// A question that is the same in every reading.
pub(super) struct Inquiry<'a> {
    pub(super) starts: Starts<'a>,
    pub(super) most: usize,
    /// Whether the least `most` seeds are wanted, however many fit.
    pub(super) takes_least: bool,
    pub(super) watch: Watch<'a>,
}

/// An answer, and the reading that gave it. If it is empty, that is the first valid reading.
pub(crate) struct Fitted {
    pub(crate) found: Found,
    pub(crate) program: Program,
    pub(crate) script: Script,
    pub(super) reading: Reading,
    /// The low bits of a state that the results depend on.
    pub(crate) bits_used: u32,
    pub(crate) notes: Vec<String>,
}

impl Inquiry<'_> {
    /// Asks about each reading in turn, until one has an answer.
    ///
    /// If no reading is valid, the error says what is wrong with the values as written. If one cannot
    /// be searched, that is the error, since a no would not be proved.
    pub(super) fn first_fitting(
        &self,
        program: &Program,
        texts: Texts<'_>,
    ) -> Result<Fitted, Error> {
        let mut first_valid = match Script::read(program, texts, Reading::AsWritten) {
            Ok(script) => Ok(self.ask(program, script, Reading::AsWritten)?),
            Err(bad_input) => Err(bad_input),
        };
        let other = match &first_valid {
            Ok(fitted) if !fitted.found.is_empty() => return first_valid,
            Ok(fitted) => {
                program.other_reading().filter(|other| differ(program, other, &fitted.script))
            }
            Err(_) => program.other_reading(),
        };
        let mut refused = None;
        for reading in Reading::ALL {
            for other in [None].into_iter().chain(other.iter().map(Some)) {
                let candidate = other.unwrap_or(program);
                let Some(how) = description(reading, other) else { continue };
                let script = Script::read(candidate, texts, reading).ok();
                let Some(script) = script.filter(|script| script.is_new(reading)) else { continue };
                match self.ask(candidate, script, reading) {
                    Ok(mut fitted) if !fitted.found.is_empty() => {
                        fitted
                            .notes
                            .push(format!("nothing fits as written, so this answer is with {how}"));
                        return Ok(fitted);
                    }
                    Ok(empty) => first_valid = first_valid.or(Ok(empty)),
                    Err(Error::Interrupted) => return Err(Error::Interrupted),
                    Err(why) => {
                        refused.get_or_insert_with(|| {
                            out_of_range!("nothing fits as written, and with {how}, {why}")
                        });
                    }
                }
            }
        }
        refused.map_or(first_valid, Err)
    }

    fn ask(&self, program: &Program, script: Script, reading: Reading) -> Result<Fitted, Error> {
        let Self { starts, most, watch, .. } = *self;
        if !matches!(starts, Starts::State(_))
            && script.events.iter().all(|event| event.seen().is_none())
        {
            return Err(out_of_range!("no result was given; more are needed"));
        }
        let evidence = Evidence::new(program.map(), &script.events, &[], watch)?;
        let question =
            Question { starts, ..Question::new(&program.stepper, &script.events, &evidence, most) };
        let methods = for_map(ALL, program.map());
        let found = match starts {
            Starts::Seeds(seeds) if self.takes_least => {
                least_seeds(methods, question, seeds, watch)
            }
            _ => search(methods, question, watch),
        };
        let found = found.map_err(|stop| refusal(methods, question, stop, watch))?;
        let notes = script.own_calls.values().filter_map(|call| program.doubt(call)).collect();
        Ok(Fitted {
            found,
            program: program.clone(),
            script,
            reading,
            bits_used: evidence.summary.width(),
            notes,
        })
    }
}

/// Whether any call could give other results in the other program.
fn differ(program: &Program, other: &Program, script: &Script) -> bool {
    let mut own_calls = script.own_calls.iter();
    program.calls.iter().zip(&other.calls).any(|(call, twin)| !call.is_same(twin))
        || own_calls.any(|(text, call)| other.own_call(text).is_ok_and(|twin| !call.is_same(&twin)))
}

/// How a reading departs from what is written, if it does.
fn description(reading: Reading, other: Option<&Program>) -> Option<String> {
    let calls = other.map(|other| match other.style.lang {
        Some(lang) => format!("the calls read as {} ({})", lang.name(), lang.flag()),
        None => "the calls read as mathematics (no --lang)".into(),
    });
    let values = reading.description().map(|values| format!("the values read as {values}"));
    calls.into_iter().chain(values).reduce(|calls, values| format!("{calls}, and {values}"))
}
