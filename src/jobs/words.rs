//! Parameters and commands, written for a person to read and to paste.

use serde_json::{Map, Value};

use crate::catalogue::Catalogue;
use crate::erased::{EXEC, Input};
use crate::exec::Program;
use crate::format::plain_text;

/// The longest parameter that is printed in full.
const MAX_SHOWN: usize = 200;

/// The parameters of `input` as `key=value` words, followed by the names of those that are `varied`.
pub(super) fn parameters(input: &Input, varied: &[&str]) -> String {
    brief(input.parameters(), varied)
}

/// The same for a problem as it is written.
pub(super) fn brief(problem: Map<String, Value>, varied: &[&str]) -> String {
    let shown = |(name, value): (String, Value)| match &value {
        Value::Array(items) if value.to_string().len() > MAX_SHOWN => {
            format!("{name}=({} rows)", items.len())
        }
        Value::Object(items) if items.len() > MAX_SHOWN / 10 => format!("{name}=({} entries)", items.len()),
        _ => word(&name, &value),
    };
    let fixed = problem.into_iter().filter(|(name, _)| name != "problem" && !varied.contains(&name.as_str()));
    let words = Vec::from_iter(fixed.map(shown)).join(" ");
    if varied.is_empty() { words } else { format!("{words}, varying {}", varied.join(", ")) }
}

/// The command that replays each of `algorithms` on `witness`: from `file` if it was saved, and otherwise from words.
pub(super) fn replay_command(
    catalogue: &Catalogue,
    witness: &Map<String, Value>,
    file: Option<&str>,
    algorithms: &[&str],
    program: Option<&Program>,
) -> String {
    let input = match file {
        Some(file) if file.starts_with('-') => shell_word(&format!("./{file}")),
        Some(file) => shell_word(file),
        None => {
            let shown = witness
                .iter()
                .filter(|(name, _)| !["version", "problem", "finding"].contains(&name.as_str()));
            Vec::from_iter(shown.map(|(name, value)| word(name, value))).join(" ")
        }
    };
    let program = program.filter(|_| algorithms.contains(&EXEC));
    let named = Vec::from_iter(algorithms.iter().copied().filter(|name| program.is_none() || *name != EXEC));
    let mut target = witness.get("problem").map(plain_text).unwrap_or_default();
    if !named.is_empty() {
        target += &format!("/{}", named.join(","));
    }
    let exec = program.map(|program| format!(" --exec {}", shell_word(program.command())));
    format!(
        "{} replay {} {input}{}",
        shell_word(&catalogue.command),
        shell_word(&target),
        exec.unwrap_or_default()
    )
}

fn word(name: &str, value: &Value) -> String {
    let is_plain = |item: &Value| {
        item.is_u64() || item.as_str().is_some_and(|text| is_safe(text) && !text.contains(','))
    };
    match value {
        Value::Array(items) if items.iter().all(is_plain) => {
            format!("{name}={}", Vec::from_iter(items.iter().map(plain_text)).join(","))
        }
        _ => format!("{name}={}", shell_word(&plain_text(value))),
    }
}

fn is_safe(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:,".contains(c))
}

/// `text` as one word of a shell command.
pub(super) fn shell_word(text: &str) -> String {
    if is_safe(text) { text.into() } else { shlex::try_quote(text).unwrap_or_default().into() }
}
