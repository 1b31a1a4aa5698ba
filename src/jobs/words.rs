//! Parameters and commands, written for a person to read and to paste.

use serde_json::{Map, Value};

use super::program::Programs;
use super::witness::WitnessFile;
use crate::catalogue::Catalogue;
use crate::erased::{Input, Player};
use crate::format::{Pattern, plain_text};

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
    match (words.is_empty(), varied.join(", ")) {
        (_, varied) if varied.is_empty() => words,
        (true, varied) => format!("varying {varied}"),
        (false, varied) => format!("{words}, varying {varied}"),
    }
}

/// The command that replays each of `algorithms` on `witness`: from `file` if it was saved, and otherwise from words.
pub(super) fn replay_command(
    catalogue: &Catalogue,
    witness: &Map<String, Value>,
    file: Option<&str>,
    algorithms: &[&str],
    programs: &Programs,
) -> String {
    let input = match file {
        Some(file) if file.starts_with('-') => shell_word(&format!("./{file}")),
        Some(file) => shell_word(file),
        None => input_words(witness),
    };
    let program = algorithms.iter().find_map(|name| programs.playing(name));
    let named = Vec::from_iter(algorithms.iter().copied().filter(|name| programs.playing(name).is_none()));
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

/// The parameters and the requests of `witness`, with a pattern where that is shorter.
fn input_words(witness: &Map<String, Value>) -> String {
    let pattern = Pattern::of_fields(witness).filter(|_| !witness.contains_key("pattern"));
    let pattern = pattern.and_then(|pattern| pattern.text());
    let is_left_out = |name: &str| {
        ["version", "problem", "finding"].contains(&name)
            || pattern.is_some() && ["requests", "cycle", "renaming"].contains(&name)
    };
    let kept = witness.iter().filter(|(name, _)| !is_left_out(name));
    let mut words = Vec::from_iter(kept.map(|(name, value)| word(name, value)));
    words.extend(pattern.map(|pattern| format!("pattern={}", shell_word(&pattern))));
    words.join(" ")
}

/// The command that replays two algorithms, each on its input. It takes two where their resources or programs differ.
pub(super) fn replay_both(
    catalogue: &Catalogue,
    sides: [(&Player, &Input); 2],
    file: Option<&str>,
    programs: &Programs,
) -> String {
    let [mut own, rivals] = sides.map(|(player, input)| WitnessFile::of(player, input).fields);
    let names = sides.map(|(player, _)| player.name());
    let has_same_resources = sides[0].1.parameters() == sides[1].1.parameters();
    if has_same_resources && names.iter().any(|name| programs.playing(name).is_none()) {
        own.extend(rivals);
        return replay_command(catalogue, &own, file, &names, programs);
    }
    let first = replay_command(catalogue, &own, file, &names[..1], programs);
    let second =
        replay_command(catalogue, &rivals, file.filter(|_| has_same_resources), &names[1..], programs);
    format!("{first} && {second}")
}

/// The command that replays `player` on `input`, and its rival if it has one.
pub(super) fn replay_player(
    catalogue: &Catalogue,
    (player, input): (&Player, &Input),
    file: Option<&str>,
    programs: &Programs,
) -> String {
    match player.rival() {
        Some(rival) => {
            replay_both(catalogue, [(player, input), (rival, &input.offline_view())], file, programs)
        }
        None => replay_command(
            catalogue,
            &WitnessFile::of(player, input).fields,
            file,
            &[player.name()],
            programs,
        ),
    }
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
    match is_safe(text) {
        true => text.into(),
        // `cmd` expands a variable even within quotes, but `%"PATH"%` names none.
        false if cfg!(windows) => Vec::from_iter(text.split('%').map(in_windows_quotes)).join("%"),
        false => shlex::try_quote(text).unwrap_or_default().into(),
    }
}

/// A quote within is doubled, and so are the backslashes just before any quote.
fn in_windows_quotes(text: &str) -> String {
    let quoted = |part: &str| format!("\"{part}{}\"", &part[part.trim_end_matches('\\').len()..]);
    text.split('"').map(quoted).collect()
}
