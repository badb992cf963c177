//! What a program showed, as text: results, ranges, unseen calls and gaps.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::call::parse_call;
use super::integer::parse_integer;
use crate::Error;
use crate::error::out_of_range;
use crate::map::Modulus;
use crate::prng::presets::Calls;
use crate::prng::real::Decimal;
use crate::prng::script::{Entry, Shown};

const MAX_VALUES: usize = 1 << 20;
const MAX_DIGITS: usize = 1200;

/// Reads the values. `generator` is needed for those of the form `CALL=VALUE`.
pub(crate) fn parse_values(
    texts: impl ExactSizeIterator<Item = impl AsRef<str>>,
    generator: Option<(Calls, &Modulus)>,
) -> Result<Vec<Entry>, Error> {
    if texts.len() > MAX_VALUES {
        return Err(out_of_range!("at most {MAX_VALUES} values can be given"));
    }
    let mut calls = BTreeMap::new();
    let mut entry = |text: &str| -> Result<Entry, Error> {
        if let Some(steps) = text.strip_prefix("skip:") {
            let steps = BigUint::try_from(parse_integer(steps)?);
            return steps.map(Entry::Skip).map_err(|_| out_of_range!("a gap must not be negative"));
        }
        let Some((call, value)) = text.split_once('=') else {
            return Ok(Entry::Result(None, shown(text)?));
        };
        let (named, modulus) =
            generator.ok_or_else(|| out_of_range!("a value cannot name its call here"))?;
        if !calls.contains_key(call) {
            calls.insert(
                alloc::string::String::from(call),
                Arc::new(parse_call(call, named, modulus)?),
            );
        }
        Ok(Entry::Result(Some(calls[call].clone()), shown(value.trim())?))
    };
    let located = |(index, text): (usize, _)| {
        let text: &str = AsRef::as_ref(&text);
        entry(text.trim()).map_err(|error| {
            Error::OutOfRange(format!("value {}, {:?}: {error}", index + 1, format!("{text:.40}")))
        })
    };
    texts.enumerate().map(located).collect()
}

fn shown(text: &str) -> Result<Shown, Error> {
    Ok(match text.split_once("..") {
        _ if text == "_" => Shown::Unseen,
        _ if text.starts_with('(') && text.ends_with(')') => {
            return Err(out_of_range!(
                "a spreadsheet means a negative by parentheses; leave them out, and write any sign"
            ));
        }
        _ if text.eq_ignore_ascii_case("true") => Shown::Boolean(true),
        _ if text.eq_ignore_ascii_case("false") => Shown::Boolean(false),
        Some((low, high)) if !high.starts_with('.') => {
            let (low, high) = (decimal(low.trim())?, decimal(high.trim())?);
            if low.exceeds(&high) {
                return Err(out_of_range!("a range starts with its lower end"));
            }
            Shown::Range([low, high])
        }
        _ => Shown::Number(decimal(text)?),
    })
}

/// A decimal fraction, or else any integer.
fn decimal(text: &str) -> Result<Decimal, Error> {
    let (is_negative, unsigned) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E', 'd', 'D']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    match exponent.parse::<i16>() {
        Ok(exponent)
            if is_digits
                && (!fraction.is_empty()
                    || !whole.is_empty() && (exponent < 0 || whole != mantissa)) =>
        {
            if mantissa.len() > MAX_DIGITS || usize::from(exponent.unsigned_abs()) > MAX_DIGITS {
                return Err(out_of_range!("a fraction may have {MAX_DIGITS} places at most"));
            }
            let digits: BigInt = format!("{whole}{fraction}").parse().unwrap_or_default();
            let exponent = i32::from(exponent) - fraction.len() as i32;
            Ok(Decimal {
                digits: if is_negative { -digits } else { digits },
                exponent,
                is_rounded: true,
            })
        }
        _ => parse_integer(text).map(Decimal::from),
    }
}
