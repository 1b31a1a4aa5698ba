//! Reads a JSON file within the memory that there is.
//!
//! A parsed value takes over thirty times the room of a short id. So a long list of plain requests is kept as the text
//! `a,b,c`, which every reader of a list takes too, and the rest is weighed before it is parsed.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::memory;
use crate::Result;
use crate::format::Fields;

/// Shorter files are simply parsed.
const LONG: usize = 1 << 20;

/// The fields of the JSON object `text`.
pub fn parse_fields(mut text: String) -> Result<Fields> {
    if text.len() < LONG {
        return Fields::parse(&text);
    }
    let requests = take_plain_requests(&mut text);
    memory::afford(text.len() + parsed_size(&text), "this JSON")?;
    let mut fields = Fields::parse(&text)?;
    fields.0.extend(requests.map(|requests| ("requests".into(), requests.into())));
    Ok(fields)
}

/// Empties the list `requests` in `text`, and returns its items with commas between them, if that loses nothing.
fn take_plain_requests(text: &mut String) -> Option<String> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let items = fields.get("requests")?.get().strip_prefix('[')?.strip_suffix(']')?;
    let mut joined = String::with_capacity(items.len() + 1);
    for item in items.split(',') {
        joined += plain_word(item.trim_ascii())?;
        joined.push(',');
    }
    let start = items.as_ptr().addr() - text.as_ptr().addr();
    text.replace_range(start..start + items.len(), "");
    text.shrink_to_fit();
    Some(joined)
}

/// The text of a number without a sign, or of a string that needs no quotes.
fn plain_word(item: &str) -> Option<&str> {
    match item.strip_prefix('"') {
        Some(rest) => {
            rest.strip_suffix('"').filter(|word| !word.is_empty() && !word.contains(['"', '\\', ' ']))
        }
        None => Some(item).filter(|number| number.starts_with(|first: char| first.is_ascii_digit())),
    }
}

/// About how many bytes the values of `text` take at the peak of parsing. Marks inside strings only raise the guess.
fn parsed_size(text: &str) -> usize {
    const VALUE: usize = size_of::<Value>() + 16;
    let bytes = |mark: &u8| match mark {
        b',' | b'[' | b':' => VALUE,
        b'{' => 4 * VALUE,
        b'"' => 8,
        _ => 0,
    };
    text.as_bytes().iter().map(bytes).sum()
}
