//! `eval`, `invert`, `period`, `jump` and `distance`: one answer for each value.

use onestroke::front::{DynMap, Prng};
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
    answer: impl Fn(&DynMap, &BigInt, &mut Output) -> Outcome,
) -> Outcome {
    input::check_one_list(args.states.iter().chain([&args.poly]))?;
    let f = input.map(&args.poly, out)?;
    // Of these commands only `invert` can answer no.
    let none = |y: &BigInt, out: &Output| {
        let state = out.given_state(&f, y);
        object!("state" => state, "preimages" => Vec::<String>::new())
    };
    let prng = Prng::from(f.clone());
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

/// A question about a state and one more number.
#[derive(Clone, Copy)]
pub enum Pair {
    Jump,
    Distance,
}

/// What an argument or an answer is.
#[derive(Clone, Copy)]
enum Quantity {
    From,
    To,
    Steps,
}

impl Quantity {
    fn key(self) -> &'static str {
        match self {
            Self::From => "from",
            Self::To => "to",
            Self::Steps => "steps",
        }
    }

    fn role<'a>(self, name: &'a str, prng: &'a Prng<DynMap>) -> Role<'a> {
        match self {
            Self::Steps => Role::Number(name),
            Self::From | Self::To => Role::State(name, prng),
        }
    }

    fn text(self, f: &DynMap, value: &BigInt, out: &Output) -> String {
        match self {
            Self::Steps => out.number(value),
            Self::From | Self::To => out.given_state(f, value),
        }
    }
}

/// Asks about two values, of which either may be a list.
pub fn per_pair(pair: Pair, arguments: [String; 3], input: &Input, out: &mut Output) -> Outcome {
    input::check_one_list(&arguments)?;
    let [poly, values @ ..] = &arguments;
    let (given, asked) = match pair {
        Pair::Jump => ([Quantity::From, Quantity::Steps], Quantity::To),
        Pair::Distance => ([Quantity::From, Quantity::To], Quantity::Steps),
    };
    let f = input.map(poly, out)?;
    let prng = Prng::from(f.clone());
    let names = given.map(|quantity| quantity.key().to_uppercase());
    let role = |index: usize| given[index].role(&names[index], &prng);
    let varying = usize::from(values[0] != "-");
    let other = 1 - varying;
    input::check_no_file(&names[other], &values[other])?;
    let fixed = input.read(role(other), &values[other], out)?;
    if let Role::State(name, _) = role(other) {
        // Its fault is not that of the list's first line, and an empty list must not hide it.
        f.eval(&fixed).map_err(|error| Failure::from(error).at(name))?;
    }
    let object = |value: &BigInt, out: &Output, answer: Option<String>| {
        let text = |index: usize| {
            given[index].text(&f, if index == varying { value } else { &fixed }, out)
        };
        object!(given[0].key() => text(0), given[1].key() => text(1), asked.key() => answer)
    };
    let answer = |value: &BigInt, out: &mut Output| {
        let [a, b] = if varying == 0 { [value, &fixed] } else { [&fixed, value] };
        let json = |out: &Output, result| object(value, out, Some(result));
        match pair {
            Pair::Jump => {
                let state = out.progress.watch(|watch| f.jump(a, b, watch))?;
                out.state_line(&f, &state, json)
            }
            Pair::Distance => {
                let steps = out.progress.watch(|watch| f.distance(a, b, watch))?;
                out.integer(&steps, json)
            }
        }
    };
    let blank = |value: &BigInt, out: &Output| object(value, out, None);
    input.for_each(role(varying), &values[varying..=varying], out, answer, blank)
}
