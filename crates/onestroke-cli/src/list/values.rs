//! What one cell of a list holds.

use onestroke::front::parse_integer;
use onestroke::num_bigint::BigInt;

use super::cells::is_lost;
use crate::failure::{Failure, Outcome, excerpt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integers,
    /// A generator's results, as `recover` takes them.
    Results,
    /// A line each, with no headers.
    Polynomials,
}

impl Kind {
    /// Whether a text is one value, though it may hold spaces.
    pub fn is_one(self, text: &str, base: u32) -> bool {
        let is_plain = !text.contains(|c: char| c.is_whitespace() || ",;|[{".contains(c));
        let named_call = text.split_once('=').filter(|(call, value)| {
            let is_call = call.contains(['(', '>', '%', '&', '/', '*']) || *call == "x";
            is_call
                && !call.contains([',', '['])
                && !value.trim().contains(|c: char| c.is_whitespace() || ",=[{(".contains(c))
        });
        match self {
            Self::Integers => text
                .strip_prefix("seed:")
                .map_or_else(|| integer(text, base), |seed| integer(seed, 10))
                .is_ok(),
            Self::Results => {
                named_call.is_some()
                    || is_plain && !text.starts_with('(') && !self.is_header(text, base)
            }
            Self::Polynomials => true,
        }
    }

    /// A word, as opposed to a mistyped number or hexadecimal that lacks its prefix.
    pub fn is_header(self, text: &str, base: u32) -> bool {
        let first =
            text.split(|c: char| c.is_whitespace() || ",;".contains(c)).next().unwrap_or("");
        let is_word = ["_", "true", "false"].iter().any(|word| word.eq_ignore_ascii_case(first));
        let is_result = is_word || first.starts_with("skip:") || first.contains(")=");
        let is_hex = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit());
        text.starts_with(|c: char| {
            c.is_alphabetic() || c == '_' || c == char::REPLACEMENT_CHARACTER
        }) && !(is_hex(text) || is_lost(first) || self == Self::Results && is_result)
            && !text
                .split(|c: char| c.is_whitespace() || ",;".contains(c))
                .all(|word| is_hex(word) || integer(word, base).is_ok())
    }
}

/// The common case, without the parser.
#[inline]
pub fn plain_word(line: &[u8]) -> Option<u64> {
    let digit = |byte: u8| Some(u64::from(byte.wrapping_sub(b'0'))).filter(|&digit| digit < 10);
    let (&last, rest) = line.split_last().filter(|_| line.len() <= 20)?;
    // Nineteen digits cannot overflow.
    let leading = rest.iter().try_fold(0, |value: u64, &byte| Some(value * 10 + digit(byte)?))?;
    leading.checked_mul(10)?.checked_add(digit(last)?)
}

pub fn check_present(text: &str) -> Outcome {
    match is_lost(text) {
        false => Ok(()),
        true if text.is_empty() => Err(Failure::bad("an empty cell stands for a missing value")),
        true => Err(Failure::Bad(format!("this stands for a missing value: {}", excerpt(text)))),
    }
}

pub fn integer(text: &str, base: u32) -> Outcome<BigInt> {
    let refuse = |why: &str| Err(Failure::Bad(format!("{why}: {}", excerpt(text))));
    check_present(text)?;
    let unsigned = text.trim_start_matches(['-', '+', '−']);
    if base != 10 {
        let prefix = match base {
            2 => "0b",
            8 => "0o",
            _ => "0x",
        };
        let lower = unsigned.to_ascii_lowercase();
        let hex = lower.strip_prefix('$').or(lower.strip_suffix('h')).filter(|_| base == 16);
        let digits = lower.strip_prefix(prefix).or(hex).unwrap_or(&lower);
        let sign = &text[..text.len() - unsigned.len()];
        return match parse_integer(&format!("{sign}{prefix}{digits}")) {
            Ok(value) if digits.chars().all(|c| c.is_digit(base) || "_ul".contains(c)) => Ok(value),
            _ => refuse(&format!("this is no integer in base {base}")),
        };
    }
    let value = parse_integer(text).map_err(|error| {
        let advice =
            if error.to_string().contains("hexadecimal") { "; or give --base 16" } else { "" };
        Failure::in_text_with(error, text, advice)
    })?;
    if ["^", "**", "<<"].iter().any(|power| text.contains(power)) {
        return Ok(value);
    }
    if unsigned.contains(['.', '+']) && unsigned.replacen(['d', 'D'], "e", 1).parse::<f64>().is_ok()
    {
        // A spreadsheet writes 1.23457E+18 for a state that it has rounded.
        let mantissa = unsigned.split(['e', 'E', 'd', 'D']).next().unwrap_or(unsigned);
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        if value.bits() > 53 || digits < value.magnitude().to_string().len() {
            return refuse(
                "this floating-point number may have been rounded; save the list as text",
            );
        }
    } else if unsigned
        .trim_start_matches('$')
        .contains(|c: char| !c.is_ascii_alphanumeric() && !"_'".contains(c))
    {
        // As arithmetic, a date, a range or two columns would give one wrong number.
        return refuse("expected one integer on the line");
    }
    Ok(value)
}
