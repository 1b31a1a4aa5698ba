//! Inputs and commands, written for a person to read and to paste.

use serde_json::{Map, Value};

use super::Report;
use crate::catalogue::EXEC;
use crate::exec::Program;
use crate::files::trace::Reading;
pub use crate::format::show_instance as requests;
use crate::format::{Format, plain_text, write_problem};
use crate::{Domain, Instance};

/// The longest parameter that is printed in full.
const MAX_SHOWN: usize = 200;
/// The longest command that is.
const MAX_COMMAND: usize = 2000;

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

/// Says what was read, and how.
pub fn input<P: Format>(
    report: &mut Report,
    instance: &Instance<P>,
    reading: Option<&Reading>,
    varied: Option<&'static str>,
) {
    let shown = instance.requests.iter().filter(|request| !instance.problem.is_setup(request));
    let (count, mut how) = (shown.count(), String::new());
    if instance.is_endless() {
        how += &format!(", then a cycle of {}", instance.cycle.len());
    }
    how.extend(reading.map(|reading| format!(", read as {}", reading.format)));
    let domain =
        varied.map_or_else(Domain::default, |name| Domain::default().varying(name, 0..=0, |_| 0, |_, _| {}));
    let parameters = parameters_within(&instance.problem, &domain);
    report.line("input", format!("{count} requests{how}; {} {parameters}", P::NAME));
    if let Some(Reading { format, notices }) = reading {
        notices.iter().for_each(|notice| report.line("note", notice));
        report.field("reading", format.as_str());
        report.field("notices", notices.as_slice());
    }
    report.field("problem", P::NAME);
    report.field("requests", count);
}

/// Adds the command that replays `witness`: from `file` if it was saved, and otherwise from words.
pub fn replay_command(
    report: &mut Report,
    witness: &Map<String, Value>,
    file: Option<&str>,
    (algorithm, program): (&str, Option<&Program>),
) {
    add_replay(report, command(witness, file, &[algorithm], program));
}

/// Adds a command as the way to replay the result.
pub fn add_replay(report: &mut Report, command: String) {
    // After a failure to save, this line may be all that is left of the input.
    let is_too_long = command.len() > MAX_COMMAND && report.complaints.is_empty();
    report.line("replay", if is_too_long { "too long to print; save it with --out FILE" } else { &command });
    report.field("replay", command);
}

/// The command that replays each of `algorithms` on `witness`.
pub fn command(
    witness: &Map<String, Value>,
    file: Option<&str>,
    algorithms: &[&str],
    program: Option<&Program>,
) -> String {
    let input = match file {
        Some(file) if file.starts_with('-') => shell_word(&format!("./{file}")),
        Some(file) => shell_word(file),
        None => words(witness),
    };
    let program = program.filter(|_| algorithms.contains(&EXEC));
    let named = Vec::from_iter(algorithms.iter().copied().filter(|name| program.is_none() || *name != EXEC));
    let mut target = witness.get("problem").map(plain_text).unwrap_or_default();
    if !named.is_empty() {
        target += &format!("/{}", named.join(","));
    }
    let exec = program.map(|program| format!(" --exec {}", shell_word(program.command())));
    format!("advsearch replay {target} {input}{}", exec.unwrap_or_default())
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
