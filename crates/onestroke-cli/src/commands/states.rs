//! `eval`, `invert`, `period`, `jump` and `distance`: one answer for each value.

use onestroke::front::{DynPolynomial, Prng};
use onestroke::num_bigint::BigInt;

use super::MOST_LISTED;
use crate::args::PerState;
use crate::failure::{Failure, Outcome};
use crate::input::{self, Input, Role};
use crate::json::{Json, object};
use crate::output::Output;

fn per_state(
    args: &PerState,
    input: &Input,
    out: &mut Output,
    answer: impl Fn(&DynPolynomial, &BigInt, &mut Output) -> Outcome,
) -> Outcome {
    input::check_one_list(args.states.iter().chain([&args.poly]))?;
    let f = input.polynomial(&args.poly, out)?;
    // Of these commands only `invert` can answer no.
    let none = |y: &BigInt, out: &Output| {
        let state = out.given_state(&f, y);
        object!("state" => state, "preimages" => Vec::<String>::new())
    };
    let prng = Prng::new(f.clone());
    input.for_each(
        Role::State("the state", &prng),
        &args.states,
        out,
        |x, out| answer(&f, x, out),
        none,
    )
}

pub fn eval(args: &PerState, input: &Input, out: &mut Output) -> Outcome {
    per_state(args, input, out, |f, x, out| {
        out.state_line(
            f,
            &f.eval(x)?,
            |out, next| object!("state" => out.given_state(f, x), "next" => next),
        )
    })
}

pub fn invert(args: &PerState, input: &Input, out: &mut Output) -> Outcome {
    per_state(args, input, out, |f, y, out| {
        let listed = |out: &Output, states: &[String]| {
            let state = out.given_state(f, y);
            object!("state" => state, "preimages" => states)
        };
        if f.is_permutation() {
            return out.state_line(f, &f.invert(y)?, |out, x| listed(out, &[x]));
        }
        let preimages = out.progress.watch(|watch| f.solve(y, watch))?;
        if preimages.classes().len() == 0 {
            return Err(Failure::No(format!("{y} has no preimage")));
        }
        if let Some(states) = preimages.states(MOST_LISTED) {
            let states: Vec<String> = states.iter().map(|x| out.number(x)).collect();
            return out.either(|_| states.join(" "), |out| listed(out, &states));
        }
        let (text, objects): (Vec<String>, Vec<Json>) =
            preimages.classes().map(|class| out.class(f, class)).unzip();
        out.either(
            |_| text.join(", "),
            |out| object!("state" => out.number(y), "classes" => objects),
        )
    })
}

pub fn period(args: &PerState, input: &Input, out: &mut Output) -> Outcome {
    per_state(args, input, out, |f, x, out| {
        let period = out.progress.watch(|watch| f.period(x, watch))?;
        out.integer(&period.length, |out, length| {
            let state = out.given_state(f, x);
            let tail = out.number(&period.tail);
            object!("state" => state, "period" => length, "tail" => tail)
        })
    })
}

pub fn jump(arguments: [String; 3], input: &Input, out: &mut Output) -> Outcome {
    per_pair(arguments, ["from", "steps", "to"], input, out, DynPolynomial::jump)
}

pub fn distance(arguments: [String; 3], input: &Input, out: &mut Output) -> Outcome {
    per_pair(arguments, ["from", "to", "steps"], input, out, DynPolynomial::distance)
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
    names: [&'static str; 3],
    input: &Input,
    out: &mut Output,
    question: Question,
) -> Outcome {
    input::check_one_list(&arguments)?;
    let [poly, values @ ..] = &arguments;
    let f = input.polynomial(poly, out)?;
    let varying = usize::from(values[0] != "-");
    let fixed_name = names[1 - varying].to_uppercase();
    let prng = Prng::new(f.clone());
    let role = |name| if name == "STEPS" { Role::Number(name) } else { Role::State(name, &prng) };
    input::check_no_file(&fixed_name, &values[1 - varying])?;
    let fixed = input.read(role(&fixed_name[..]), &values[1 - varying], out)?;
    if names[1 - varying] != "steps" {
        // Its fault is not that of the list's first line, and an empty list must not hide it.
        f.eval(&fixed).map_err(|error| Failure::from(error).at(&fixed_name))?;
    }
    let object = |value: &BigInt, out: &Output, answer: Option<String>| {
        let [a, b] = if varying == 0 { [value, &fixed] } else { [&fixed, value] };
        let second = if names[1] == "steps" { out.number(b) } else { out.given_state(&f, b) };
        object!(names[0] => out.given_state(&f, a), names[1] => second, names[2] => answer)
    };
    let answer = |value: &BigInt, out: &mut Output| {
        let [a, b] = if varying == 0 { [value, &fixed] } else { [&fixed, value] };
        let result = out.progress.watch(|watch| question(&f, a, b, watch))?;
        let json = |out: &Output, result| object(value, out, Some(result));
        if names[2] == "steps" {
            out.integer(&result, json)
        } else {
            out.state_line(&f, &result, json)
        }
    };
    let name = names[varying].to_uppercase();
    input.for_each(role(&name), &values[varying..=varying], out, answer, |v, out| {
        object(v, out, None)
    })
}
