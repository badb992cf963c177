//! One column of a table, or one key of JSON lines.

use super::cells::{separator, split, unquoted};
use super::values::Kind;
use crate::failure::{Failure, Outcome, excerpt};

pub struct Column {
    name: String,
    /// From 0. A column that is asked for by name has none until its header is read.
    index: Option<usize>,
    /// The separator, and the number of cells, that every row must have.
    shape: Option<(char, usize)>,
}

/// The keys and values of a flat JSON object on one line. They are split as text, since JSON
/// libraries round large numbers.
pub fn json_fields(text: &str) -> Option<Vec<(&str, &str)>> {
    let inside = text.trim_end_matches(',').strip_prefix('{')?.strip_suffix('}')?;
    split(inside, ',')
        .map(|field| {
            field
                .split_once("\":")
                .map(|(key, value)| (key.trim().trim_start_matches('"'), unquoted(value)))
        })
        .collect()
}

fn cells(text: &str, separator: char) -> Vec<&str> {
    let text = if separator == '|' { text.trim_matches('|') } else { text };
    // A log may number its lines as `7:`.
    split(text, separator).map(|cell| unquoted(cell).trim_end_matches(':')).collect()
}

impl Column {
    pub fn new(name: &str) -> Outcome<Self> {
        let index = match name.parse::<usize>() {
            Ok(0) => return Err(Failure::bad("--column counts from 1")),
            number => number.ok().map(|number| number - 1),
        };
        Ok(Self { name: name.into(), index, shape: None })
    }

    /// Whether this is the header that has the column's name.
    pub fn is_named_in(&self, text: &str) -> bool {
        self.name.parse::<usize>().is_err() && self.place(&cells(text, separator(text))).is_some()
    }

    fn place(&self, header: &[&str]) -> Option<usize> {
        header.iter().position(|cell| cell.to_lowercase() == self.name.to_lowercase())
    }

    /// The row's cell, or `None` for a title or header, which come only before `has_values`.
    pub fn pick<'a>(
        &mut self,
        text: &'a str,
        kind: Kind,
        base: u32,
        has_values: bool,
    ) -> Outcome<Option<&'a str>> {
        let lacks = |name: &str| {
            Failure::Bad(format!("there is no column {} in: {}", excerpt(name), excerpt(text)))
        };
        if let Some(fields) = json_fields(text) {
            let named = fields.iter().find(|(key, _)| *key == self.name);
            return Ok(Some(
                named
                    .or(self.index.and_then(|index| fields.get(index)))
                    .ok_or_else(|| lacks(&self.name))?
                    .1,
            ));
        }
        let row = text.trim_end_matches(',');
        let text = row
            .strip_prefix(['[', '('])
            .and_then(|row| row.strip_suffix([']', ')']))
            .map_or(text, |row| row.trim_matches(['[', ']']));
        let own =
            self.shape.filter(|_| has_values).map_or_else(|| separator(text), |shape| shape.0);
        let cells = cells(text, own);
        let Some(index) = self.index else {
            self.index = self.place(&cells);
            if self.index.is_none()
                && cells.iter().all(|cell| cell.is_empty() || kind.is_one(cell, base))
            {
                return Err(Failure::Bad(format!(
                    "no header above this line names a column {}",
                    excerpt(&self.name)
                )));
            }
            self.shape = Some((own, cells.len()));
            return Ok(None);
        };
        let is_title = |cell: &str| kind.is_header(cell, base) && !kind.is_one(cell, base);
        let cell = cells.get(index).copied();
        if !has_values
            && cell.filter(|cell| !cell.is_empty()).map_or_else(
                || {
                    cells.iter().all(|cell| cell.is_empty() || is_title(cell))
                        || own == ' ' && is_title(text)
                },
                is_title,
            )
        {
            // Spaces in a header may be within a name.
            self.shape =
                cell.filter(|cell| !cell.is_empty() && own != ' ').map(|_| (own, cells.len()));
            return Ok(None);
        }
        let (_, count) = *self.shape.get_or_insert((own, cells.len()));
        // Spreadsheets drop the empty cells at the end of a row, but never add cells.
        if cells.len() > count && cells[count..].iter().any(|cell| !cell.is_empty())
            || cells.len() < count && own == ' '
        {
            return Err(Failure::Bad(format!(
                "this row has {} cells, and those above have {count}: {}",
                cells.len(),
                excerpt(text)
            )));
        }
        self.shape = Some((own, count));
        cell.map(Some).ok_or_else(|| lacks(&self.name))
    }
}
