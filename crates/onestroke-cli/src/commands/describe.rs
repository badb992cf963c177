//! `check`, `cycles` and `presets`: what a map is like as a whole.

use onestroke::Preset;
use onestroke::front::{DynPolynomial, Verdict, Watch};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::input;
use crate::list::List;
use crate::output::Output;

pub fn check(poly: &str, width: Option<u32>, out: &mut Output) -> Outcome {
    if poly != "-" {
        return check_one(poly, width, out);
    }
    out.progress.expect(None);
    let mut list = List::of_polynomials()?;
    let mut outcome = Err(Failure::bad("standard input is empty"));
    while let Some(text) = list.next_text(out)? {
        match check_one(&text, width, out).map_err(|failure| list.blame(failure)) {
            Ok(()) | Err(Failure::No(_)) if matches!(outcome, Err(Failure::No(_))) => {}
            answer @ (Ok(()) | Err(Failure::No(_))) => outcome = answer,
            failure => return failure,
        }
    }
    outcome
}

fn check_one(text: &str, width: Option<u32>, out: &mut Output) -> Outcome {
    let f = input::parse_polynomial(text, width, out)?;
    let verdict = out.progress.watch(|watch| f.verdict(watch))?;
    out.either(
        |out| if out.hex { format!("{verdict:x}") } else { verdict.to_string() },
        |out| verdict_json(&f, &verdict, out),
    )?;
    let failed = verdict.conditions.iter().find(|condition| !condition.holds());
    failed.map_or(Ok(()), |failed| Err(Failure::No(failed.to_string())))
}

fn verdict_json(f: &DynPolynomial, verdict: &Verdict, out: &Output) -> Value {
    let conditions = verdict.conditions.iter().map(|condition| {
        json!({
            "expression": condition.expression,
            "value": condition.value.to_string(),
            "required": condition.required.to_string(),
            "modulus": condition.modulus.to_string(),
            "for_permutation": condition.for_permutation,
            "holds": condition.holds(),
        })
    });
    let mut object = out.polynomial_json(f);
    object["one_stroke"] = verdict.one_stroke.into();
    object["permutation"] = verdict.permutation.into();
    object["conditions"] = conditions.collect();
    object["instead"] = verdict.instead.clone().into();
    object["suggestion"] = verdict.suggestion.as_ref().map(|f| out.polynomial_text(f)).into();
    object
}

pub fn cycles(poly: &str, width: Option<u32>, out: &mut Output) -> Outcome {
    let f = input::polynomial(poly, width, out)?;
    for cycles in out.progress.watch(|watch| f.cycles(watch))? {
        let (length, count) = (out.number(&cycles.length), out.number(&cycles.count));
        out.either(
            |_| format!("{length} {count}"),
            |_| json!({ "length": length, "count": count }),
        )?;
    }
    Ok(())
}

pub fn presets(out: &mut Output) -> Outcome {
    let name_width = Preset::all().iter().map(|preset| preset.name.len()).max().unwrap_or(0);
    for Preset { name, width, note, .. } in Preset::all() {
        let f = DynPolynomial::parse(name, None, Watch::SILENT)?;
        out.either(
            |out| format!("{name:name_width$} {width:3}  {}  # {note}", out.polynomial_text(&f)),
            |out| {
                let mut object = out.polynomial_json(&f);
                object["name"] = (*name).into();
                object["note"] = (*note).into();
                object
            },
        )?;
    }
    Ok(())
}
