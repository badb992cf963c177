//! Lists of values, one a line, as programs, editors and spreadsheets save them.

mod lines;

use std::path::Path;

use onestroke::front::parse_integer;
use onestroke::num_bigint::BigInt;

use crate::failure::{Failure, Outcome, excerpt};
use crate::output::Output;
use lines::Lines;

/// Enough for the largest number, written in binary.
const MAX_VALUE_LINE: usize = 128 << 10;
const MAX_POLYNOMIAL_LINE: usize = 16 << 20;
/// What spreadsheets and data frames write for a lost value, which is no comment and no header.
const LOST_VALUES: [&str; 13] = [
    "#N/A", "#VALUE!", "#NUM!", "#DIV/0!", "#REF!", "#NAME?", "#NULL!", "nan", "inf", "NA", "N/A",
    "null", "None",
];

pub struct List {
    lines: Lines,
    has_header: bool,
    has_values: bool,
}

impl List {
    pub fn of_integers(path: &Path) -> Outcome<Self> {
        Self::open(path, MAX_VALUE_LINE)
    }

    pub fn of_polynomials() -> Outcome<Self> {
        Self::open(Path::new("-"), MAX_POLYNOMIAL_LINE)
    }

    fn open(path: &Path, max_bytes: usize) -> Outcome<Self> {
        Ok(Self { lines: Lines::open(path, max_bytes)?, has_header: false, has_values: false })
    }

    pub fn line(&self) -> u64 {
        self.lines.number
    }

    /// Names the last line read as the cause.
    pub fn blame(&self, failure: Failure) -> Failure {
        self.lines.blame(failure)
    }

    /// The next line that is not blank or a comment, without its quotes.
    pub fn next_text(&mut self, out: &mut Output) -> Outcome<Option<String>> {
        while self.lines.advance(out)? {
            let line = String::from_utf8_lossy(self.lines.bytes());
            if let Some(text) = content(&line) {
                return Ok(Some(text.into()));
            }
        }
        Ok(None)
    }

    #[inline]
    pub fn next_integer(&mut self, out: &mut Output) -> Outcome<Option<BigInt>> {
        while self.lines.advance(out)? {
            if let Some(word) = plain_word(self.lines.bytes()) {
                self.has_values = true;
                return Ok(Some(word.into()));
            }
            let line = String::from_utf8_lossy(self.lines.bytes());
            let Some(text) = content(&line) else { continue };
            if !self.has_values && is_header(text) {
                if self.has_header {
                    let message =
                        "this is no integer, and only one header is skipped; start a title with #";
                    return Err(self.blame(Failure::bad(message)));
                }
                self.has_header = true;
                let (number, header) = (self.line(), excerpt(text));
                out.note(format_args!("note: skipped line {number} as a header: {header}"));
                continue;
            }
            self.has_values = true;
            return integer(text).map(Some).map_err(|failure| self.blame(failure));
        }
        if self.has_header && !self.has_values {
            return Err(Failure::bad("the list has no values, only a line of text"));
        }
        Ok(None)
    }
}

/// The common case, without the parser.
#[inline]
fn plain_word(line: &[u8]) -> Option<u64> {
    let digit = |byte: u8| Some(u64::from(byte.wrapping_sub(b'0'))).filter(|&digit| digit < 10);
    let (&last, rest) = line.split_last().filter(|_| line.len() <= 20)?;
    // Nineteen digits cannot overflow.
    let leading = rest.iter().try_fold(0, |value: u64, &byte| Some(value * 10 + digit(byte)?))?;
    leading.checked_mul(10)?.checked_add(digit(last)?)
}

fn is_lost_value(text: &str) -> bool {
    LOST_VALUES.iter().any(|lost| lost.eq_ignore_ascii_case(text))
}

/// A line without its comment, padding, empty columns and quotes, if anything is left.
fn content(line: &str) -> Option<&str> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    let is_empty_column = |c: char| is_padding(c) || c == ',' || c == ';';
    let line = line.trim_start_matches(is_padding).trim_end_matches(is_empty_column);
    if is_lost_value(line) {
        return Some(line);
    }
    let is_comment = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(is_padding);
    let end = line.match_indices('#').find(is_comment).map_or(line.len(), |(at, _)| at);
    let line = line[..end].trim_end_matches(is_empty_column);
    // Excel keeps a long number whole as ="123", or with a leading apostrophe.
    let quotes = [("\"", "\""), ("'", "'"), ("“", "”"), ("=\"", "\""), ("'", "")];
    let unquoted =
        quotes.iter().find_map(|(open, close)| line.strip_prefix(open)?.strip_suffix(close));
    let text = unquoted.map_or(line, |text| text.trim_matches(is_padding));
    // Besides comments: Markdown's fences, and the line with which Excel names its separator.
    let is_markup = ["//", "```", "sep="].iter().any(|start| text.starts_with(start));
    (!text.is_empty() && !is_markup).then_some(text)
}

/// A word, as opposed to a mistyped number or hexadecimal that lacks its prefix.
fn is_header(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == char::REPLACEMENT_CHARACTER)
        && !text.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !is_lost_value(text)
}

fn integer(text: &str) -> Outcome<BigInt> {
    let refuse = |why: &str| Err(Failure::Bad(format!("{why}: {}", excerpt(text))));
    if is_lost_value(text) {
        return refuse("this stands for a missing value");
    }
    let value = parse_integer(text).map_err(|error| Failure::in_text(error, text))?;
    if ["^", "**", "<<"].iter().any(|power| text.contains(power)) {
        return Ok(value);
    }
    let unsigned = text.trim_start_matches(['-', '+', '−']);
    if unsigned.contains(['.', '+']) && unsigned.parse::<f64>().is_ok() {
        // A spreadsheet writes 1.23457E+18 for a state that it has rounded.
        let mantissa = unsigned.split(['e', 'E']).next().unwrap_or(unsigned);
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        if value.bits() > 53 || digits < value.magnitude().to_string().len() {
            return refuse(
                "this floating-point number may have been rounded; save the list as text",
            );
        }
    } else if unsigned.contains(|c: char| !c.is_ascii_alphanumeric() && !"_'".contains(c)) {
        // As arithmetic, a date, a range or two columns would give one wrong number.
        return refuse("expected one integer on the line");
    }
    Ok(value)
}
