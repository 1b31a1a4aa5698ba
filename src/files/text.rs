//! Opens a file as text, whatever its compression and byte-order mark.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::packing::{Stream, unpack};
use super::{foreign, io_error};
use crate::{Error, Result};

/// How much of a file is looked at to tell what it is.
const HEAD: u64 = 1 << 20;
const BUFFER: usize = 1 << 16;
/// The longest JSON file, after decompression.
const MAX_JSON: u64 = 1 << 28;

/// A file's text, not yet read.
pub struct Text {
    head: Vec<u8>,
    rest: Stream,
    /// How the file was packed, if it was.
    pub compression: Option<&'static str>,
}

impl Text {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Text> {
        let raw = Text::raw(path)?;
        foreign::refuse(&raw)?;
        raw.decoded()
    }

    /// The same, unpacked but not taken for text.
    pub fn raw(path: &Path) -> Result<Text> {
        let source: Stream = match path == Path::new("-") {
            true => Box::new(std::io::stdin()),
            false => Box::new(File::open(path).map_err(io_error)?),
        };
        let (magic, rest) = split_head(source)?;
        let (bytes, compression) = unpack(magic, rest).map_err(io_error)?;
        split_head(bytes).map(|(head, rest)| Text { head, rest, compression })
    }

    /// The same as UTF-8, if it has a byte-order mark.
    pub fn decoded(self) -> Result<Text> {
        let bytes = Cursor::new(self.head).chain(self.rest);
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        split_head(Box::new(decoded)).map(|(head, rest)| Text { head, rest, compression: self.compression })
    }

    /// Its first bytes, and whether they are all that there is.
    pub(super) fn first_bytes(&self) -> (&[u8], bool) {
        (&self.head, (self.head.len() as u64) < HEAD)
    }

    /// Its first lines.
    pub fn head(&self) -> String {
        String::from_utf8_lossy(&self.head[..self.head.len().min(BUFFER)]).replace('\r', "\n")
    }

    /// All of it, with one kind of line ending, if it is short.
    pub fn if_short(&self) -> Option<String> {
        let (head, is_whole) = self.first_bytes();
        is_whole.then(|| with_newlines(&String::from_utf8_lossy(head)))
    }

    /// The name of its `format`, with how it was packed.
    pub fn described(&self, format: &str) -> String {
        [format].into_iter().chain(self.compression).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn reader(self) -> impl BufRead {
        BufReader::with_capacity(BUFFER, Cursor::new(self.head).chain(self.rest))
    }

    /// All of a JSON file.
    pub fn whole(self) -> Result<String> {
        let mut bytes = Vec::new();
        self.reader().take(MAX_JSON + 1).read_to_end(&mut bytes).map_err(io_error)?;
        if bytes.len() as u64 > MAX_JSON {
            return Err(Error::input(format!("a file of this kind may hold at most {} MiB", MAX_JSON >> 20)));
        }
        if bytes.trim_ascii().is_empty() {
            return Err(Error::input("the file is empty"));
        }
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|byte| *byte == b'\n').count();
            Error::input(format!("line {line}: the text is not UTF-8"))
        })
    }
}

/// The text with every line ending as `\n`.
pub fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn split_head(mut stream: Stream) -> Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD).read_to_end(&mut head).map_err(io_error)?;
    Ok((head, stream))
}
