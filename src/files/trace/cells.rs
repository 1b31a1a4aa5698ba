//! Cuts a line into cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::{Error, Result};

/// The cells of one line at a time, trimmed, and without the empty ones at the end.
pub(super) struct Cells {
    /// With none, any run of spaces and tabs separates cells, and quotes mean nothing.
    delimiter: Option<(char, Reader)>,
    text: String,
    spans: Vec<Range<usize>>,
    written: usize,
}

impl Cells {
    pub fn new(delimiter: Option<u8>) -> Cells {
        let reader = |byte: u8| (byte.into(), ReaderBuilder::new().delimiter(byte).build());
        Cells { delimiter: delimiter.map(reader), text: String::new(), spans: Vec::new(), written: 0 }
    }

    pub fn split(&mut self, line: &str) -> Result<()> {
        let Cells { delimiter, text, spans, written } = self;
        text.clear();
        spans.clear();
        let span = |cell: &str| {
            let start = cell.as_ptr().addr() - line.as_ptr().addr();
            start..start + cell.len()
        };
        match delimiter {
            None if line.is_ascii() => spans.extend(line.split_ascii_whitespace().map(span)),
            None => spans.extend(line.split_whitespace().map(span)),
            Some((delimiter, reader)) => match line.contains('"').then(|| tightened(line, *delimiter)) {
                Some(Ok(tight)) => unquote(&tight, (*delimiter, reader), text, spans),
                // Most writers of tabs quote nothing.
                Some(Err(unclosed)) if *delimiter != '\t' => return Err(unclosed),
                _ => cut(line, *delimiter as u8, |cell| spans.push(span(trimmed(cell)))),
            },
        }
        if text.is_empty() {
            text.push_str(line);
        }
        *written = spans.len();
        while spans.pop_if(|span| span.start == span.end).is_some() {}
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// How many cells the line has with the empty ones at its end.
    pub fn written(&self) -> usize {
        self.written
    }

    /// A cell past the end is empty.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        self.spans.get(index).map_or("", |span| &self.text[span.clone()])
    }

    /// The line from this cell to its end.
    pub fn rest(&self, index: usize) -> &str {
        self.spans
            .get(index)
            .zip(self.spans.last())
            .map_or("", |(first, last)| &self.text[first.start..last.end])
    }

    /// The cell, and those after it up to the end of a quote that it opens and that spaces have cut.
    #[inline]
    pub fn with_its_quote(&self, index: usize) -> &str {
        let cell = self.get(index);
        let is_cut = self.delimiter.is_none() && cell.starts_with('"') && !cell[1..].ends_with('"');
        match is_cut.then(|| (index + 1..self.len()).find(|&at| self.get(at).ends_with('"'))).flatten() {
            Some(last) => &self.text[self.spans[index].start..self.spans[last].end],
            None => cell,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// Gives `take` the text between the delimiters. Cells are too short for a search to pay.
#[inline]
fn cut<'a>(line: &'a str, delimiter: u8, mut take: impl FnMut(&'a str)) {
    let mut start = 0;
    for (end, _) in line.bytes().enumerate().filter(|(_, byte)| *byte == delimiter) {
        take(&line[start..end]);
        start = end + 1;
    }
    take(&line[start..]);
}

#[inline]
fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim(),
    }
}

/// Writes the cells of a `tight` line to `text` without their quotes, each with a delimiter after it.
fn unquote(
    tight: &str,
    (delimiter, reader): (char, &mut Reader),
    text: &mut String,
    spans: &mut Vec<Range<usize>>,
) {
    let (mut rest, mut cell) = (tight.as_bytes(), vec![0; tight.len()]);
    reader.reset();
    while let (ReadFieldResult::Field { record_end }, read, length) = reader.read_field(rest, &mut cell) {
        let start = text.len();
        text.push_str(String::from_utf8_lossy(&cell[..length]).trim());
        spans.push(start..text.len());
        text.push(delimiter);
        rest = &rest[read..];
        if record_end {
            break;
        }
    }
}

/// The line with its end, and without the spaces before a cell, which would hide its opening quote.
fn tightened(line: &str, delimiter: char) -> Result<String> {
    let (mut tight, mut at_start, mut is_quoted, mut is_open) = (String::new(), true, false, false);
    for c in line.chars() {
        if at_start && c != delimiter && c.is_whitespace() {
            continue;
        }
        is_quoted = if at_start { c == '"' } else { is_quoted };
        is_open ^= is_quoted && c == '"';
        at_start = c == delimiter && !is_open;
        tight.push(c);
    }
    if is_open {
        Err(Error::input("a quote is not closed, and a cell cannot span lines"))
    } else {
        Ok(tight + "\n")
    }
}
