//! `check`, `cycles`, `spectral` and `presets`: what a map is like as a whole.

use std::path::Path;

use onestroke::Preset;
use onestroke::front::{DynMap, DynPolynomial, Prng, Verdict, Watch};
use onestroke_lists::Kind;

use crate::failure::{Failure, Outcome};
use crate::input::{self, Input, Text};
use crate::json::{Json, object};
use crate::output::Output;

pub fn check(poly: &str, input: &Input, out: &mut Output) -> Outcome {
    if poly != "-" {
        return check_one(&input.text(poly, out)?, input, out);
    }
    out.progress.expect(None);
    let mut list = input.list(Path::new("-"), Kind::Polynomials)?;
    let mut outcome = Err(Failure::bad("standard input is empty"));
    while let Some(text) = list.next_text(out)? {
        match check_one(&Text { text: text.into(), is_piped: true }, input, out)
            .map_err(|failure| failure.in_list(&list))
        {
            Ok(()) | Err(Failure::No(_)) if matches!(outcome, Err(Failure::No(_))) => {}
            answer @ (Ok(()) | Err(Failure::No(_))) => outcome = answer,
            failure => return failure,
        }
    }
    outcome
}

fn check_one(text: &Text, input: &Input, out: &mut Output) -> Outcome {
    let f = text.map(input.modulus.as_ref(), out)?;
    let verdict = out.progress.watch(|watch| f.verdict(watch))?;
    out.either(
        |out| if out.hex { format!("{verdict:x}") } else { verdict.to_string() },
        |out| verdict_json(&f, &verdict, out),
    )?;
    if let Some(reached) = &verdict.reached {
        out.flush()?;
        out.note(format_args!(
            "note: one step reaches {reached} of the {} states",
            verdict.modulus
        ));
    }
    let failed = verdict.reasons.iter().find(|reason| !reason.holds);
    failed.map_or(Ok(()), |failed| Err(Failure::No(failed.text.clone())))
}

fn verdict_json(f: &DynMap, verdict: &Verdict, out: &Output) -> Json {
    let conditions = verdict.conditions.iter().map(|condition| {
        object!(
            "expression" => condition.expression,
            "value" => condition.value.to_string(),
            "required" => condition.required.to_string(),
            "modulus" => condition.modulus.to_string(),
            "for_permutation" => condition.for_permutation,
            "holds" => condition.holds(),
        )
    });
    let mut object = match f.polynomial() {
        Some(polynomial) => out.polynomial_json(&polynomial),
        None => object!("map" => f.to_string(), "width" => f.width().to_string()),
    };
    object.add_field("one_stroke", &verdict.one_stroke);
    object.add_field("permutation", &verdict.permutation);
    object.add_field("conditions", &conditions.collect::<Vec<_>>());
    if verdict.conditions.is_empty() {
        let reasons = verdict
            .reasons
            .iter()
            .map(|reason| object!("text" => reason.text, "holds" => reason.holds));
        object.add_field("reasons", &reasons.collect::<Vec<_>>());
    }
    object.add_field("instead", &verdict.instead);
    object.add_field("suggestion", &verdict.suggestion.as_ref().map(|f| out.polynomial_text(f)));
    object
}

pub fn cycles(poly: &str, input: &Input, out: &mut Output) -> Outcome {
    let f = input.polynomial(poly, out)?;
    for cycles in out.progress.watch(|watch| f.cycles(watch))? {
        let (length, count) = (out.number(&cycles.length), out.number(&cycles.count));
        out.either(
            |_| format!("{length} {count}"),
            |_| object!("length" => length, "count" => count),
        )?;
    }
    Ok(())
}

pub fn spectral(poly: &str, up_to: &str, input: &Input, out: &mut Output) -> Outcome {
    let up_to = input::count("--up-to", up_to)?.try_into().unwrap_or(usize::MAX);
    let f = input.polynomial(poly, out)?;
    let spectrum = out.progress.watch(|watch| f.spectral(up_to, watch))?;
    if spectrum.modulus != f.modulus() {
        out.note(format_args!(
            "note: a bare multiplier is tested mod 2^{}, since none has a cycle longer than that",
            f.width() - 2
        ));
    }
    for figure in &spectrum.figures {
        let dimension = figure.dimension.to_string();
        let square = out.number(&figure.nu_squared);
        let score = format!("{:.4}", figure.score);
        out.either(
            |_| format!("{dimension} {square} {score}"),
            |_| object!("dimension" => dimension, "nu_squared" => square, "score" => score),
        )?;
    }
    out.flush()?;
    out.note(&spectrum.summary);
    Ok(())
}

pub fn presets(all: bool, out: &mut Output) -> Outcome {
    // Programs build each listed map from its width, so the other moduli come only when asked for.
    let others = if all { Preset::other_moduli() } else { &[] };
    if !all && !out.json && out.is_terminal {
        out.note("note: --all adds those whose modulus is no power of two, such as minstd");
    }
    let name_width = Preset::all().iter().map(|preset| preset.name.len()).max().unwrap_or(0);
    for Preset { name, width, note, .. } in Preset::all().iter().chain(others) {
        let f = DynPolynomial::parse(name, None, Watch::SILENT)?;
        out.either(
            |out| format!("{name:name_width$} {width:3}  {}  # {note}", out.polynomial_text(&f)),
            |out| {
                let mut object = out.polynomial_json(&f);
                object.add_field("name", &name);
                object.add_field("note", &note);
                object.add_field("calls", &Prng::new(f.clone()).call_names());
                object
            },
        )?;
    }
    Ok(())
}
