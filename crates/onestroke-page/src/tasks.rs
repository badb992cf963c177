//! Each task, answered with the lines that the program prints.

use onestroke::Preset;
use onestroke::front::{Prng, Value, Watch};
use onestroke::num_bigint::BigUint;

use crate::form::Form;
use crate::reply::{MAX_ROWS, Message, Outcome, Reply};
use crate::seeded;

/// As in the program: the states of a recovery, and those listed rather than given as classes.
const MAX_RECOVERED: usize = 1000;
const MOST_LISTED: usize = 64;
const SCATTERED: usize = 4096;

/// `question` is a JSON object of strings: `task`, and the fields.
pub fn answer(question: &str, watch: Watch<'_>) -> Reply {
    let mut form = match serde_json::from_str(question) {
        Ok(fields) => Form::new(fields, watch),
        Err(error) => {
            let failure = Message::new(format!("the question cannot be read: {error}"));
            return Reply { failure: Some(failure), ..Reply::default() };
        }
    };
    let outcome = run(&mut form);
    if form.is_hex() && form.reply.svg.is_none() {
        form.add("--hex", "");
    }
    Reply { failure: outcome.err(), ..form.reply }
}

fn run(form: &mut Form<'_>) -> Outcome {
    let task: fn(&Prng, &mut Form<'_>) -> Outcome = match &form.given("task").unwrap_or_default()[..]
    {
        "presets" => return presets(form),
        "stream" => return seeded::stream(form),
        "shuffle" => return seeded::shuffle(form),
        "random" => return seeded::polynomials(form),
        "read" => |_, _| Ok(()),
        "check" => check,
        "cycles" => cycles,
        "draw" => draw,
        "jump" => jump,
        "distance" => distance,
        "outputs" => outputs,
        "recover" => recover,
        "find" => find,
        other => return Err(Message::new(format!("there is no task named {other}"))),
    };
    task(&form.generator()?, form)
}

fn presets(form: &mut Form<'_>) -> Outcome {
    let all = Preset::all().iter().chain(Preset::other_moduli());
    form.reply.rows = all.map(|preset| vec![preset.name.into()]).collect();
    Ok(())
}

fn check(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let report = form.text(&prng.polynomial().verdict(form.watch)?);
    form.reply.rows = report.lines().map(|line| vec![line.into()]).collect();
    Ok(())
}

fn cycles(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    form.reply.headings = vec!["Length", "Cycles"];
    for cycles in prng.polynomial().cycles(form.watch)? {
        form.reply.rows.push(vec![form.number(&cycles.length), form.number(&cycles.count)]);
    }
    Ok(())
}

/// The graph where the library draws one, and else the scatter.
fn draw(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let f = prng.polynomial();
    let svg = f.draw_cycles().or_else(|_| {
        form.add("--scatter", "");
        f.draw_scatter(&1.into(), SCATTERED, form.watch)
    });
    form.reply.svg = Some(svg?);
    Ok(())
}

fn column(form: &mut Form<'_>, heading: &'static str, numbers: &[BigUint]) {
    form.reply.headings = vec![heading];
    form.reply.rows = numbers.iter().map(|number| vec![form.number(number)]).collect();
}

fn jump(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let (from, steps) = (form.state(prng, "from", "")?, form.integer("steps", "")?);
    let to = prng.polynomial().jump(&from, &steps, form.watch)?;
    column(form, "State", &[to]);
    Ok(())
}

fn distance(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let (from, to) = (form.state(prng, "from", "")?, form.state(prng, "to", "")?);
    let steps = prng.polynomial().distance(&from, &to, form.watch)?;
    column(form, "Steps", &[steps]);
    Ok(())
}

fn shown(value: &Value, form: &Form<'_>) -> String {
    match value {
        Value::Integer(integer) => form.number(integer),
        other => other.to_string(),
    }
}

fn outputs(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let (from, prng) = (form.state(prng, "from", "--from")?, form.with_calls(prng)?);
    let skip = form.given("skip").map(|_| form.integer("skip", "--skip")).transpose()?;
    let count = form.bounded("count", "-n", MAX_ROWS)?.unwrap_or(10) as usize;
    let results = prng.outputs(&from, &skip.unwrap_or_default(), form.watch)?;
    form.reply.headings = vec!["Result"];
    form.reply.rows = results.take(count).map(|value| vec![shown(&value, form)]).collect();
    Ok(())
}

/// The library names a faulty value by its place, so there is no spot to mark.
fn in_values(error: onestroke::Error) -> Message {
    let message = Message::from(error);
    if message.is_no { message } else { message.in_field("values") }
}

fn recover(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let (prng, values) = (form.with_calls(prng)?, form.values()?);
    let next = form.bounded("next", "--next", 100)?.unwrap_or(0) as usize;
    let recovery = prng.recover(&values, MAX_RECOVERED, form.watch).map_err(in_values)?;
    let set = recovery.states();
    let starts: Vec<(String, BigUint)> = match set.states(MOST_LISTED.max(set.classes().len())) {
        Some(states) => states.into_iter().map(|state| (form.number(&state), state)).collect(),
        None if next > 0 && !recovery.decides_next() => {
            let text = "the calls still to come show bits that these results do not";
            return Err(Message::new(format!("{text}; more results are needed")).in_field("next"));
        }
        None => set.classes().map(|class| (form.text(&class), class.residue.clone())).collect(),
    };
    form.reply.headings = ["State", "Next results"][..1 + next.min(1)].into();
    for (text, start) in &starts {
        let results: Vec<String> =
            recovery.after(start)?.take(next).map(|value| shown(&value, form)).collect();
        let results = (next > 0).then(|| results.join(" "));
        form.reply.rows.push([text.clone()].into_iter().chain(results).collect());
    }
    if let ([(_, state)], Some(_)) = (&starts[..], prng.polynomial().preset())
        && let Some(seed) = prng.seed(state)
    {
        form.note(&format!("the seed {} gives this state", form.number(&seed)));
    }
    Ok(())
}

fn find(prng: &Prng, form: &mut Form<'_>) -> Outcome {
    let (from, prng) = (form.state(prng, "from", "--from")?, form.with_calls(prng)?);
    let values = form.values()?;
    let count = form.bounded("count", "-n", MAX_ROWS)?.unwrap_or(1) as usize;
    let answers = prng.find(&from, &values, count, form.watch).map_err(in_values)?;
    if answers.len() < count {
        form.note("these results come no more after that");
    }
    column(form, "Steps", &answers);
    Ok(())
}
