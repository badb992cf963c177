//! Before a search says no: the other ways in which its calls and its values can be read.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::reader::{Script, Texts};
use super::wanted::Reading;
use crate::Error;
use crate::error::out_of_range;
use crate::prng::program::Program;

/// A question about one reading. `None` is a no.
type Ask<'a, T> = &'a mut dyn FnMut(&Program, &Script) -> Result<Option<T>, Error>;

/// An answer, and the reading that gave it.
pub(crate) struct Fitted<T> {
    pub(crate) answer: T,
    pub(crate) program: Program,
    pub(crate) script: Script,
    pub(crate) notes: Vec<String>,
}

/// Asks about each reading in turn, until one has an answer. `None` if the answer is always no.
///
/// If the values make no sense as written, and no other reading has an answer, the error says why.
/// If a reading cannot be searched, that is the error, since a no would not be proved.
pub(crate) fn first_fitting<T>(
    program: &Program,
    texts: Texts<'_>,
    ask: Ask<'_, T>,
) -> Result<Option<Fitted<T>>, Error> {
    let (mut failure, mut own_texts) = (None, Vec::new());
    match Script::read(program, texts, Reading::AsWritten) {
        Ok(script) => match ask(program, &script)? {
            Some(answer) => return Ok(Some(Fitted::new(answer, program, script, None))),
            None => own_texts.extend(script.own_calls.into_keys()),
        },
        Err(error) => failure = Some(error),
    }
    let other = program
        .other_reading()
        .filter(|other| failure.is_some() || differ(program, other, &own_texts));
    let mut refusal = None;
    for reading in Reading::ALL {
        for (candidate, is_other) in
            [(program, false)].into_iter().chain(other.iter().map(|other| (other, true)))
        {
            let Some(how) = description(reading, is_other.then_some(candidate)) else { continue };
            let Ok(script) = Script::read(candidate, texts, reading) else { continue };
            if !script.is_new(reading) {
                continue;
            }
            match ask(candidate, &script) {
                Ok(Some(answer)) => {
                    return Ok(Some(Fitted::new(answer, candidate, script, Some(how))));
                }
                Ok(None) => {}
                Err(Error::OutOfRange(why)) => {
                    refusal.get_or_insert_with(|| {
                        out_of_range!("nothing fits as written, and with {how}, {why}")
                    });
                }
                Err(error) => return Err(error),
            }
        }
    }
    refusal.or(failure).map_or(Ok(None), Err)
}

/// Whether any call could give other results in the other program.
fn differ(program: &Program, other: &Program, own_texts: &[String]) -> bool {
    let own_differs = |text: &String| match (program.own_call(text), other.own_call(text)) {
        (Ok(call), Ok(twin)) => !call.is_same(&twin),
        _ => false,
    };
    program.calls.iter().zip(&other.calls).any(|(call, twin)| !call.is_same(twin))
        || own_texts.iter().any(own_differs)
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

impl<T> Fitted<T> {
    fn new(answer: T, program: &Program, script: Script, how: Option<String>) -> Self {
        let mut notes: Vec<String> =
            script.own_calls.keys().filter_map(|text| program.doubt(text)).collect();
        notes.extend(
            how.map(|how| format!("nothing fits as written, so this answer is with {how}")),
        );
        Self { answer, program: program.clone(), script, notes }
    }
}
