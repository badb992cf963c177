//! Lines as a run of cells: one a line, several on one line, in brackets, or in a column.

use std::collections::VecDeque;

use crate::brackets;
use crate::cells::{self, unquoted};
use crate::fault::{Fault, Outcome, excerpt};
use crate::lines::Listener;
use crate::reader::Format;
use crate::splitter::{SPACES, Splitter};
use crate::table::{Column, Picked, Shape, json_fields};
use crate::values::{self, Kind, Values};

const MAX_TITLES: usize = 50;
pub const SEVERAL: &str = "expected one integer on the line, with no comma or space in it; pick one of several \
                           columns with --column, or put a list of several lines in brackets";
const ONE_OR_SEVERAL: &str = "this may be one number with a comma or space in it, or several; write it plainly, \
                              or put them in brackets";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// No value has come yet.
    Unknown,
    /// One value a line.
    Lines,
    /// Any number a line, up to this closing bracket.
    Bracketed(char),
    /// Any number a line, for as long as each ends in a comma or is a piece of a longer one.
    Flowing,
    /// All on one line, which must be the last.
    OnlyRow,
    Ended,
}

/// A line without its comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub number: u64,
    /// Whether it is only a piece of a long line.
    pub is_cut: bool,
}

pub struct Rows {
    pub column: Option<Column>,
    pub layout: Layout,
    /// The cells that are read but not yet given.
    pub pending: VecDeque<String>,
    values: Values,
    is_typed: bool,
    splitter: Splitter,
    titles: usize,
    /// That of the last title.
    header: Option<Shape>,
    /// The last line, if it may be a spoilt value. It was a title only if another follows.
    doubt: Option<Fault>,
    has_decimal_commas: bool,
}

impl Rows {
    pub fn new(values: Values, format: &Format) -> Outcome<Self> {
        let column = format.column.as_deref().filter(|_| values.kind != Kind::Polynomials);
        Ok(Self {
            column: column.map(|name| Column::new(name, values)).transpose()?,
            layout: Layout::Unknown,
            pending: VecDeque::new(),
            values,
            is_typed: format.is_typed,
            splitter: Splitter::default(),
            titles: 0,
            header: None,
            doubt: None,
            has_decimal_commas: false,
        })
    }

    /// Whether the list may end here.
    pub fn check_end(&self) -> Outcome {
        match self.layout {
            Layout::Bracketed(closer) => {
                Err(Fault::bad(format_args!("the list ends before its closing {closer}")))
            }
            Layout::Unknown if self.titles > 0 => {
                Err(Fault::bad("the list has no values, only text"))
            }
            _ => Ok(()),
        }
    }

    /// Adds a line's cells to those pending.
    pub fn take(&mut self, line: Line<'_>, out: &mut dyn Listener) -> Outcome {
        if self.layout == Layout::Unknown && self.titles > 0 && line.text == "\"\"" {
            self.doubt = values::check_present("").err().map(|fault| fault.on_line(line.number));
            return Ok(());
        }
        let had_decimal_commas = self.has_decimal_commas;
        let taken = if self.column.is_some() {
            self.take_in_table(line, out)
        } else {
            self.take_in_list(line, out)
        };
        taken.map_err(|fault| fault.on_line(line.number))?;
        if self.has_decimal_commas && !had_decimal_commas {
            out.note(format_args!("commas between semicolons were read as decimal points"));
        }
        self.doubt.take_if(|_| self.layout != Layout::Unknown).map_or(Ok(()), Err)
    }

    fn take_in_table(&mut self, line: Line<'_>, out: &mut dyn Listener) -> Outcome {
        let Some(column) = self.column.as_mut().filter(|_| !["[", "]"].contains(&line.text)) else {
            return Ok(());
        };
        let Some(Picked { cell, separator, is_doubtful }) =
            column.pick(line.text, self.layout != Layout::Unknown)?
        else {
            return self.skip_title(line, out);
        };
        if let Some(separator) = separator.filter(|_| is_doubtful) {
            out.note(format_args!(
                "line {} could be split in two ways; its separator was taken to be {separator:?}",
                line.number
            ));
        }
        self.push(&cell, separator);
        self.layout = Layout::Lines;
        Ok(())
    }

    fn take_in_list(&mut self, line: Line<'_>, out: &mut dyn Listener) -> Outcome {
        let text = line.text;
        let whole = if self.values.kind == Kind::Runs {
            text
        } else {
            unquoted(cells::without_empty_columns(text))
        };
        match self.layout {
            Layout::Ended | Layout::OnlyRow if brackets::is_trailer(text) => Ok(()),
            Layout::Ended | Layout::OnlyRow => Err(Fault::about(
                "the list has ended; for a table, pick a column with --column",
                text,
            )),
            Layout::Bracketed(closer) => {
                // A list in JSON may be the one key of an object.
                let inner =
                    brackets::opening(text).filter(|_| closer == '}' && text.contains("\":"));
                let (inside, closer) = inner.unwrap_or((text, closer));
                self.take_bracketed(inside, closer)
            }
            Layout::Flowing => self.take_row(line),
            _ if !line.is_cut && self.values.is_one(whole) => self.take_one(whole, None),
            _ if text.ends_with(';') && cells::with_decimal_point(whole).is_some() => {
                self.take_one(whole, Some(';'))
            }
            _ => self.take_unsettled(line, out),
        }
    }

    /// A line outside brackets that is not plainly one value.
    fn take_unsettled(&mut self, line: Line<'_>, out: &mut dyn Listener) -> Outcome {
        let (text, is_first) = (line.text, self.layout == Layout::Unknown);
        if let Some((inside, closer)) = brackets::opening(text).filter(|_| is_first) {
            return self.take_bracketed(inside, closer);
        }
        match json_fields(text).as_deref() {
            Some(&[(_, value)]) => self.take_one(unquoted(value), None),
            Some(_) => {
                Err(Fault::about("this object has several keys; pick one with --column", text))
            }
            None if is_first && text.starts_with("[[") || text.starts_with("[{") => {
                Err(Fault::about(
                    "this is a table; give it a row a line, and pick a column with --column",
                    text,
                ))
            }
            None if is_first && self.is_title(text) => self.skip_title(line, out),
            None => self.take_row(line),
        }
    }

    fn take_one(&mut self, cell: &str, separator: Option<char>) -> Outcome {
        self.push(cell, separator);
        self.layout = Layout::Lines;
        Ok(())
    }

    fn split(&mut self, row: &str) -> (Vec<String>, Shape) {
        let separator = self.splitter.first_separator(row);
        let cells = self.splitter.cells(row, separator);
        let shape = Shape { separator, cells: cells.len() };
        (cells, shape)
    }

    fn is_title(&mut self, text: &str) -> bool {
        let (cells, _) = self.split(text);
        let starts_with_word =
            cells.first().is_some_and(|first| self.values.is_header(unquoted(first)));
        starts_with_word || self.values.is_header(unquoted(cells::without_empty_columns(text)))
    }

    fn skip_title(&mut self, line: Line<'_>, out: &mut dyn Listener) -> Outcome {
        self.titles += 1;
        if self.titles > MAX_TITLES {
            return Err(Fault::bad(format_args!(
                "no value comes in the first {MAX_TITLES} lines of text; pick a column with --column"
            )));
        }
        let text = cells::without_empty_columns(line.text);
        let separator = self.splitter.first_separator(line.text);
        let shape = Shape { separator, cells: self.splitter.cells(text, separator).len() };
        self.header = Some(shape);
        let is_named = self.column.as_mut().is_some_and(|column| column.is_named_in(line.text));
        self.doubt = (self.titles > 1 && !is_named && cells::has_number(text)).then(|| {
            Fault::about(
                "this may be a value with text beside it; mend it, or mark it with #",
                text,
            )
            .on_line(line.number)
        });
        if self.column.is_none() || self.titles > 1 {
            let shown = if shape.cells == 1 { unquoted(text) } else { text };
            out.note(format_args!("skipped line {} as a header: {}", line.number, excerpt(shown)));
        }
        Ok(())
    }

    /// A line that may hold several values.
    fn take_row(&mut self, Line { text, is_cut, .. }: Line<'_>) -> Outcome {
        let (row, was) = (cells::without_empty_columns(text), self.layout);
        let (_, shape) = self.split(row);
        let is_fresh = was != Layout::Flowing && !is_cut;
        if is_fresh && shape.cells == 1 {
            // Reading it will say what is wrong.
            return self.take_one(unquoted(row), None);
        }
        let is_table = is_fresh && self.header == Some(shape);
        if self.is_typed && !is_table && is_spaced(row) {
            return self.take_words(row);
        }
        if is_table || was == Layout::Lines {
            return Err(Fault::about(SEVERAL, text));
        }
        let is_mixed = self.is_typed && shape.separator == ',' && row.contains(char::is_whitespace);
        if is_mixed || is_fresh && cells::may_be_one_number(row) {
            return Err(Fault::about(ONE_OR_SEVERAL, text));
        }
        self.push_cells(row, shape.separator)?;
        let goes_on = is_cut || text.ends_with(',') && (row.contains(", ") || shape.cells == 1);
        self.layout = match was {
            _ if goes_on => Layout::Flowing,
            Layout::Flowing => Layout::Ended,
            _ => Layout::OnlyRow,
        };
        Ok(())
    }

    /// Values as they were typed, with any mix of spaces, commas and semicolons between them.
    fn take_words(&mut self, row: &str) -> Outcome {
        for cell in row.split([',', ';']) {
            let words = cell.split_whitespace().map(|word| unquoted(word).to_owned());
            // An empty cell is kept, to be refused as a missing value.
            self.pending.extend(words.chain(cell.trim().is_empty().then(String::new)));
        }
        self.layout = if let Layout::Bracketed(_) | Layout::Ended = self.layout {
            self.layout
        } else {
            Layout::Lines
        };
        Ok(())
    }

    fn take_bracketed(&mut self, text: &str, closer: char) -> Outcome {
        let (inside, after) = brackets::closing(text, closer);
        if after.is_some_and(|after| !brackets::is_trailer(after))
            || inside.trim_start().starts_with(['[', '{'])
        {
            return Err(Fault::about(
                "this is more than one list; for a table, pick a column with --column",
                text,
            ));
        }
        self.layout = if after.is_some() { Layout::Ended } else { Layout::Bracketed(closer) };
        let inside = inside.trim();
        let inside = inside.strip_suffix([',', ';']).unwrap_or(inside);
        if inside.is_empty() {
            return Ok(());
        }
        let separator = self.splitter.first_separator(inside);
        match inside.strip_prefix(',').unwrap_or(inside) {
            row if self.is_typed && is_spaced(row) && !row.contains('=') => self.take_words(row),
            row => self.push_cells(row, separator),
        }
    }

    fn push_cells(&mut self, row: &str, separator: char) -> Outcome {
        if separator == ',' && row.contains(", ") && row.split(", ").any(cells::may_be_one_number) {
            return Err(Fault::about("some commas here may be within numbers", row));
        }
        let is_operator = |word: &str| ["+", "-", "*", "<<", "^", "**"].contains(&word);
        if separator == SPACES
            && self.values.kind != Kind::Results
            && row.split(' ').any(is_operator)
        {
            self.pending.push_back(row.into());
            return Ok(());
        }
        for cell in self.splitter.cells(row, separator) {
            self.push(unquoted(&cell), Some(separator));
        }
        Ok(())
    }

    fn push(&mut self, cell: &str, separator: Option<char>) {
        let may_be_fraction =
            separator == Some(';') && matches!(self.values.kind, Kind::Integers | Kind::Results);
        let pointed = may_be_fraction.then(|| cells::with_decimal_point(cell)).flatten();
        self.has_decimal_commas |= pointed.is_some();
        self.pending.push_back(pointed.unwrap_or_else(|| cell.into()));
    }
}

/// Whether no comma is between two characters of one word, where it could be a number's own.
fn is_spaced(row: &str) -> bool {
    row.split(|c: char| c.is_whitespace() || c == ';')
        .all(|word| !word.trim_matches(',').contains(','))
}
