//! Tells an instance from a trace, and a binary trace from text.

use serde::de::IgnoredAny;

use super::binary::{self, Integers};
use super::options::{FileFormat, Options};
use crate::files::Text;
use crate::files::foreign::{self, is_control};
use crate::{Error, Result};

/// The format of a `raw` file with this `name`, unless it is text of some other kind, and its content to be read.
pub fn recognise(raw: Text, name: &str, options: &Options) -> Result<(Option<FileFormat>, Text)> {
    let format = options.format.or_else(|| binary_format(&raw, name));
    if format.is_some_and(is_binary) {
        return Ok((format, raw));
    }
    foreign::refuse(&raw)?;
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
    let controls = start.iter().filter(|byte| is_control(byte));
    20 * controls.count() > start.len()
}

/// Whether the name has this ending, before that of its packing or `.bin`.
fn ends_in(name: &str, ending: &str) -> bool {
    let mut endings = name.split('.').skip(1).skip_while(|part| *part != ending);
    endings.next().is_some() && endings.all(|part| ["bin", "gz", "zst", "zstd", "xz"].contains(&part))
}

fn binary_format(raw: &Text, name: &str) -> Option<FileFormat> {
    let head = raw.first_bytes().0;
    if binary::looks_like_lcs(head) {
        return Some(FileFormat::Lcs);
    }
    let is_named = ends_in(name, "oraclegeneral") || name.contains(".oraclegeneral.bin");
    let is_oracle = binary::has_true_next_accesses(head)
        || binary::has_rising_times(head)
        || is_named && foreign::refuse(raw).is_ok();
    is_oracle.then_some(FileFormat::OracleGeneral)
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
    let before = head.iter().take_while(|byte| !is_control(byte));
    let mut message = format!(
        "line {}: there is a control character, so this is binary data, or UTF-16 without its mark. \
         `--format oracle-general` reads libCacheSim's records. As an array of integers (`u` in place of `i` if they \
         have no sign), it starts:",
        1 + before.filter(|byte| **byte == b'\n').count()
    );
    for (flag, format) in arrays {
        let values = Integers::of(format).into_iter().flat_map(|integers| integers.values(head).take(5));
        let values = String::from_iter(values.map(|value| format!(" {value}")));
        message.extend((!values.is_empty()).then(|| format!("\n  --format {flag} {values}")));
    }
    Error::input(message)
}

/// An instance is one object. JSON Lines have a whole value on the first line.
fn json_format(text: &Text, name: &str, options: &Options) -> Option<FileFormat> {
    let head = text.first_bytes().0.trim_ascii();
    let is_named_lines = ends_in(name, "jsonl") || ends_in(name, "ndjson");
    if !matches!(head.first(), Some(b'{' | b'[')) {
        let is_json = name.ends_with(".json").then_some(FileFormat::Json);
        return has_lines_further_down(text, options).then_some(FileFormat::Jsonl).or(is_json);
    }
    let (line, rest) = head.split_at(memchr::memchr2(b'\n', b'\r', head).unwrap_or(head.len()));
    let is_value = serde_json::from_slice::<IgnoredAny>(line).is_ok();
    if line.starts_with(b"[") {
        // A log's lines may start with a time in brackets.
        let is_log = line.contains(&b']')
            && !line.ends_with(b"]")
            && !line.starts_with(b"[[")
            && !line.starts_with(b"[{");
        return (!is_log || name.ends_with(".json")).then_some(FileFormat::Jsonl);
    }
    let has = |field: &[u8]| memchr::memmem::find(line, field).is_some();
    let is_lines = match (rest.is_empty(), options.id.is_some()) {
        (true, true) => is_value && !has(b"\"problem\""),
        (true, false) => is_value && is_named_lines && !has(b"\"problem\"") && !has(b"\"requests\""),
        (false, true) => line.ends_with(b"}") || is_value,
        (false, false) => (line.ends_with(b"}") && is_named_lines || is_value) && !has(b"\"problem\""),
    };
    Some(if is_lines { FileFormat::Jsonl } else { FileFormat::Json })
}

/// Whether most of the first lines are objects, below a title or a comment. Columns that are chosen by number say no.
fn has_lines_further_down(text: &Text, options: &Options) -> bool {
    let head = text.head();
    let lines = head.lines().map(str::trim).filter(|line| !line.is_empty()).take(100);
    let is_object = |line: &&str| line.starts_with('{') && serde_json::from_str::<IgnoredAny>(line).is_ok();
    let is_by_number = options.id.is_some() && options.column_names().next().is_none();
    !is_by_number && 2 * lines.clone().filter(is_object).count() > lines.count()
}
