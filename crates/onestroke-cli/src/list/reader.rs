//! Lines as a run of cells: one a line, several on one line, in brackets, or in a column.

use std::collections::VecDeque;
use std::path::Path;

use onestroke::front::Prng;
use onestroke::num_bigint::BigInt;

use super::cells::{self, unquoted};
use super::lines::{Lines, Listener};
use super::table::{Column, json_fields};
use super::values::{self, Kind};
use crate::failure::{Failure, Outcome, excerpt};

/// Enough for the largest number, written in binary.
const MAX_VALUE_BYTES: usize = 128 << 10;
const MAX_POLYNOMIAL_BYTES: usize = 16 << 20;
const MAX_TITLES: usize = 50;
const SEVERAL: &str = "expected one integer on the line, with no comma or space in it; pick one of several \
                       columns with --column, or put a list of several lines in brackets";

/// What the options say about a list.
#[derive(Clone)]
pub struct Format {
    pub column: Option<String>,
    pub base: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// No value has come yet.
    Unknown,
    /// One value a line.
    Lines,
    /// Any number a line, up to this closing bracket.
    Bracketed(char),
    /// Any number a line, for as long as each ends in a comma or is a piece of a longer one.
    Flowing,
    Ended,
}

pub struct List {
    lines: Lines,
    kind: Kind,
    base: u32,
    column: Option<Column>,
    layout: Layout,
    titles: usize,
    /// The separator and the number of cells of the last title.
    header: (char, usize),
    /// The last line, if it may be a spoilt value. It was a title only if another follows.
    doubt: Option<Failure>,
    /// The cells that are read but not yet given, and their line.
    pending: VecDeque<String>,
    line: u64,
}

impl List {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, kind: Kind, format: &Format) -> Outcome<Self> {
        Self::of(Lines::open(path)?, kind, format)
    }

    pub fn of(lines: Lines, kind: Kind, format: &Format) -> Outcome<Self> {
        let column = format
            .column
            .as_deref()
            .filter(|_| kind != Kind::Polynomials)
            .map(Column::new)
            .transpose()?;
        let (base, layout, pending) = (format.base, Layout::Unknown, VecDeque::new());
        Ok(Self {
            lines,
            kind,
            base,
            column,
            layout,
            titles: 0,
            header: (' ', 0),
            doubt: None,
            pending,
            line: 0,
        })
    }

    /// The line of the last value.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Names that line as the cause.
    pub fn blame(&self, failure: Failure) -> Failure {
        failure.at(format_args!("line {}", self.line))
    }

    fn advance(&mut self, out: &mut impl Listener) -> Outcome<bool> {
        match self.kind {
            Kind::Polynomials => self.lines.advance(MAX_POLYNOMIAL_BYTES, false, out),
            _ => self.lines.advance(MAX_VALUE_BYTES, self.column.is_none(), out),
        }
    }

    /// The next integer, or with a generator the state of `seed:S`.
    #[inline]
    pub fn next_integer(
        &mut self,
        seeds: Option<&Prng>,
        out: &mut impl Listener,
    ) -> Outcome<Option<BigInt>> {
        if self.layout == Layout::Lines && self.column.is_none() && self.base == 10 {
            if !self.advance(out)? {
                return Ok(None);
            }
            self.line = self.lines.number;
            if let Some(word) = values::plain_word(self.lines.bytes()) {
                return Ok(Some(word.into()));
            }
            self.take_line(out)?;
        }
        let Some(cell) = self.next_cell(out)? else { return Ok(None) };
        let value = match (cell.strip_prefix("seed:"), seeds) {
            (Some(seed), Some(prng)) => {
                values::integer(seed, 10).and_then(|seed| Ok(prng.state(&seed)?.into()))
            }
            _ => values::integer(&cell, self.base),
        };
        value.map(Some).map_err(|failure| self.blame(failure))
    }

    /// The next result or polynomial.
    pub fn next_text(&mut self, out: &mut impl Listener) -> Outcome<Option<String>> {
        let Some(cell) = self.next_cell(out)? else { return Ok(None) };
        values::check_present(&cell).map_err(|failure| self.blame(failure))?;
        if self.kind == Kind::Polynomials
            || self.base == 10
            || cell == "_"
            || cell.starts_with("skip:")
        {
            return Ok(Some(cell));
        }
        let ends =
            cell.split("..").map(|end| values::integer(end, self.base).map(|end| end.to_string()));
        ends.collect::<Outcome<Vec<_>>>()
            .map(|ends| Some(ends.join("..")))
            .map_err(|failure| self.blame(failure))
    }

    fn next_cell(&mut self, out: &mut impl Listener) -> Outcome<Option<String>> {
        while self.pending.is_empty() {
            if !self.advance(out)? {
                return match self.layout {
                    Layout::Bracketed(closer) => {
                        Err(Failure::Bad(format!("the list ends before its closing {closer}")))
                    }
                    Layout::Unknown if self.titles > 0 => {
                        Err(Failure::bad("the list has no values, only text"))
                    }
                    _ => Ok(None),
                };
            }
            self.take_line(out)?;
        }
        Ok(self.pending.pop_front())
    }

    fn take_line(&mut self, out: &mut impl Listener) -> Outcome {
        self.line = self.lines.number;
        let line = String::from_utf8_lossy(self.lines.bytes()).into_owned();
        let Some(text) = cells::content(&line) else { return Ok(()) };
        if self.layout == Layout::Unknown && self.titles > 0 && text == "\"\"" {
            self.doubt = values::check_present("").err().map(|failure| self.blame(failure));
            return Ok(());
        }
        let is_only_row = self.take(text, out).map_err(|failure| self.blame(failure))?;
        if let Some(failure) = self.doubt.take_if(|_| self.layout != Layout::Unknown) {
            return Err(failure);
        }
        // Several such lines would be a table, so none of it is given before the end is seen.
        while is_only_row && self.advance(out)? {
            if cells::content(&String::from_utf8_lossy(self.lines.bytes())).is_some() {
                return Err(self.blame(Failure::Bad(format!("{SEVERAL}: {}", excerpt(text)))));
            }
        }
        Ok(())
    }

    /// Takes the cells of a line, and tells whether it must be the only one with any.
    fn take(&mut self, text: &str, out: &mut impl Listener) -> Outcome<bool> {
        let (kind, base, is_first) = (self.kind, self.base, self.layout == Layout::Unknown);
        let whole = unquoted(cells::without_empty_columns(text));
        let refuse = |why: &str| Err(Failure::Bad(format!("{why}: {}", excerpt(text))));
        let is_title = || {
            let first = cells::split(text, cells::separator(text)).next().unwrap_or("");
            kind.is_header(unquoted(first), base) || kind.is_header(whole, base)
        };
        let single = match (&mut self.column, self.layout) {
            (Some(column), _) if !["[", "]"].contains(&text) => {
                match column.pick(text, kind, base, !is_first)? {
                    None => return self.skip_title(text, out),
                    cell => cell,
                }
            }
            (Some(_), _) => return Ok(false),
            (None, Layout::Ended) if cells::is_trailer(text) => return Ok(false),
            (None, Layout::Ended) => {
                return refuse("the list has ended; for a table, pick a column with --column");
            }
            (None, Layout::Bracketed(closer)) => {
                // A list in JSON may be the one key of an object.
                let inner = cells::opening(text).filter(|_| closer == '}' && text.contains("\":"));
                return self.take_bracketed(inner.unwrap_or((text, closer)));
            }
            (None, Layout::Flowing) => None,
            (None, _) if !self.lines.is_cut && kind.is_one(whole, base) => Some(whole),
            (None, _) => {
                match (json_fields(text).as_deref(), cells::opening(text).filter(|_| is_first)) {
                    (_, Some(opening)) => return self.take_bracketed(opening),
                    (Some(&[(_, value)]), _) => Some(value),
                    (Some(_), _) => {
                        return refuse("this object has several keys; pick one with --column");
                    }
                    _ if is_first && text.starts_with("[[") || text.starts_with("[{") => {
                        return refuse(
                            "this is a table; give it a row a line, and pick a column with --column",
                        );
                    }
                    _ if is_first && is_title() => return self.skip_title(text, out),
                    _ => None,
                }
            }
        };
        match single {
            Some(cell) => {
                self.pending.push_back(cell.into());
                self.layout = Layout::Lines;
                Ok(false)
            }
            None => self.take_row(text),
        }
    }

    fn skip_title(&mut self, text: &str, out: &mut impl Listener) -> Outcome<bool> {
        self.titles += 1;
        if self.titles > MAX_TITLES {
            return Err(Failure::Bad(format!(
                "no value comes in the first {MAX_TITLES} lines of text; pick a column with --column"
            )));
        }
        let (text, separator) = (cells::without_empty_columns(text), cells::separator(text));
        self.header = (separator, cells::split(text, separator).count());
        let is_named = self.column.as_ref().is_some_and(|column| column.is_named_in(text));
        self.doubt = (self.titles > 1 && !is_named && cells::has_number(text)).then(|| {
            let why = "this may be a value with text beside it; mend it, or mark it with #";
            self.blame(Failure::Bad(format!("{why}: {}", excerpt(text))))
        });
        if self.column.is_none() || self.titles > 1 {
            let shown = if self.header.1 == 1 { unquoted(text) } else { text };
            out.note(format_args!(
                "note: skipped line {} as a header: {}",
                self.line,
                excerpt(shown)
            ));
        }
        Ok(false)
    }

    /// A line outside brackets that is not plainly one value.
    fn take_row(&mut self, text: &str) -> Outcome<bool> {
        let (row, was) = (cells::without_empty_columns(text), self.layout);
        let separator = cells::separator(row);
        let count = cells::split(row, separator).count();
        let refuse = |why: &str| Err(Failure::Bad(format!("{why}: {}", excerpt(text))));
        if was != Layout::Flowing && !self.lines.is_cut {
            if count == 1 {
                // Reading it will say what is wrong.
                self.pending.push_back(unquoted(row).into());
                self.layout = Layout::Lines;
                return Ok(false);
            }
            if was == Layout::Lines || self.header == (separator, count) {
                return refuse(SEVERAL);
            }
            if cells::may_be_one_number(row) {
                return refuse(
                    "this may be one number with a comma or space in it, or several; write it plainly, or put them in brackets",
                );
            }
        } else if was == Layout::Lines {
            return refuse(SEVERAL);
        }
        self.push_cells(row, separator)?;
        let goes_on =
            self.lines.is_cut || text.ends_with(',') && (row.contains(", ") || count == 1);
        self.layout = if goes_on { Layout::Flowing } else { Layout::Ended };
        Ok(!goes_on && was != Layout::Flowing)
    }

    fn take_bracketed(&mut self, (text, closer): (&str, char)) -> Outcome<bool> {
        let (inside, after) = cells::closing(text, closer);
        if after.is_some_and(|after| !cells::is_trailer(after))
            || inside.trim_start().starts_with(['[', '{'])
        {
            return Err(Failure::Bad(format!(
                "this is more than one list; for a table, pick a column with --column: {}",
                excerpt(text)
            )));
        }
        self.layout = if after.is_some() { Layout::Ended } else { Layout::Bracketed(closer) };
        let inside = inside.trim();
        let inside = inside.strip_suffix([',', ';']).unwrap_or(inside);
        if !inside.is_empty() {
            self.push_cells(inside.strip_prefix(',').unwrap_or(inside), cells::separator(inside))?;
        }
        Ok(false)
    }

    fn push_cells(&mut self, text: &str, separator: char) -> Outcome {
        let mixed = separator == ','
            && text.contains(", ")
            && text.split(", ").any(cells::may_be_one_number);
        if mixed {
            return Err(Failure::Bad(format!(
                "some commas here may be within numbers: {}",
                excerpt(text)
            )));
        }
        // Spaces within one value are kept only where they are not what separates values.
        if separator == ' '
            && self.kind == Kind::Integers
            && text.split(' ').any(|word| ["+", "-", "*", "<<", "^", "**"].contains(&word))
        {
            self.pending.push_back(text.into());
            return Ok(());
        }
        self.pending.extend(cells::split(text, separator).map(|cell| unquoted(cell).into()));
        Ok(())
    }
}
