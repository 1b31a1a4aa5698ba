//! Cuts text into numbered lines, with any line ending and in bounded memory.

use std::io::BufRead;

use super::io_error;
use crate::{Error, Result};

const MAX_LINE: usize = 1 << 20;
const MAX_LINES: usize = 1 << 29;

/// Gives `take` each line that is not blank, trimmed, with its number. Errors are labelled with the line.
///
/// A line that is not UTF-8 is read as Latin-1, which keeps different ids different.
pub(super) fn each_line(
    mut reader: impl BufRead,
    mut take: impl FnMut(usize, &str) -> Result<()>,
) -> Result<()> {
    let mut number = 0;
    let mut line = Vec::new();
    let mut after_return = false;
    loop {
        let buffer = reader.fill_buf().map_err(|error| io_error(error).at(format!("after line {number}")))?;
        if buffer.is_empty() {
            return deliver(number + 1, &line, &mut take);
        }
        for piece in buffer.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            let ending = piece[piece.len() - 1];
            if std::mem::replace(&mut after_return, ending == b'\r') && piece == b"\n" {
                continue;
            }
            line.extend_from_slice(piece);
            if line.len() > MAX_LINE {
                return Err(Error::input(format!("line {}: it is longer than {MAX_LINE} bytes", number + 1)));
            }
            if matches!(ending, b'\n' | b'\r') {
                number += 1;
                deliver(number, &line, &mut take)?;
                line.clear();
            }
        }
        if number > MAX_LINES {
            return Err(Error::input(format!("the file has more than {MAX_LINES} lines")));
        }
        let used = buffer.len();
        reader.consume(used);
    }
}

fn deliver(number: usize, line: &[u8], take: &mut impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let line = line.trim_ascii();
    let taken = match std::str::from_utf8(line) {
        _ if line.is_empty() => Ok(()),
        _ if line.iter().any(|byte| byte.is_ascii_control() && *byte != b'\t') => Err(Error::input(
            "there is a control character, so this is binary data, or UTF-16 without its mark",
        )),
        // Files that were joined together may have a byte-order mark on any line.
        Ok(text) => match text.trim_start_matches('\u{feff}').trim() {
            "" => Ok(()),
            text => take(number, text),
        },
        Err(_) => take(number, line.iter().copied().map(char::from).collect::<String>().trim()),
    };
    taken.map_err(|error| error.at(format!("line {number}")))
}
