//! UTF-16 text, as Windows' shells and spreadsheets save it, read as UTF-8.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

const LEADING_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;

pub struct Utf16<R> {
    source: R,
    unit: fn([u8; 2]) -> u16,
    /// Bytes that do not yet make a whole character.
    undecoded: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: BufRead> Utf16<R> {
    /// `unit` joins two bytes in the text's own order.
    pub fn new(source: R, unit: fn([u8; 2]) -> u16) -> Self {
        Self { source, unit, undecoded: Vec::new(), decoded: VecDeque::new() }
    }

    /// Decodes what the source has ready, and tells whether it had any.
    fn decode_more(&mut self) -> io::Result<bool> {
        let taken = self.source.fill_buf()?;
        let count = taken.len();
        self.undecoded.extend_from_slice(taken);
        self.source.consume(count);

        let mut units: Vec<u16> =
            self.undecoded.as_chunks().0.iter().map(|&pair| (self.unit)(pair)).collect();
        units.pop_if(|last| LEADING_SURROGATES.contains(last));
        self.undecoded.drain(..2 * units.len());
        self.decoded.extend(String::from_utf16_lossy(&units).bytes());
        if count == 0 && !std::mem::take(&mut self.undecoded).is_empty() {
            // A text that ends within a character must not pass for a whole one.
            self.decoded.extend(char::REPLACEMENT_CHARACTER.to_string().bytes());
        }
        Ok(count > 0)
    }
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() && self.decode_more()? {}
        self.decoded.read(buffer)
    }
}
