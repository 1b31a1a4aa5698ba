//! Cuts text into numbered lines, with any line ending and in bounded memory.

use std::io::BufRead;

use super::io_error;
use crate::{Error, Result};

const MAX_LINE: usize = 1 << 26;
const MAX_LINES: usize = 1 << 29;

/// The first line with a letter beyond ASCII in each encoding.
#[derive(Default)]
pub(super) struct Encodings {
    utf8: Option<usize>,
    latin1: Option<usize>,
}

impl Encodings {
    /// What to tell the user if the file has both.
    pub fn notice(&self) -> Option<String> {
        let (utf8, latin1) = self.utf8.zip(self.latin1)?;
        Some(format!(
            "the file mixes encodings: line {utf8} has UTF-8, and line {latin1} has other bytes, which are read as \
             Latin-1. If they are not, an id can count as two, so save the file as UTF-8"
        ))
    }

    /// Bytes that are not UTF-8 are read as Latin-1, which has a letter for each.
    fn decode(&mut self, number: usize, line: &[u8]) -> Result<String> {
        if line.iter().any(|byte| byte.is_ascii_control() && *byte != b'\t') {
            return Err(Error::input(
                "there is a control character, so this is binary data, or UTF-16 without its mark",
            ));
        }
        // Files that were joined together may have a byte-order mark on any line.
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let mut text = String::with_capacity(line.len());
        for chunk in line.utf8_chunks() {
            self.utf8 = self.utf8.or((!chunk.valid().is_ascii()).then_some(number));
            self.latin1 = self.latin1.or((!chunk.invalid().is_empty()).then_some(number));
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(char::from));
        }
        Ok(text)
    }
}

/// Gives `take` each line that is not blank, with its number. Errors are labelled with the line.
pub(super) fn each_line(
    mut reader: impl BufRead,
    mut take: impl FnMut(usize, &str) -> Result<()>,
) -> Result<Encodings> {
    let (mut number, mut begun, mut after_return) = (0, Vec::new(), false);
    let mut encodings = Encodings::default();
    let mut deliver = |number: usize, line: &[u8]| {
        let is_plain = || line.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
        let taken = match std::str::from_utf8(line) {
            _ if line.trim_ascii().is_empty() => Ok(()),
            Ok(text) if is_plain() => take(number, text),
            _ => encodings.decode(number, line).and_then(|text| take(number, &text)),
        };
        taken.map_err(|error| error.at(format!("line {number}")))
    };
    loop {
        let buffer = reader.fill_buf().map_err(|error| io_error(error).at(format!("after line {number}")))?;
        if buffer.is_empty() {
            return deliver(number + 1, &begun).map(|()| encodings);
        }
        let mut from = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', buffer) {
            let piece = &buffer[std::mem::replace(&mut from, end + 1)..end];
            let follows_return = std::mem::replace(&mut after_return, buffer[end] == b'\r');
            if follows_return && !after_return && piece.is_empty() && begun.is_empty() {
                continue;
            }
            number += 1;
            match begun.is_empty() {
                true => deliver(number, piece)?,
                false => deliver(number, &[&std::mem::take(&mut begun), piece].concat())?,
            }
        }
        begun.extend_from_slice(&buffer[from..]);
        if begun.len() > MAX_LINE {
            return Err(Error::input(format!(
                "line {}: it is longer than {} MiB",
                number + 1,
                MAX_LINE >> 20
            )));
        }
        if number > MAX_LINES {
            return Err(Error::input(format!("the file has more than {MAX_LINES} lines")));
        }
        let used = buffer.len();
        reader.consume(used);
    }
}
