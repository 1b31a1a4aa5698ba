//! Cuts text into numbered lines, with any line ending and in bounded memory.

use std::io::BufRead;

use super::io_error;
use crate::{Error, Result};

const MAX_LINE: usize = 1 << 26;
const MAX_LINES: usize = 1 << 29;

/// Gives `take` each line that is not blank, with its number. Errors are labelled with the line.
///
/// A line that is not UTF-8 is read as Latin-1, which keeps different ids different.
pub(super) fn each_line(
    mut reader: impl BufRead,
    mut take: impl FnMut(usize, &str) -> Result<()>,
) -> Result<()> {
    let (mut number, mut begun, mut after_return) = (0, Vec::new(), false);
    loop {
        let buffer = reader.fill_buf().map_err(|error| io_error(error).at(format!("after line {number}")))?;
        if buffer.is_empty() {
            return deliver(number + 1, &begun, &mut take);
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
                true => deliver(number, piece, &mut take)?,
                false => deliver(number, &[&std::mem::take(&mut begun), piece].concat(), &mut take)?,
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

#[inline]
fn deliver(number: usize, line: &[u8], take: &mut impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    if line.trim_ascii().is_empty() {
        return Ok(());
    }
    let taken = match std::str::from_utf8(line) {
        _ if line.iter().any(|byte| byte.is_ascii_control() && *byte != b'\t') => Err(Error::input(
            "there is a control character, so this is binary data, or UTF-16 without its mark",
        )),
        // Files that were joined together may have a byte-order mark on any line.
        Ok(text) => take(number, text.trim_start_matches('\u{feff}')),
        Err(_) => take(number, &line.iter().copied().map(char::from).collect::<String>()),
    };
    taken.map_err(|error| error.at(format!("line {number}")))
}
