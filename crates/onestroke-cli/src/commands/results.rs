//! `outputs`, `recover`, `find` and `identify`: between states and what a program shows.

use std::path::Path;

use onestroke::front::{self, Prng, Recovery, Value};
use onestroke::num_bigint::{BigInt, BigUint};
use serde_json::json;

use super::MOST_LISTED;
use crate::args::{Calls, Find, Outputs, Recover};
use crate::failure::{Failure, Outcome};
use crate::input::{self, Input, Role};
use crate::list::Kind;
use crate::output::Output;

/// The most values that the library takes.
const MAX_VALUES: usize = 1 << 20;
const MAX_NEXT: u32 = 1 << 20;

fn generator(args: &Calls, input: &Input, out: &mut Output) -> Outcome<Prng> {
    let prng = Prng::new(input.polynomial(&args.poly, out)?);
    for call in &args.calls {
        prng.with_calls(&[call]).map_err(|error| Failure::in_text(error, call).at("--call"))?;
    }
    Ok(prng.with_calls(&args.calls)?)
}

fn values(arguments: &[String], input: &Input, out: &mut Output) -> Outcome<Vec<String>> {
    let mut values = Vec::new();
    for argument in arguments {
        if argument != "-" {
            input::check_no_file("the value", argument)?;
            values.push(argument.clone());
            continue;
        }
        let mut list = input.list(Path::new("-"), Kind::Results)?;
        while values.len() <= MAX_VALUES
            && let Some(value) = list.next_text(out)?
        {
            values.push(value);
        }
    }
    Ok(values)
}

fn shown(value: &Value, out: &Output) -> String {
    match value {
        Value::Integer(integer) => out.number(integer),
        other => other.to_string(),
    }
}

pub fn outputs(args: &Outputs, input: &Input, out: &mut Output) -> Outcome {
    let (name, start) = match (&args.seed, &args.from) {
        (Some(seed), _) => ("--seed", seed),
        (_, from) => ("--from", from.as_ref().expect("one of the two is required")),
    };
    input::check_one_list([&args.calls.poly, start])?;
    let prng = generator(&args.calls, input, out)?;
    let (skip, count) = (input::integer("--skip", &args.skip)?, input::count("-n", &args.count)?);
    let answer = |value: &BigInt, out: &mut Output| {
        let from =
            if args.seed.is_some() { input::seeded(&prng, value, out)? } else { value.clone() };
        let mut results = out.progress.watch(|watch| prng.outputs(&from, &skip, watch))?;
        if start != "-" {
            out.progress.expect(Some(count));
        }
        (0..count).zip(&mut results).try_for_each(|(_, value)| {
            out.either(|out| shown(&value, out), |out| json!({ "output": shown(&value, out) }))
        })
    };
    let role = if args.seed.is_some() { Role::Number(name) } else { Role::State(name, &prng) };
    input.for_each(role, std::slice::from_ref(start), out, answer, |_, _| json!({ "output": null }))
}

pub fn recover(args: &Recover, input: &Input, out: &mut Output) -> Outcome {
    input::check_one_list(args.values.iter().chain([&args.calls.poly]))?;
    let prng = generator(&args.calls, input, out)?;
    let next = input::count("--next", &args.next)?;
    if next > MAX_NEXT.into() {
        return Err(Failure::Bad(format!(
            "--next must be {MAX_NEXT} at most; outputs gives any number"
        )));
    }
    let max = input::count("--max", &args.max)?.try_into().unwrap_or(usize::MAX);
    let values = values(&args.values, input, out)?;
    let recovery = out.progress.watch(|watch| prng.recover(&values, max, watch))?;
    let (set, next) = (recovery.states(), next as usize);
    if let Some(states) = set.states(MOST_LISTED.max(set.classes().len())) {
        return states.iter().try_for_each(|state| {
            let seed = prng.seed(state).map(|seed| out.number(&seed));
            let fields = json!({ "state": out.number(state), "seed": seed });
            print_start(&recovery, state, next, (out.number(state), fields), out)
        });
    }
    if next > 0 && !recovery.decides_next() {
        return Err(Failure::bad(
            "the calls still to come show bits that these results do not; more results are needed",
        ));
    }
    set.classes()
        .try_for_each(|class| print_start(&recovery, class.residue, next, out.class(class), out))
}

/// One line of a recovery, which starts with a state or a class.
fn print_start(
    recovery: &Recovery,
    start: &BigUint,
    next: usize,
    (text, mut object): (String, serde_json::Value),
    out: &mut Output,
) -> Outcome {
    let results = recovery.after(start)?;
    object["after"] = out.number(results.state()).into();
    let results: Vec<String> = results.take(next).map(|value| shown(&value, out)).collect();
    object["next"] = results.clone().into();
    out.either(|_| [vec![text], results].concat().join(" "), |_| object)
}

pub fn find(args: &Find, input: &Input, out: &mut Output) -> Outcome {
    input::check_one_list(args.values.iter().chain([&args.calls.poly]))?;
    let prng = generator(&args.calls, input, out)?;
    let from = Role::State("--from", &prng).read(&args.from, out)?;
    let count = input::count("-n", &args.count)?.try_into().unwrap_or(usize::MAX);
    let values = values(&args.values, input, out)?;
    let answers = out.progress.watch(|watch| prng.find(&from, &values, count, watch))?;
    if answers.len() < count {
        out.note("note: these results come no more after that");
    }
    answers.iter().try_for_each(|steps| out.integer(steps, |_, steps| json!({ "steps": steps })))
}

pub fn identify(arguments: &[String], input: &Input, out: &mut Output) -> Outcome {
    input::check_one_list(arguments)?;
    let values = values(arguments, input, out)?;
    for found in out.progress.watch(|watch| front::identify(&values, watch))? {
        let (preset, call, state) = (found.preset.name, &found.call, out.number(&found.state));
        out.either(
            |_| format!("{preset} {call} {state}"),
            |_| json!({ "preset": preset, "call": call, "state": state }),
        )?;
    }
    Ok(())
}
