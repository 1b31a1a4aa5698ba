//! Reads a trace in any of the forms that people have.

mod cells;
mod columns;
mod layout;
mod options;
mod oracle;
mod sink;

use advsearch_model::quote;

use self::cells::Cells;
use self::columns::Columns;
use self::layout::{Layout, Shape};
pub use self::options::{FileFormat, Options, Wanted};
pub use self::oracle::looks_like_oracle;
use self::sink::{Sink, Vet};
use super::Text;
use super::lines::each_line;
use crate::format::Names;
use crate::{Error, Num, Result, counted};

/// How many lines tell how a trace is laid out.
const SAMPLE: usize = 500;

/// How a file was read, in words, and what else the user should know.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The format, such as `CSV under a header on line 1: ...`.
    pub format: String,
    /// What may come as a surprise.
    pub notices: Vec<String>,
}

/// How the entries of a trace become numbers.
pub enum Numbering<'a> {
    /// They are names, of which there may be so many. Integers below that keep their own numbers, since an algorithm
    /// may depend on them.
    Names(Option<u32>),
    /// They are numbered as they first appear, when each is also shown to this function, which may refuse it.
    Vetted(Vet<'a>),
}

/// The requests of a file, as numbers.
pub struct Trace {
    pub requests: Vec<u32>,
    pub names: Names,
    /// The size and the cost of each name, if they are wanted and the trace has either.
    pub objects: Vec<(u64, Num)>,
    pub reading: Reading,
}

/// Reads a file with this `name`, in lower case.
pub fn read(
    text: Text,
    name: &str,
    options: &Options,
    wanted: Wanted,
    numbering: Numbering,
) -> Result<Trace> {
    let (mut sink, mut most_names) = (Sink::default(), None);
    match numbering {
        // With sizes the numbers must be dense.
        Numbering::Names(limit) if wanted.sized => most_names = limit,
        Numbering::Names(limit) => (most_names, sink.own_numbers) = (limit, limit.unwrap_or(u32::MAX).into()),
        Numbering::Vetted(vet) => sink.vet = Some(vet),
    }
    let reading = fill(&mut sink, text, name, options, wanted)?;
    let Sink { requests, names, objects, .. } = sink;
    match most_names.filter(|limit| names.len() > *limit as usize) {
        Some(limit) => Err(Error::input(format!(
            "there are {} different ids, and the parameters allow {limit}",
            names.len()
        ))),
        None => Ok(Trace { requests, names, objects, reading }),
    }
}

fn fill(sink: &mut Sink, text: Text, name: &str, options: &Options, wanted: Wanted) -> Result<Reading> {
    let (packing, skip) = (text.described(""), options.skip.unwrap_or(0));
    let format = match options.format {
        Some(FileFormat::OracleGeneral) => {
            let sized = wanted.sized && !options.ignore_sizes;
            oracle::read(text, sized, sink)?;
            format!("oracleGeneral records, {} sizes", if sized { "with" } else { "without" })
        }
        Some(FileFormat::Lines) => {
            each_line(text.reader(), |number, line| {
                if number > skip && !line.trim().is_empty() { sink.text(line.trim()) } else { Ok(()) }
            })?;
            "whole lines as ids".into()
        }
        _ => {
            let layout = layout::detect(sample(&text, skip)?, name, options, wanted)?;
            let mut cells = Cells::new(layout.delimiter);
            each_line(text.reader(), |number, line| match number <= layout.skipped || is_marker(line) {
                true => Ok(()),
                false => cells.split(line).and_then(|()| layout.take(&cells, sink, options.format.is_none())),
            })?;
            layout.describe()
        }
    };
    match sink.requests.is_empty() {
        true => Err(Error::input("the file holds no requests")),
        false => Ok(Reading { format: format + &packing, notices: sink.notices().collect() }),
    }
}

/// Some published traces have a `*` between their parts.
fn is_marker(line: &str) -> bool {
    line.trim_ascii() == "*"
}

/// The first lines, with their numbers. A line that may be cut off is used only if there is no other.
fn sample(text: &Text, skip: usize) -> Result<Vec<(usize, String)>> {
    let (head, is_whole) = text.first_bytes();
    let end = memchr::memrchr2(b'\n', b'\r', head).filter(|_| !is_whole).unwrap_or(head.len());
    let mut lines = Vec::new();
    each_line(&head[..end], |number, line| {
        lines.extend(
            (number > skip && lines.len() < SAMPLE && !is_marker(line)).then(|| (number, line.to_string())),
        );
        Ok(())
    })?;
    match lines.is_empty() && !is_whole {
        true => Err(Error::input(
            "the first 64 KiB hold no request to tell the layout by; `--format lines` needs none",
        )),
        false => Ok(lines),
    }
}

impl Layout {
    /// Adds the requests of one line. If the layout is a `guess`, a line that speaks against it is refused.
    fn take(&self, cells: &Cells, sink: &mut Sink, guess: bool) -> Result<()> {
        let is_odd = |cell: &str| {
            guess && self.delimiter.is_none() && cell.bytes().any(|byte| matches!(byte, b',' | b';'))
        };
        match &self.shape {
            _ if cells.len() == 0 => Ok(()),
            _ if self.header.as_ref().is_some_and(|header| cells.iter().eq(header)) => {
                Err(Error::input("the header comes again"))
            }
            Shape::Ids | Shape::Table(Columns { width: 1, .. }) if cells.iter().any(is_odd) => {
                Err(Error::input(
                    "this line has a comma or a semicolon, unlike those before; `--format lines` takes each line as an id",
                ))
            }
            Shape::Ids => cells.iter().filter(|cell| !cell.is_empty()).try_for_each(|cell| sink.text(cell)),
            Shape::Table(columns) => columns.take(cells, sink),
            Shape::Arc => {
                let (Ok(start), Ok(count), 4) =
                    (cells.get(0).parse::<u64>(), cells.get(1).parse::<u64>(), cells.len())
                else {
                    return Err(Error::input(
                        "an ARC line has four whole numbers: start, count, and two that are not used",
                    ));
                };
                sink.make_room(count)?;
                (start..start.checked_add(count).ok_or_else(|| Error::input("the pages pass 2^64"))?)
                    .try_for_each(|page| sink.integer(page))
            }
        }
    }

    fn describe(&self) -> String {
        let kind = match self.delimiter {
            None => "columns with spaces".into(),
            Some(b',') => "CSV".into(),
            Some(b'\t') => "TSV".into(),
            Some(other) => format!("CSV with `{}`", char::from(other)),
        };
        let top = match (&self.header, self.skipped) {
            (Some(_), line) => format!(" under a header on line {line}"),
            (None, 0) => String::new(),
            (None, line) => format!(" after line {line}"),
        };
        match &self.shape {
            Shape::Ids => format!("several ids a line{top}"),
            Shape::Arc => format!("ARC lines{top}"),
            Shape::Table(Columns { width: 1, .. }) => format!("one id a line{top}"),
            Shape::Table(columns) => format!("{kind}{top}: {}", columns.describe(self.header.as_deref())),
        }
    }
}

impl Columns {
    fn take(&self, cells: &Cells, sink: &mut Sink) -> Result<()> {
        let cell = |at: usize| {
            Some(cells.get(at))
                .filter(|cell| !cell.is_empty())
                .ok_or_else(|| Error::input(format!("column {} is empty", at + 1)))
        };
        if cells.len() > self.width || cells.written() < self.width {
            let remedy = "`--skip N` passes over a title, and `--format ids` takes each field as a request";
            return Err(Error::input(format!(
                "it has {}, where other lines have {}; {remedy}",
                counted(cells.len() as u64, "field"),
                self.width
            )));
        }
        match self.id[..] {
            [only] => sink.text(cell(only)?)?,
            // Each part is quoted, so that no two keys run together into one.
            _ => sink.text(
                &self.id.iter().map(|&at| format!("{:?}", cells.get(at))).collect::<Vec<_>>().join(","),
            )?,
        }
        if self.size.is_none() && self.cost.is_none() {
            return Ok(());
        }
        let number = |at: Option<usize>, what: &str| {
            let Some(text) = at.map(cell).transpose()? else { return Ok(Num::ONE) };
            let is_grouped = what == "size" && text.len() > 4 && text.as_bytes()[text.len() - 4] == b'.';
            let number = text.parse::<Num>().ok().filter(|number| !number.is_negative() && !is_grouped);
            number.ok_or_else(|| {
                Error::input(format!(
                    "{} is not a {what}: write it with a decimal point and no separators",
                    quote(text)
                ))
            })
        };
        let size = number(self.size, "size")?
            .to_usize()
            .ok_or_else(|| Error::input("a size must be a whole number"))?;
        sink.weigh(size as u64, number(self.cost, "cost")?)
    }
}
