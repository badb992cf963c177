//! Arguments as values: polynomials, integers, and `-` for a list of either.

use std::fmt::Display;
use std::path::Path;

use onestroke::front::{DynPolynomial, parse_integer};
use onestroke::num_bigint::BigInt;

use crate::failure::{Failure, Outcome};
use crate::list::List;
use crate::output::Output;

pub fn integer(name: &str, text: &str) -> Outcome<BigInt> {
    if text == "-" {
        return Err(Failure::Bad(format!("{name} takes one integer, not a list")));
    }
    parse_integer(text).map_err(|error| Failure::in_text(error, text).at(name))
}

/// An integer from 0 to `max`.
pub fn bounded<T: TryFrom<BigInt> + Display>(name: &str, text: &str, max: T) -> Outcome<T> {
    let out_of_range = |_| Failure::Bad(format!("{name} must be from 0 to {max}"));
    integer(name, text)?.try_into().map_err(out_of_range)
}

/// A number of results. One beyond 2^128 is as endless as 2^128 − 1.
pub fn count(name: &str, text: &str) -> Outcome<u128> {
    match integer(name, text)? {
        count if count < BigInt::ZERO => Err(Failure::Bad(format!("{name} must not be negative"))),
        count => Ok(count.try_into().unwrap_or(u128::MAX)),
    }
}

pub fn parse_polynomial(text: &str, width: Option<u32>, out: &Output) -> Outcome<DynPolynomial> {
    let parsed = out.progress.watch(|watch| DynPolynomial::parse(text, width, watch));
    parsed.map_err(|error| Failure::in_text(error, text))
}

pub fn width_in(text: &str) -> Outcome<Option<u32>> {
    DynPolynomial::width_in(text).map_err(|error| Failure::in_text(error, text))
}

/// The text of a polynomial; `-` reads it from standard input, since a shell limits an argument.
pub fn polynomial_text(argument: &str, out: &mut Output) -> Outcome<String> {
    if argument != "-" {
        return Ok(argument.into());
    }
    let mut list = List::of_polynomials()?;
    let text = list.next_text(out)?.ok_or_else(|| Failure::bad("standard input is empty"))?;
    match list.next_text(out)? {
        None => Ok(text),
        Some(_) => Err(list.blame(Failure::bad("this command takes one polynomial, on one line"))),
    }
}

pub fn polynomial(argument: &str, width: Option<u32>, out: &mut Output) -> Outcome<DynPolynomial> {
    parse_polynomial(&polynomial_text(argument, out)?, width, out)
}

pub fn check_one_list<'a>(arguments: impl IntoIterator<Item = &'a String>) -> Outcome {
    match arguments.into_iter().filter(|argument| *argument == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::bad("only one argument can be -, since there is one standard input")),
    }
}

/// Answers for each of the values, where `-` stands for those on standard input.
///
/// A no does not stop the rest: `blank` holds its place, so that lines still match, and the run
/// ends with the first reason. A lone value needs no place held, except in JSON.
pub fn for_each(
    name: &str,
    arguments: &[String],
    out: &mut Output,
    mut answer: impl FnMut(&BigInt, &mut Output) -> Outcome,
    blank: impl Fn(&BigInt, &Output) -> serde_json::Value,
) -> Outcome {
    let parse = |text: &String| (text != "-").then(|| integer(name, text)).transpose();
    let values: Vec<Option<BigInt>> = arguments.iter().map(parse).collect::<Outcome<_>>()?;
    let is_alone = matches!(values[..], [Some(_)]);
    out.progress.expect(values.iter().all(Option::is_some).then_some(values.len() as u128));

    let (mut first_no, mut more) = (None, 0u64);
    let mut ask = |value: &BigInt, list: Option<&List>, out: &mut Output| {
        let Err(failure) = answer(value, out) else { return Ok(()) };
        let failure = match list {
            Some(list) => list.blame(failure),
            None => failure,
        };
        match failure {
            Failure::No(reason) if first_no.is_none() => first_no = Some(reason),
            Failure::No(_) => more += 1,
            other => return Err(other),
        }
        if is_alone && !out.json {
            Ok(())
        } else {
            out.either(|_| String::new(), |out| blank(value, out))
        }
    };
    for value in &values {
        if let Some(value) = value {
            ask(value, None, out)?;
            continue;
        }
        let mut list = List::of_integers(Path::new("-"))?;
        while let Some(value) = list.next_integer(out)? {
            ask(&value, Some(&list), out)?;
        }
    }
    match first_no {
        None => Ok(()),
        Some(reason) if more == 0 => Err(Failure::No(reason)),
        Some(reason) => Err(Failure::No(format!("{reason} (and {more} more without an answer)"))),
    }
}
