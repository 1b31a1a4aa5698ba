//! Calls the reader of a trace's format, with the flags that it can use.

use super::access::{Access, Splitter};
use super::binary::{self, Integers};
use super::layout::Detector;
use super::logs::{ACCESS_LOG, LACKEY, Log};
use super::options::{FileFormat, Options, Wanted};
use super::sample::{Sample, is_numeric};
use super::shape::Shape;
use super::sink::Sink;
use super::{Opened, jsonl, kind, rows};
use crate::Result;
use crate::files::lines::each_line;

/// The flags that a log can use.
const FOR_LOGS: &[&str] = &["--skip", "--comment", "--block", "--unit", "--radix"];
/// Those that JSON Lines can.
const FOR_FIELDS: &[&str] =
    &["--id", "--size", "--cost", "--count", "--skip", "--comment", "--block", "--unit", "--radix"];
/// Those that a list of ids takes, though it has no columns.
const FOR_LISTS: &[&str] = &[
    "--id",
    "--size",
    "--cost",
    "--header",
    "--delimiter",
    "--skip",
    "--comment",
    "--block",
    "--unit",
    "--radix",
];
/// Those that ARC lines take.
const FOR_ARC: &[&str] = &["--id", "--size", "--cost", "--header", "--delimiter", "--skip", "--comment"];

pub(super) struct Filled {
    /// How the file was read, in words.
    pub format: String,
    /// How to read other ids from it, in words that end a notice.
    pub remedy: &'static str,
}

const OTHER_COLUMN: &str = ": if they are in another column, give `--id COLUMN`";
const PART_OF_LINE: &str = ": if they are a part of each line, give `--delimiter CHAR` and `--id COLUMN`";
const OTHER_FORMAT: &str = ": if that is not so, give another `--format`";

pub(super) fn fill(
    sink: &mut Sink,
    Opened { text, format, name, options }: Opened,
    wanted: Wanted,
) -> Result<Filled> {
    let mut splitter = Splitter::new(options, wanted, None);
    let (words, remedy) = match (format, format.and_then(Integers::of)) {
        (_, Some(integers)) => {
            options.allow_only(&["--block", "--unit"], "an array of integers")?;
            (integers.read(text, &mut splitter, sink)?, OTHER_FORMAT)
        }
        (Some(FileFormat::OracleGeneral), _) => {
            options.allow_only(&[], "oracleGeneral")?;
            sink.notices.extend(kind::doubt_of_oracle(&text, name).filter(|_| options.format.is_none()));
            (binary::read_oracle(text, options.keeps_sizes(wanted), sink)?, OTHER_FORMAT)
        }
        (Some(FileFormat::Lcs), _) => {
            options.allow_only(&[], "lcs")?;
            (binary::read_lcs(text, options.keeps_sizes(wanted), sink)?, "")
        }
        (Some(FileFormat::Jsonl), _) => {
            options.allow_only(FOR_FIELDS, "JSON Lines")?;
            (jsonl::read(text, (options, wanted), &mut splitter, sink)?, OTHER_COLUMN)
        }
        (Some(FileFormat::Lines), _) => {
            allow_for_list(options, "whole lines", sink)?;
            let encodings = each_line(text.reader(), |number, line| {
                match options.passes_over(number, line) || line.trim().is_empty() {
                    true => Ok(()),
                    false => splitter.add(&Access::of(line.trim()), sink),
                }
            })?;
            sink.notices.extend(encodings.notice());
            ("whole lines as ids".into(), OTHER_FORMAT)
        }
        _ => {
            let sample = Sample::of(&text, options)?;
            if let Some(log) = log(&sample, options, wanted, sink) {
                options.allow_only(FOR_LOGS, log.flag)?;
                splitter = Splitter::new(options, wanted, log.radix);
                (log.read(text, options, &mut splitter, sink)?, "")
            } else {
                let layout = Detector { name, options, wanted, notices: &mut sink.notices }.detect(sample)?;
                let remedy = match layout.shape {
                    Shape::Table { .. } if layout.table.width > 1 => OTHER_COLUMN,
                    Shape::Table { .. } if is_numeric(&layout.table.rows, 0) => "",
                    Shape::Table { .. } => PART_OF_LINE,
                    Shape::Arc => options.allow_only(FOR_ARC, "ARC lines").map(|()| OTHER_FORMAT)?,
                    Shape::Ids | Shape::Lines => {
                        allow_for_list(options, "a list of ids", sink).map(|()| OTHER_COLUMN)?
                    }
                };
                (rows::read(text, &layout, options, &mut splitter, sink)?, remedy)
            }
        }
    };
    sink.notices.extend(splitter.notice());
    Ok(Filled { format: words + &splitter.describe(), remedy })
}

fn allow_for_list(options: &Options, format: &str, sink: &mut Sink) -> Result<()> {
    let is_chosen = options.id.is_some() || options.size.is_some() || options.cost.is_some();
    sink.notices.extend(
        is_chosen.then(|| format!("the file is read as {format}, so no column that a flag chooses is used")),
    );
    options.allow_only(FOR_LISTS, format)
}

/// The log that the file is said to be, or else looks like, unless flags choose its columns.
fn log(sample: &Sample, options: &Options, wanted: Wanted, sink: &mut Sink) -> Option<&'static Log> {
    match options.format {
        Some(FileFormat::AccessLog) => Some(&ACCESS_LOG),
        Some(FileFormat::Lackey) => Some(&LACKEY),
        None if !wanted.requests_are_sizes => {
            let log = Log::fitting(&sample.lines)?;
            let Some(flag) = options.unusable(FOR_LOGS) else { return Some(log) };
            sink.notices.push(format!(
                "the file is read as a table because of {flag}; without it, it is read as by `--format {}`",
                log.flag
            ));
            None
        }
        _ => None,
    }
}
