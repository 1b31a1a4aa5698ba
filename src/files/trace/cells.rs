//! Cuts a line into cells.

use std::borrow::Cow;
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
        let mut push = |cell: &str| {
            spans.push(text.len()..text.len() + cell.len());
            text.push_str(cell);
        };
        match delimiter {
            None => line.split_whitespace().for_each(push),
            Some((delimiter, _)) if !line.contains('"') => {
                line.split(*delimiter).map(str::trim).for_each(push)
            }
            Some((delimiter, reader)) => {
                let (line, mut cell) = (tightened(line, *delimiter)?, vec![0; line.len() + 1]);
                let mut rest = line.as_bytes();
                reader.reset();
                while let (ReadFieldResult::Field { record_end }, read, length) =
                    reader.read_field(rest, &mut cell)
                {
                    push(String::from_utf8_lossy(&cell[..length]).trim());
                    rest = &rest[read..];
                    if record_end {
                        break;
                    }
                }
            }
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
    pub fn get(&self, index: usize) -> &str {
        self.spans.get(index).map_or("", |span| &self.text[span.clone()])
    }

    /// The cell, and those after it up to the end of a quote that it opens and that spaces have cut.
    #[inline]
    pub fn with_its_quote(&self, index: usize) -> Cow<'_, str> {
        let cell = self.get(index);
        let is_cut = self.delimiter.is_none() && cell.starts_with('"') && !cell[1..].ends_with('"');
        match is_cut.then(|| (index + 1..self.len()).find(|&at| self.get(at).ends_with('"'))).flatten() {
            Some(last) => Vec::from_iter((index..=last).map(|at| self.get(at))).join(" ").into(),
            None => cell.into(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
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
