//! What says how to read a file.

use crate::{Error, Result};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum FileFormat {
    /// An instance
    Json,
    /// Every line that is not blank is one id, whatever it holds
    Lines,
    /// Any number of ids on a line
    Ids,
    /// A table with commas or semicolons
    Csv,
    /// A table with tabs
    Tsv,
    /// Three columns: time, id and size
    TimeIdSize,
    /// Lines of `start count ignored number`
    #[cfg_attr(feature = "cli", value(alias = "lis"))]
    Arc,
    /// libCacheSim's binary records
    #[cfg_attr(feature = "cli", value(alias = "oracleGeneral"))]
    OracleGeneral,
    /// For makespan: `p p_cmax JOBS MACHINES`, and the times
    Pcmax,
    /// For makespan: Standard Workload Format
    Swf,
    /// For weighted-server: a graph
    Dimacs,
    /// For threaded-caching: one chain a line
    Chains,
    /// JSON Lines, where a field may be a list of ids
    #[cfg_attr(feature = "cli", value(alias = "ndjson"))]
    Jsonl,
    /// libCacheSim's own export
    Lcs,
    /// A web server's log, common or combined
    AccessLog,
    /// The output of valgrind --tool=lackey --trace-mem=yes
    Lackey,
    /// An array of signed 32-bit integers, big-endian
    I32be,
    /// An array of signed 32-bit integers, little-endian
    I32le,
    /// An array of unsigned 32-bit integers, big-endian
    U32be,
    /// An array of unsigned 32-bit integers, little-endian
    U32le,
    /// An array of signed 64-bit integers, big-endian
    I64be,
    /// An array of signed 64-bit integers, little-endian
    I64le,
    /// An array of unsigned 64-bit integers, big-endian
    U64be,
    /// An array of unsigned 64-bit integers, little-endian
    U64le,
}

impl FileFormat {
    /// Its name, if it is a format of one problem's own.
    pub(crate) fn own_name(self) -> Option<&'static str> {
        match self {
            FileFormat::Pcmax => Some("pcmax"),
            FileFormat::Swf => Some("swf"),
            FileFormat::Dimacs => Some("dimacs"),
            FileFormat::Chains => Some("chains"),
            _ => None,
        }
    }
}

/// How to read a file. What is left out is found from its content and its name.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
#[cfg_attr(feature = "cli", command(next_help_heading = "Reading a file"))]
pub struct Options {
    /// How to read the file [default: by its content and name]
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub format: Option<FileFormat>,

    /// The column of ids, by heading or by number from 1. Several, with commas, make one key. `2-` takes the rest of the line
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub id: Option<String>,

    /// The column of sizes. Several, with commas, are added
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub size: Option<String>,

    /// The column of costs
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub cost: Option<String>,

    /// The column that says how many times a row counts
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub count: Option<String>,

    /// Take an id as an address, and request each block of this size that its bytes touch
    #[cfg_attr(feature = "cli", arg(long, value_name = "BYTES", value_parser = parse_bytes))]
    pub block: Option<u64>,

    /// For --block: the bytes in one step of an address, such as 512 for sectors [default: 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "BYTES", value_parser = parse_bytes))]
    pub unit: Option<u64>,

    /// Take an id as a number in this base, such as 16
    #[cfg_attr(feature = "cli", arg(long, value_name = "BASE"))]
    pub radix: Option<u32>,

    /// Whether a table has a header [default: by its content]
    #[cfg_attr(feature = "cli", arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new()))]
    pub header: Option<bool>,

    /// What separates columns: a character, `tab` or `space`
    #[cfg_attr(feature = "cli", arg(long, value_name = "CHAR", value_parser = parse_delimiter))]
    pub delimiter: Option<u8>,

    /// Pass over so many lines first
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub skip: Option<usize>,

    /// Pass over the lines that start with this too, or with '' over no comment at all
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", allow_hyphen_values = true))]
    pub comment: Option<String>,

    /// Give every file the size 1
    #[cfg_attr(feature = "cli", arg(long))]
    pub ignore_sizes: bool,
}

#[cfg(feature = "cli")]
fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("expected one ASCII character, `tab` or `space`".into()),
    }
}

#[cfg(feature = "cli")]
fn parse_bytes(text: &str) -> Result<u64, String> {
    let with_unit = || text.ends_with(char::is_alphabetic).then(|| crate::files::memory::parse(text).ok())?;
    let bytes = text.parse().ok().or_else(|| with_unit().map(|bytes| bytes as u64));
    bytes.ok_or_else(|| "expected a number of bytes, such as 64 or 4KiB".into())
}

impl Options {
    /// From flags as on the command line, such as `--id 2 --skip 1`.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn from_flags(flags: &str) -> Result<Options> {
        use clap::{Args, FromArgMatches};

        let words = shlex::split(flags).ok_or_else(|| Error::input("a quote is not closed"))?;
        let command =
            Options::augment_args(clap::Command::new("").no_binary_name(true).disable_help_flag(true));
        command.try_get_matches_from(words).and_then(|given| Options::from_arg_matches(&given)).map_err(
            |usage| {
                Error::input(
                    usage
                        .to_string()
                        .trim_start_matches("error: ")
                        .split("\nUsage")
                        .next()
                        .unwrap_or_default()
                        .trim(),
                )
            },
        )
    }

    /// The columns that are chosen by heading.
    pub(super) fn column_names(&self) -> impl Iterator<Item = &str> {
        let chosen = [&self.id, &self.size, &self.cost, &self.count]
            .into_iter()
            .flatten()
            .flat_map(|chosen| chosen.split(','));
        chosen
            .map(|column| column.trim().trim_end_matches('-'))
            .filter(|column| column.parse::<usize>().is_err())
    }

    /// Whether the flags leave out this line.
    #[inline]
    pub(super) fn passes_over(&self, number: usize, line: &str) -> bool {
        let is_comment = |start: &String| !start.is_empty() && line.trim_start().starts_with(start);
        number <= self.skip.unwrap_or(0) || self.comment.as_ref().is_some_and(is_comment)
    }

    pub(super) fn keeps_sizes(&self, wanted: Wanted) -> bool {
        wanted.sized && !self.ignore_sizes
    }

    /// The flags that are given, of those that only some formats can use.
    fn given(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--id", self.id.is_some()),
            ("--size", self.size.is_some()),
            ("--cost", self.cost.is_some()),
            ("--count", self.count.is_some()),
            ("--header", self.header.is_some()),
            ("--delimiter", self.delimiter.is_some()),
            ("--skip", self.skip.is_some()),
            ("--comment", self.comment.is_some()),
            ("--block", self.block.is_some()),
            ("--unit", self.unit.is_some()),
            ("--radix", self.radix.is_some()),
        ];
        flags.into_iter().filter(|(_, is_given)| *is_given).map(|(flag, _)| flag)
    }

    /// The first flag that is given and not among the `usable`.
    pub(crate) fn unusable(&self, usable: &[&str]) -> Option<&'static str> {
        self.given().find(|flag| !usable.contains(flag))
    }

    /// Refuses any flag that a file in this `format` has no use for.
    pub(crate) fn allow_only(&self, usable: &[&str], format: &str) -> Result<()> {
        match self.unusable(usable) {
            Some(flag) => Err(Error::input(format!(
                "this is read as {format}, which has no columns or lines to choose with {flag}"
            ))),
            None => Ok(()),
        }
    }

    /// Refuses values that mean nothing.
    pub(super) fn check(&self, wanted: Wanted) -> Result<()> {
        let fault = match *self {
            Options { delimiter: Some(128..), .. } => "--delimiter must be an ASCII character",
            Options { block: Some(0), .. } | Options { unit: Some(0), .. } => {
                "--block and --unit must be at least 1"
            }
            Options { unit: Some(_), block: None, .. } => "--unit needs --block",
            Options { block: Some(_), .. } if wanted.requests_are_sizes => {
                "--block is for addresses, and these requests are sizes"
            }
            Options { radix: Some(radix), .. } if !(2..=36).contains(&radix) => {
                "--radix must be from 2 to 36"
            }
            _ => return Ok(()),
        };
        Err(Error::input(fault))
    }
}

/// The capacity of a cache, as far as it shows whether sizes are expected.
#[derive(Clone, Copy)]
pub struct Capacity {
    /// Whether it is written as in `64MiB`.
    pub has_unit: bool,
    largest: u64,
}

impl Capacity {
    /// From one value, or several with commas.
    pub fn parse(text: &str) -> Capacity {
        let largest = text.split(',').filter_map(|value| value.trim().parse().ok()).max().unwrap_or(0);
        Capacity { has_unit: text.contains('B'), largest }
    }

    /// Whether it is meant to hold an object of this size.
    pub(super) fn holds(self, size: u64) -> bool {
        self.has_unit || size <= self.largest
    }
}

/// What a problem takes from a trace.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The usual headings of the column of its requests.
    pub columns: &'a [&'a str],
    /// Those of every problem, which mark a row as a header whichever problem it is read for.
    pub headings: &'a [&'a str],
    /// Whether each id has a size and a cost.
    pub sized: bool,
    pub capacity: Option<Capacity>,
    /// Whether a request is itself a size, so that the layouts made for ids cannot be meant.
    pub requests_are_sizes: bool,
}
