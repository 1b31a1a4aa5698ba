//! What says how to read a file.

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

    /// The column of ids, by heading or by number from 1. Several, with commas, make one key
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub id: Option<String>,

    /// The column of sizes
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub size: Option<String>,

    /// The column of costs
    #[cfg_attr(feature = "cli", arg(long, value_name = "COLUMN"))]
    pub cost: Option<String>,

    /// Whether a table has a header [default: by its content]
    #[cfg_attr(feature = "cli", arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new()))]
    pub header: Option<bool>,

    /// What separates columns: a character, `tab` or `space`
    #[cfg_attr(feature = "cli", arg(long, value_name = "CHAR", value_parser = parse_delimiter))]
    pub delimiter: Option<u8>,

    /// Pass over so many lines first
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub skip: Option<usize>,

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

impl Options {
    /// The columns that are chosen by heading.
    pub(super) fn column_names(&self) -> impl Iterator<Item = &str> {
        let chosen =
            [&self.id, &self.size, &self.cost].into_iter().flatten().flat_map(|chosen| chosen.split(','));
        chosen.map(str::trim).filter(|column| column.parse::<usize>().is_err())
    }

    /// Whether any flag is given that only a trace in text can use.
    pub(crate) fn is_about_tables(&self) -> bool {
        self.id.is_some()
            || self.size.is_some()
            || self.cost.is_some()
            || self.header.is_some()
            || self.delimiter.is_some()
            || self.skip.is_some()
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
    /// Whether a request is itself a size, so that the layouts made for ids cannot be meant.
    pub requests_are_sizes: bool,
}
