//! Inputs and commands, written for a person to read and to paste.

use serde_json::{Map, Value};

use super::Report;
use crate::format::{Format, Names, plain_text, write_problem};
use crate::{Domain, Instance, Problem};

/// The most requests that are printed in a line.
const MAX_SHOWN: usize = 200;

/// The parameters as `key=value` words.
pub fn parameters<P: Format>(problem: &P) -> String {
    parameters_within(problem, &Domain::default())
}

/// The same for those that `domain` keeps fixed, followed by those that it varies.
pub fn parameters_within<P: Format>(problem: &P, domain: &Domain<P>) -> String {
    let brief = |(name, value): (String, Value)| match &value {
        Value::Array(items) if value.to_string().len() > MAX_SHOWN => {
            format!("{name}=({} rows)", items.len())
        }
        Value::Object(items) if items.len() > MAX_SHOWN / 10 => format!("{name}=({} entries)", items.len()),
        _ => words(&Map::from_iter([(name, value)])),
    };
    Vec::from_iter(
        write_problem(problem).into_iter().skip(1).filter(|field| !domain.varies(&field.0)).map(brief),
    )
    .join(" ")
        + &domain.describe()
}

/// The requests in a line, and how they go on.
pub fn requests<P: Format>(instance: &Instance<P>, names: &Names) -> String {
    let list = |requests: &[<P as Problem>::Request]| {
        let shown = requests.iter().take(MAX_SHOWN).map(|r| instance.problem.show_request(r, names));
        let more =
            if requests.len() > MAX_SHOWN { format!(" ... ({} in all)", requests.len()) } else { "".into() };
        shown.collect::<Vec<_>>().join(" ") + &more
    };
    let opening = match instance.problem.write_requests(&instance.requests, names) {
        Value::Number(count) => format!("{}={count}", P::REQUESTS),
        _ => instance.problem.show_requests(&instance.requests).unwrap_or_else(|| list(&instance.requests)),
    };
    match (instance.requests.is_empty(), instance.is_endless()) {
        (true, false) => "no requests".into(),
        (true, true) => format!("for ever: {}", list(&instance.cycle)),
        (false, false) => opening,
        (false, true) => format!("{opening}, then for ever: {}", list(&instance.cycle)),
    }
}

/// Says what was read, and how.
pub fn input<P: Format>(report: &mut Report, instance: &Instance<P>, reading: Option<&str>) {
    let cycle = instance.is_endless().then(|| format!(", then a cycle of {}", instance.cycle.len()));
    let reading = reading.map(|reading| format!(", read as {reading}"));
    let (count, how) = (instance.requests.len(), cycle.or(reading).unwrap_or_default());
    report.line("input", format!("{count} requests{how}; {} {}", P::NAME, parameters(&instance.problem)));
    report.field("problem", P::NAME);
    report.field("requests", count);
}

/// Adds the command that replays `witness`: from `file` if it was saved, and otherwise from words.
pub fn replay_command(report: &mut Report, target: &str, witness: &Map<String, Value>, file: Option<&str>) {
    let input = match file {
        Some(file) if file.starts_with('-') => shell_word(&format!("./{file}")),
        Some(file) => shell_word(file),
        None => words(witness),
    };
    let command = format!("advsearch replay {target} {input}");
    report.line(
        "replay",
        if command.len() > 2000 { "too long to print; save it with --out FILE" } else { &command },
    );
    report.field("replay", command);
}

fn words(fields: &Map<String, Value>) -> String {
    let is_plain = |item: &Value| {
        item.is_u64() || item.as_str().is_some_and(|text| is_safe(text) && !text.contains(','))
    };
    let word = |(name, value): (&String, &Value)| match value {
        Value::Array(items) if items.iter().all(is_plain) => {
            format!("{name}={}", items.iter().map(plain_text).collect::<Vec<_>>().join(","))
        }
        _ => format!("{name}={}", shell_word(&plain_text(value))),
    };
    let shown = fields.iter().filter(|(name, _)| !["version", "problem", "finding"].contains(&name.as_str()));
    shown.map(word).collect::<Vec<_>>().join(" ")
}

fn is_safe(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:,".contains(c))
}

/// `text` as one word of a shell command.
pub fn shell_word(text: &str) -> String {
    if is_safe(text) { text.into() } else { shlex::try_quote(text).unwrap_or_default().into() }
}
