//! A row's cells, by the rules of CSV, at any of the separators that tables use.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder, Terminator};

/// In the order in which a tie is settled.
pub const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', SPACES];
/// It stands for any run of white space.
pub const SPACES: char = ' ';
/// Ends a row. No UTF-8 text holds this byte, so line breaks are left to their cells.
const END: u8 = 0xff;

/// A reader for each separator, kept since one is slow to build.
#[derive(Default)]
pub struct Splitter {
    readers: [Option<Reader>; SEPARATORS.len()],
}

impl Splitter {
    /// The cells, without CSV's quotes. A quote that never closes takes the rest of the row.
    pub fn cells(&mut self, row: &str, separator: char) -> Vec<String> {
        let closed = self.closed_cells(row, separator);
        closed.or_else(|| self.closed_cells(&format!("{row}\""), separator)).unwrap_or_default()
    }

    /// Whether the row ends within a quoted cell.
    pub fn is_open(&mut self, row: &str, separator: char) -> bool {
        self.closed_cells(row, separator).is_none()
    }

    /// The first separator that splits a row; spaces if no other does.
    pub fn first_separator(&mut self, row: &str) -> char {
        let splits =
            |&separator: &char| row.contains(separator) && self.cells(row, separator).len() > 1;
        SEPARATORS.into_iter().find(splits).unwrap_or(SPACES)
    }

    fn closed_cells(&mut self, row: &str, separator: char) -> Option<Vec<String>> {
        let index = SEPARATORS.iter().position(|&known| known == separator)?;
        let reader = self.readers[index].get_or_insert_with(|| {
            ReaderBuilder::new().delimiter(separator as u8).terminator(Terminator::Any(END)).build()
        });
        let input = [as_csv(row, separator).as_bytes(), &[END]].concat();
        let mut text = vec![0; input.len() + 1];
        let mut ends = vec![0; input.len() + 1];
        reader.reset();
        let (result, _, _, count) = reader.read_record(&input, &mut text, &mut ends);
        let starts = [0].into_iter().chain(ends.iter().copied());
        let cell = |(start, &end): (usize, &usize)| {
            String::from_utf8_lossy(&text[start..end]).into_owned()
        };
        (result == ReadRecordResult::Record || count == 0 && !row.contains('"'))
            .then(|| starts.zip(&ends[..count]).map(cell).collect())
    }
}

/// The row without the spaces that people add and CSV does not expect.
fn as_csv(row: &str, separator: char) -> String {
    let is_separator = |c: char| c == separator || separator == SPACES && c.is_whitespace();
    let row = if separator == SPACES { row.trim() } else { row };
    let mut csv = String::with_capacity(row.len());
    let mut is_quoted = false;
    for piece in row.split_inclusive(is_separator) {
        let trimmed = piece.trim_start_matches(' ');
        // A quote opens a cell only at its very start.
        let opens = !is_quoted && trimmed.starts_with('"');
        is_quoted = (opens || is_quoted) && is_quoted != (piece.matches('"').count() % 2 == 1);
        let piece = if opens { trimmed } else { piece };
        match piece.strip_suffix(is_separator).filter(|_| separator == SPACES && !is_quoted) {
            Some("") => {}
            Some(word) => csv.extend([word, " "]),
            None => csv += piece,
        }
    }
    csv
}
