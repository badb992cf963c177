//! `poly`: polynomials from polynomials.

use onestroke::front::{DynPolynomial, Language};
use onestroke::num_bigint::BigInt;
use serde_json::json;

use crate::args::{Emit, Operation};
use crate::failure::Outcome;
use crate::input;
use crate::output::Output;

pub fn run(
    operation: Operation,
    emit: Option<Emit>,
    width: Option<u32>,
    out: &mut Output,
) -> Outcome {
    check_emit(emit, out)?;
    let result = match operation {
        Operation::Reduce { p } => {
            let p = input::polynomial(&p, width, out)?;
            out.progress.watch(|watch| p.reduce(watch))?
        }
        Operation::Inverse { p } => {
            let p = input::polynomial(&p, width, out)?;
            out.progress.watch(|watch| p.inverse(watch))?
        }
        Operation::Compose { p, q } => {
            input::check_one_list([&p, &q])?;
            let (p, q) = (input::polynomial_text(&p, out)?, input::polynomial_text(&q, out)?);
            // One that names no width takes the other's.
            let (p_width, q_width) = (input::width_in(&p)?, input::width_in(&q)?);
            let p = input::parse_polynomial(&p, width.or(p_width).or(q_width), out)?;
            let q = input::parse_polynomial(&q, width.or(q_width).or(p_width), out)?;
            out.progress.watch(|watch| p.compose(&q, watch))?
        }
        Operation::Power { p, n } => {
            input::check_one_list([&p, &n])?;
            let p = input::polynomial(&p, width, out)?;
            let answer = |n: &BigInt, out: &mut Output| {
                print(&out.progress.watch(|watch| p.power(n, watch))?, emit, out)
            };
            return input::for_each("N", &[n], out, answer, |_, _| json!({ "polynomial": null }));
        }
    };
    print(&result, emit, out)
}

/// Source code is always in hexadecimal, and never JSON.
pub fn check_emit(emit: Option<Emit>, out: &mut Output) -> Outcome {
    out.hex &= emit.is_none();
    emit.map_or(Ok(()), |_| out.require_plain("--emit"))
}

pub fn print(f: &DynPolynomial, emit: Option<Emit>, out: &mut Output) -> Outcome {
    let language = match emit {
        None => return out.polynomial(f),
        Some(Emit::C) => Language::C,
        Some(Emit::Rust) => Language::Rust,
        Some(Emit::Python) => Language::Python,
    };
    out.bytes(f.emit(language).as_bytes(), 1)
}
