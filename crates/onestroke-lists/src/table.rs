//! One column of a table, or one key of JSON lines.

use crate::cells::with_decimal_point;
use crate::fault::{Fault, Outcome, excerpt};
use crate::splitter::{SEPARATORS, SPACES, Splitter};
use crate::values::Values;

pub struct Column {
    name: String,
    /// From 0. A column that is asked for by name has none until its header is read.
    index: Option<usize>,
    /// What every row must be like: as the header, or else as the first row.
    shape: Option<Shape>,
    values: Values,
    splitter: Splitter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub separator: char,
    pub cells: usize,
}

/// A row's cell in the column.
pub struct Picked {
    pub cell: String,
    pub separator: Option<char>,
    /// Whether another separator would have made as much sense of this first row.
    pub is_doubtful: bool,
}

/// The keys and values of a flat JSON object on one line. They are split as text, since JSON
/// libraries round large numbers.
pub fn json_fields(text: &str) -> Option<Vec<(&str, &str)>> {
    let inside = text.trim_end_matches(',').strip_prefix('{')?.strip_suffix('}')?;
    let mut is_quoted = false;
    let ends_field = move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && c == ','
    };
    let pairs = inside.split(ends_field).map(|field| field.split_once("\":"));
    pairs
        .map(|pair| pair.map(|(key, value)| (key.trim().trim_start_matches('"'), value.trim())))
        .collect()
}

/// A row that was printed as a list or a tuple, without its brackets.
fn unbracketed(text: &str) -> &str {
    let inside = text
        .trim_end_matches(',')
        .strip_prefix(['[', '('])
        .and_then(|row| row.strip_suffix([']', ')']));
    inside.map_or(text, |row| row.trim_matches(['[', ']']))
}

impl Column {
    pub fn new(name: &str, values: Values) -> Outcome<Self> {
        let index = match name.parse::<usize>() {
            Ok(0) => return Err(Fault::bad("--column counts from 1")),
            number => number.ok().map(|number| number - 1),
        };
        Ok(Self { name: name.into(), index, shape: None, values, splitter: Splitter::default() })
    }

    fn is_numbered(&self) -> bool {
        self.name.parse::<usize>().is_ok()
    }

    /// Whether this is the header that has the column's name.
    pub fn is_named_in(&mut self, row: &str) -> bool {
        !self.is_numbered() && self.in_header(row).is_some()
    }

    /// Whether a line ends within a quoted cell, so that the next belongs to its row.
    pub fn is_open(&mut self, row: &str) -> bool {
        let known = self.shape.map(|shape| shape.separator);
        let mut separators = SEPARATORS
            .into_iter()
            .filter(|&own| own != SPACES && known.is_none_or(|known| known == own));
        row.matches('"').count() % 2 == 1
            && separators.any(|separator| self.splitter.is_open(row, separator))
    }

    /// The row's cell, or `None` for a title or header, which come only before `has_values`.
    pub fn pick(&mut self, text: &str, has_values: bool) -> Outcome<Option<Picked>> {
        if let Some(fields) = json_fields(text) {
            return self.pick_key(&fields, text).map(Some);
        }
        let row = unbracketed(text);
        let Some(index) = self.index else { return self.take_header(row).map(|()| None) };
        let settled = self.shape.filter(|_| has_values).map(|shape| shape.separator);
        let separator = settled.unwrap_or_else(|| self.first_separator(row));
        let cells = self.cells(row, separator);
        if !has_values && self.take_title(row, &cells, index, separator) {
            return Ok(None);
        }
        self.check_shape(row, &cells, separator)?;
        let cell = cells.into_iter().nth(index).ok_or_else(|| self.lacking(row))?;
        let is_doubtful = !has_values && self.is_numbered() && self.has_rival(row, separator);
        Ok(Some(Picked { cell, separator: Some(separator), is_doubtful }))
    }

    fn lacking(&self, row: &str) -> Fault {
        Fault::about(format_args!("there is no column {} in", excerpt(&self.name)), row)
    }

    fn pick_key(&self, fields: &[(&str, &str)], text: &str) -> Outcome<Picked> {
        let named = fields.iter().find(|(key, _)| *key == self.name);
        let (_, value) = named
            .or(self.index.and_then(|index| fields.get(index)))
            .ok_or_else(|| self.lacking(text))?;
        Ok(Picked { cell: self.values.of_json(value)?, separator: None, is_doubtful: false })
    }

    fn cells(&mut self, row: &str, separator: char) -> Vec<String> {
        let row = if separator == '|' { row.trim_matches('|') } else { row };
        self.splitter
            .cells(row, separator)
            .iter()
            .map(|cell| self.values.of_table(cell).into())
            .collect()
    }

    /// The column's index and the table's shape, if some separator shows its name in this row.
    fn in_header(&mut self, row: &str) -> Option<(usize, Shape)> {
        let (name, mut splits) = (self.name.to_lowercase(), self.splits(row));
        if splits.is_empty() {
            splits.push(SPACES);
        }
        splits.into_iter().find_map(|separator| {
            let cells = self.cells(row, separator);
            let index = cells.iter().position(|cell| cell.trim().to_lowercase() == name)?;
            Some((index, Shape { separator, cells: cells.len() }))
        })
    }

    fn take_header(&mut self, row: &str) -> Outcome {
        if let Some((index, shape)) = self.in_header(row) {
            (self.index, self.shape) = (Some(index), Some(shape));
            return Ok(());
        }
        let separator = self.likeliest_separator(row);
        if self
            .cells(row, separator)
            .iter()
            .all(|cell| cell.is_empty() || self.is_value(cell, separator))
        {
            let name = excerpt(&self.name);
            return Err(Fault::bad(format_args!(
                "no header above this line names a column {name}"
            )));
        }
        Ok(())
    }

    /// Tells whether a row above the values is a title, and takes its shape if it is a header.
    fn take_title(&mut self, row: &str, cells: &[String], index: usize, separator: char) -> bool {
        let is_word = |cell: &str| self.values.is_header(cell) && !self.values.is_one(cell);
        let own = cells.get(index).filter(|cell| !cell.is_empty());
        let is_title = match own {
            Some(cell) => is_word(cell),
            None => {
                cells.iter().all(|cell| cell.is_empty() || is_word(cell))
                    || separator == SPACES && is_word(row)
            }
        };
        if is_title && self.is_numbered() {
            // Spaces in a header may be within a name.
            self.shape = own
                .filter(|_| separator != SPACES)
                .map(|_| Shape { separator, cells: cells.len() });
        }
        is_title
    }

    fn check_shape(&mut self, row: &str, cells: &[String], separator: char) -> Outcome {
        let count = self.shape.map_or(cells.len(), |shape| shape.cells);
        // Spreadsheets drop the empty cells at the end of a row, but never add cells.
        let has_more = cells.iter().skip(count).any(|cell| !cell.is_empty());
        if has_more || cells.len() < count && separator == SPACES {
            let reason =
                format!("this row has {} cells, and those above have {count}", cells.len());
            return Err(Fault::about(reason, row));
        }
        self.shape = Some(Shape { separator, cells: count });
        Ok(())
    }

    /// The separator of the first row of values: the header's, unless the row plainly has another.
    fn first_separator(&mut self, row: &str) -> char {
        let is_named = !self.is_numbered();
        let fits = |shape: &Shape| {
            let count = self.splitter.cells(row.trim_matches('|'), shape.separator).len();
            count == shape.cells || count > 1 && is_named
        };
        match self.shape.filter(|shape| shape.separator != SPACES).filter(fits) {
            Some(header) => header.separator,
            None => self.likeliest_separator(row),
        }
    }

    /// The separators other than spaces that split this row.
    fn splits(&mut self, row: &str) -> Vec<char> {
        let splits = |&own: &char| {
            own != SPACES && row.contains(own) && self.splitter.cells(row, own).len() > 1
        };
        SEPARATORS.into_iter().filter(splits).collect()
    }

    fn is_value(&self, cell: &str, separator: char) -> bool {
        self.values.is_number(cell) || separator == ';' && with_decimal_point(cell).is_some()
    }

    fn count_values(&mut self, row: &str, separator: char) -> usize {
        self.cells(row, separator).iter().filter(|cell| self.is_value(cell, separator)).count()
    }

    /// The separator that gives the most values. Among words alone, it gives the most cells.
    fn likeliest_separator(&mut self, row: &str) -> char {
        let splits = self.splits(row);
        let merit = |&separator: &char| match self.count_values(row, separator) {
            0 => (0, self.cells(row, separator).len()),
            values => (values, 0),
        };
        splits.into_iter().rev().max_by_key(merit).unwrap_or(SPACES)
    }

    fn has_rival(&mut self, row: &str, separator: char) -> bool {
        let own = self.count_values(row, separator);
        self.splits(row)
            .into_iter()
            .any(|other| other != separator && self.count_values(row, other) >= own)
    }
}
