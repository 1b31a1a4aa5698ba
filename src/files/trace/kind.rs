//! Tells an instance from a trace, and a binary trace from text.

use serde::de::IgnoredAny;

use super::binary::{self, Integers};
use super::options::{FileFormat, Options};
use crate::files::{Text, foreign};
use crate::{Error, Result};

/// The format of a `raw` file with this `name`, unless it is text of some other kind, and its content to be read.
pub fn recognise(raw: Text, name: &str, options: &Options) -> Result<(Option<FileFormat>, Text)> {
    let format = match options.format {
        Some(format) if is_binary(format) => return Ok((Some(format), raw)),
        Some(format) => Some(format),
        None => match binary_format(&raw, name)? {
            Some(format) => return Ok((Some(format), raw)),
            None => None,
        },
    };
    if let Some(refusal) = foreign_refusal(&raw) {
        return Err(refusal);
    }
    let refusal = is_data(raw.first_bytes().0).then(|| unknown_binary(raw.first_bytes().0));
    let text = raw.decoded()?;
    match refusal.filter(|_| format.is_none() && is_data(text.first_bytes().0)) {
        Some(refusal) => Err(refusal),
        None => Ok((format.or_else(|| json_format(&text, name, options)), text)),
    }
}

fn is_binary(format: FileFormat) -> bool {
    matches!(format, FileFormat::OracleGeneral | FileFormat::Lcs) || Integers::of(format).is_some()
}

/// Whether the first bytes have control characters that no stray one in a text explains.
fn is_data(head: &[u8]) -> bool {
    let start = &head[..head.len().min(1024)];
    let controls = start.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    20 * controls.count() > start.len()
}

fn foreign_refusal(raw: &Text) -> Option<Error> {
    let head = raw.first_bytes().0;
    // A text may start with the letters of a mark.
    let is_text = !head.iter().take(1024).any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    if is_text { None } else { foreign::refusal(head, raw.compression) }
}

/// Whether the name has this ending, before that of its packing or `.bin`.
fn ends_in(name: &str, ending: &str) -> bool {
    let mut endings = name.split('.').skip(1).skip_while(|part| *part != ending);
    endings.next().is_some() && endings.all(|part| ["bin", "gz", "zst", "zstd", "xz"].contains(&part))
}

fn binary_format(raw: &Text, name: &str) -> Result<Option<FileFormat>> {
    let head = raw.first_bytes().0;
    if binary::looks_like_lcs(head) {
        return Ok(Some(FileFormat::Lcs));
    }
    let is_named = ends_in(name, "oraclegeneral") || name.contains(".oraclegeneral.bin");
    if let Some(refusal) = foreign_refusal(raw).filter(|_| !binary::has_true_next_accesses(head)) {
        return if is_named && raw.compression.is_some() {
            Ok(Some(FileFormat::OracleGeneral))
        } else {
            Err(refusal)
        };
    }
    let is_oracle = is_named || binary::has_true_next_accesses(head) || binary::has_rising_times(head);
    Ok(is_oracle.then_some(FileFormat::OracleGeneral))
}

/// What to say of a file that is taken for oracleGeneral by its times alone.
pub(super) fn doubt_of_oracle(text: &Text, name: &str) -> Option<String> {
    let is_sure = name.contains(".oraclegeneral") || binary::has_true_next_accesses(text.first_bytes().0);
    (!is_sure).then(|| {
        "the records' next accesses do not match their ids, so this may be other data: `--format oracle-general` \
         confirms it, and `--format u64le` or its kin read an array of integers"
            .into()
    })
}

/// Shows the first numbers of each array that the file could be.
fn unknown_binary(head: &[u8]) -> Error {
    let arrays = [
        ("i32be", FileFormat::I32be),
        ("i32le", FileFormat::I32le),
        ("i64be", FileFormat::I64be),
        ("i64le", FileFormat::I64le),
    ];
    let mut message = String::from(
        "this is binary data of no known format, or UTF-16 without its mark. `--format oracle-general` reads \
         libCacheSim's records. As an array of integers (`u` in place of `i` if they have no sign), it starts:",
    );
    for (flag, format) in arrays {
        let values = Integers::of(format).into_iter().flat_map(|integers| integers.values(head).take(5));
        message +=
            &format!("\n  --format {flag} {}", String::from_iter(values.map(|value| format!(" {value}"))));
    }
    Error::input(message)
}

/// An instance is one object. JSON Lines have a whole value on the first line.
fn json_format(text: &Text, name: &str, options: &Options) -> Option<FileFormat> {
    let (head, is_whole) = text.first_bytes();
    let head = head.trim_ascii();
    let is_named_lines = ends_in(name, "jsonl") || ends_in(name, "ndjson");
    if !matches!(head.first(), Some(b'{' | b'[')) {
        return name.ends_with(".json").then_some(FileFormat::Json);
    }
    let (line, rest) = head.split_at(memchr::memchr2(b'\n', b'\r', head).unwrap_or(head.len()));
    let is_value = serde_json::from_slice::<IgnoredAny>(line).is_ok();
    if line.starts_with(b"[") {
        let error = serde_json::from_slice::<IgnoredAny>(head).err();
        let is_array = error.is_none_or(|error| error.is_eof() && !is_whole);
        // Anything else is a log whose lines start with a time in brackets.
        return (is_array || is_value || name.ends_with(".json")).then_some(FileFormat::Jsonl);
    }
    let has = |field: &[u8]| memchr::memmem::find(line, field).is_some();
    let is_instance = has(b"\"problem\"") || rest.is_empty() && has(b"\"requests\"") && options.id.is_none();
    let is_lines = is_value && !is_instance && (!rest.is_empty() || is_named_lines || options.id.is_some());
    Some(if is_lines { FileFormat::Jsonl } else { FileFormat::Json })
}
