//! `eval`, `invert`, `period`, `jump` and `distance`: one answer for each value.

use onestroke::front::DynPolynomial;
use onestroke::num_bigint::BigInt;
use serde_json::{Value, json};

use crate::args::PerState;
use crate::failure::{Failure, Outcome};
use crate::input;
use crate::output::Output;

/// More preimages than this are printed as residue classes.
const MOST_PREIMAGES: usize = 64;

fn per_state(
    args: &PerState,
    width: Option<u32>,
    out: &mut Output,
    answer: impl Fn(&DynPolynomial, &BigInt, &mut Output) -> Outcome,
) -> Outcome {
    input::check_one_list(args.states.iter().chain([&args.poly]))?;
    let f = input::polynomial(&args.poly, width, out)?;
    // Of these commands only `invert` can answer no.
    let none = |y: &BigInt, out: &Output| json!({ "state": out.number(y), "preimages": [] });
    input::for_each("the state", &args.states, out, |x, out| answer(&f, x, out), none)
}

pub fn eval(args: &PerState, width: Option<u32>, out: &mut Output) -> Outcome {
    per_state(args, width, out, |f, x, out| {
        out.integer(&f.eval(x)?, |out, next| json!({ "state": out.number(x), "next": next }))
    })
}

pub fn invert(args: &PerState, width: Option<u32>, out: &mut Output) -> Outcome {
    per_state(args, width, out, |f, y, out| {
        let listed = |out: &Output, states: &[String]| json!({ "state": out.number(y), "preimages": states });
        if f.is_permutation() {
            return out.integer(&f.invert(y)?, |out, x| listed(out, &[x]));
        }
        let preimages = out.progress.watch(|watch| f.preimages(y, watch))?;
        if preimages.classes().is_empty() {
            return Err(Failure::No(format!("{y} has no preimage")));
        }
        if let Some(states) = preimages.states(MOST_PREIMAGES) {
            let states: Vec<String> = states.iter().map(|x| out.number(x)).collect();
            return out.either(|_| states.join(" "), |out| listed(out, &states));
        }
        let classes = preimages.classes().iter().map(|c| (out.number(&c.residue), c.bits));
        let (text, objects): (Vec<String>, Vec<Value>) = classes
            .map(|(r, bits)| {
                (format!("{r} mod 2^{bits}"), json!({ "residue": r, "bits": bits.to_string() }))
            })
            .unzip();
        out.either(|_| text.join(", "), |out| json!({ "state": out.number(y), "classes": objects }))
    })
}

pub fn period(args: &PerState, width: Option<u32>, out: &mut Output) -> Outcome {
    per_state(args, width, out, |f, x, out| {
        let period = out.progress.watch(|watch| f.period(x, watch))?;
        out.integer(&period.length, |out, length| {
            json!({ "state": out.number(x), "period": length, "tail": out.number(&period.tail) })
        })
    })
}

pub fn jump(arguments: [String; 3], width: Option<u32>, out: &mut Output) -> Outcome {
    per_pair(arguments, ["from", "steps", "to"], width, out, DynPolynomial::jump)
}

pub fn distance(arguments: [String; 3], width: Option<u32>, out: &mut Output) -> Outcome {
    per_pair(arguments, ["from", "to", "steps"], width, out, DynPolynomial::distance)
}

type Question = fn(
    &DynPolynomial,
    &BigInt,
    &BigInt,
    onestroke::front::Watch<'_>,
) -> Result<onestroke::num_bigint::BigUint, onestroke::Error>;

/// Asks about two values, of which either may be a list. `names` are theirs and the answer's.
fn per_pair(
    arguments: [String; 3],
    names: [&str; 3],
    width: Option<u32>,
    out: &mut Output,
    question: Question,
) -> Outcome {
    input::check_one_list(&arguments)?;
    let [poly, values @ ..] = &arguments;
    let f = input::polynomial(poly, width, out)?;
    let varying = usize::from(values[0] != "-");
    let fixed_name = names[1 - varying].to_uppercase();
    let fixed = input::integer(&fixed_name, &values[1 - varying])?;
    if names[1 - varying] != "steps" {
        // Its fault is not that of the list's first line, and an empty list must not hide it.
        f.eval(&fixed).map_err(|error| Failure::from(error).at(fixed_name))?;
    }
    let object = |value: &BigInt, out: &Output, answer: Option<String>| {
        let [a, b] = if varying == 0 { [value, &fixed] } else { [&fixed, value] };
        json!({ names[0]: out.number(a), names[1]: out.number(b), names[2]: answer })
    };
    let answer = |value: &BigInt, out: &mut Output| {
        let [a, b] = if varying == 0 { [value, &fixed] } else { [&fixed, value] };
        let result = out.progress.watch(|watch| question(&f, a, b, watch))?;
        out.integer(&result, |out, result| object(value, out, Some(result)))
    };
    let name = names[varying].to_uppercase();
    input::for_each(&name, &values[varying..=varying], out, answer, |v, out| object(v, out, None))
}
