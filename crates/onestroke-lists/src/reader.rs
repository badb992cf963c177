//! A list as a run of values.

use std::fmt;
use std::io::Read;

use onestroke::front::Prng;
use onestroke::num_bigint::BigInt;

use crate::cells;
use crate::fault::{Fault, Outcome};
use crate::lines::{Lines, Listener};
use crate::rows::{Layout, Line, Rows, SEVERAL};
use crate::values::{self, Kind, Values};

/// Enough for the largest number, written in binary.
const MAX_VALUE_BYTES: usize = 128 << 10;
const MAX_POLYNOMIAL_BYTES: usize = 16 << 20;

/// What the options say about a list.
#[derive(Clone, Debug)]
pub struct Format {
    /// A table's column, by name or by number from 1.
    pub column: Option<String>,
    /// The base of its integers: 2, 8, 10 or 16.
    pub base: u32,
    /// Whether it was typed like a command's arguments, so that spaces always separate values.
    pub is_typed: bool,
}

/// A list that is being read.
pub struct List {
    lines: Lines,
    values: Values,
    rows: Rows,
    /// The last value given as text, and its line.
    cell: String,
    line: u64,
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("List").field("line", &self.line).finish_non_exhaustive()
    }
}

impl List {
    /// Starts to read a source, whose name is for messages.
    pub fn new(
        name: String,
        source: impl Read + 'static,
        kind: Kind,
        format: &Format,
    ) -> Outcome<Self> {
        let values = Values { kind, base: format.base };
        let rows = Rows::new(values, format)?;
        Ok(Self { lines: Lines::new(name, source)?, values, rows, cell: String::new(), line: 0 })
    }

    /// The line of the last value.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The next integer. With a generator it is a state, which may be in parts or be `seed:S`.
    #[inline]
    pub fn next_integer(
        &mut self,
        prng: Option<&Prng>,
        out: &mut dyn Listener,
    ) -> Outcome<Option<BigInt>> {
        if self.has_plain_lines() {
            if !self.advance(out)? {
                return Ok(None);
            }
            if let Some(word) = values::plain_word(self.lines.bytes()) {
                return Ok(Some(word.into()));
            }
            self.take_line(out)?;
        }
        let Some(cell) = self.next_cell(out)? else { return Ok(None) };
        let value = match (prng, cell.strip_prefix("seed:")) {
            (Some(prng), Some(seed)) => values::integer(seed, 10)
                .and_then(|seed| prng.state(&seed).map(Into::into).map_err(Fault::bad)),
            (Some(prng), None) => values::state_in_base(&cell, self.values.base, prng.polynomial()),
            (None, _) => values::integer(&cell, self.values.base),
        };
        value.map(Some).map_err(|fault| fault.on_line(self.line))
    }

    /// The next result, run or polynomial.
    #[inline]
    pub fn next_text(&mut self, out: &mut dyn Listener) -> Outcome<Option<&str>> {
        if self.values.kind == Kind::Results && self.has_plain_lines() {
            if !self.advance(out)? {
                return Ok(None);
            }
            if values::is_plain_number(self.lines.bytes()) {
                return Ok(str::from_utf8(self.lines.bytes()).ok());
            }
            self.take_line(out)?;
        }
        let Some(cell) = self.next_cell(out)? else { return Ok(None) };
        self.cell = self.checked(cell).map_err(|fault| fault.on_line(self.line))?;
        Ok(Some(&self.cell))
    }

    fn checked(&self, cell: String) -> Outcome<String> {
        if self.values.kind != Kind::Runs || cell.is_empty() {
            values::check_present(&cell)?;
        }
        match self.values {
            Values { kind: Kind::Results, base } if base != 10 => {
                values::result_in_base(&cell, base)
            }
            _ => Ok(cell),
        }
    }

    /// Whether a line of digits is sure to be the next value.
    #[inline]
    fn has_plain_lines(&self) -> bool {
        self.rows.layout == Layout::Lines
            && self.rows.column.is_none()
            && self.values.base == 10
            && self.rows.pending.is_empty()
    }

    #[inline]
    fn advance(&mut self, out: &mut dyn Listener) -> Outcome<bool> {
        let has_line = match self.values.kind {
            Kind::Polynomials | Kind::Runs => {
                self.lines.advance(MAX_POLYNOMIAL_BYTES, false, out)?
            }
            _ => self.lines.advance(MAX_VALUE_BYTES, self.rows.column.is_none(), out)?,
        };
        self.line = self.lines.number;
        Ok(has_line)
    }

    fn next_cell(&mut self, out: &mut dyn Listener) -> Outcome<Option<String>> {
        while self.rows.pending.is_empty() {
            if !self.advance(out)? {
                return self.rows.check_end().map(|()| None);
            }
            self.take_line(out)?;
        }
        Ok(self.rows.pending.pop_front())
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(self.lines.bytes()).into_owned()
    }

    /// The last line, with those that a quoted cell joins to it.
    fn whole_row(&mut self, out: &mut dyn Listener) -> Outcome<String> {
        let (mut row, first) = (self.text(), self.line);
        let mut is_open = cells::content(&row).is_some_and(|text| {
            self.rows.column.as_mut().is_some_and(|column| column.is_open(text))
        });
        while is_open {
            if row.len() > MAX_VALUE_BYTES || !self.advance(out)? {
                return Err(Fault::about("a quote opens in this row, and never closes", &row)
                    .on_line(first));
            }
            let line = self.text();
            is_open = line.matches('"').count().is_multiple_of(2);
            row = row + "\n" + &line;
            is_open =
                is_open || self.rows.column.as_mut().is_some_and(|column| column.is_open(&row));
        }
        self.line = first;
        Ok(row)
    }

    fn take_line(&mut self, out: &mut dyn Listener) -> Outcome {
        let (row, number) = (self.whole_row(out)?, self.line);
        let content = match self.values.kind {
            Kind::Runs => Some(row.trim_start_matches('\u{feff}')).filter(|run| !run.is_empty()),
            _ => cells::content(&row),
        };
        let Some(text) = content else { return Ok(()) };
        self.rows.take(Line { text, number, is_cut: self.lines.is_cut }, out)?;
        // Several such lines would be a table, so none of it is given before the end is seen.
        while self.rows.layout == Layout::OnlyRow && self.advance(out)? {
            if cells::content(&self.text()).is_some() {
                return Err(Fault::about(SEVERAL, text).on_line(number));
            }
        }
        self.line = number;
        Ok(())
    }
}
