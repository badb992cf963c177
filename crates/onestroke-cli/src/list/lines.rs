//! A file or standard input as numbered lines, whatever its encoding and line ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::failure::{Failure, Outcome};
use crate::output::Output;

type Reader = BufReader<Box<dyn Read>>;

pub struct Lines {
    reader: Reader,
    name: String,
    max_bytes: usize,
    /// Whether the last line ended in CR, so that an LF next belongs to it.
    after_return: bool,
    line: Vec<u8>,
    /// The number of the last line read, from 1.
    pub number: u64,
}

fn buffered(source: impl Read + 'static) -> Reader {
    BufReader::with_capacity(64 << 10, Box::new(source))
}

/// Turns UTF-16 into UTF-8. A list starts with ASCII, so a zero byte gives it away even with no mark.
fn decoded(mut reader: Reader) -> io::Result<Reader> {
    let encoding = match *reader.fill_buf()? {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err(io::Error::other(
                "it is binary or UTF-32; save it as UTF-8 or UTF-16 text",
            ));
        }
        [0xff, ..] | [_, 0, ..] => UTF_16LE,
        [0xfe | 0, ..] => UTF_16BE,
        _ => return Ok(reader),
    };
    Ok(buffered(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader)))
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, max_bytes: usize) -> Outcome<Self> {
        let (name, source) = if path == Path::new("-") {
            ("standard input".into(), Ok(buffered(io::stdin())))
        } else {
            (path.display().to_string(), File::open(path).map(buffered))
        };
        let reader = source.and_then(decoded).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { reader, name, max_bytes, after_return: false, line: Vec::new(), number: 0 })
    }

    /// Reads the next line, and tells whether there was one. The answers so far are sent before
    /// any wait, so another program can converse with us.
    pub fn advance(&mut self, out: &mut Output) -> Outcome<bool> {
        self.line.clear();
        self.number += 1;
        loop {
            if self.reader.buffer().is_empty() {
                out.flush()?;
            }
            let chunk = match self.reader.fill_buf() {
                Ok([]) => return Ok(!self.line.is_empty()),
                Ok(chunk) => chunk,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(unreadable(&self.name, &error)),
            };
            let start = usize::from(std::mem::take(&mut self.after_return) && chunk[0] == b'\n');
            let end = chunk[start..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let end = end.map(|length| start + length);
            self.line.extend_from_slice(&chunk[start..end.unwrap_or(chunk.len())]);
            self.after_return = end.is_some_and(|end| chunk[end] == b'\r');
            let used = end.map_or(chunk.len(), |end| end + 1);
            self.reader.consume(used);
            if self.line.len() > self.max_bytes {
                let limit = self.max_bytes >> 10;
                return Err(
                    self.blame(Failure::Bad(format!("a line may hold {limit} KiB at most")))
                );
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.line
    }

    /// Names the last line read as the cause.
    pub fn blame(&self, failure: Failure) -> Failure {
        failure.at(format_args!("line {}", self.number))
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Bad(format!("cannot read {name}: {error}"))
}
