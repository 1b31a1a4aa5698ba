//! The flags that say how to read a file.

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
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
    #[value(alias = "lis")]
    Arc,
    /// libCacheSim's binary records
    #[value(alias = "oracleGeneral")]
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

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Reading a file")]
pub struct Options {
    /// How to read the file [default: by its content and name]
    #[arg(long, value_enum)]
    pub format: Option<FileFormat>,

    /// The column of ids, by heading or by number from 1. Several, with commas, make one key
    #[arg(long, value_name = "COLUMN")]
    pub id: Option<String>,

    /// The column of sizes
    #[arg(long, value_name = "COLUMN")]
    pub size: Option<String>,

    /// The column of costs
    #[arg(long, value_name = "COLUMN")]
    pub cost: Option<String>,

    /// Whether a table has a header [default: by its content]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    pub header: Option<bool>,

    /// What separates columns: a character, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    pub delimiter: Option<u8>,

    /// Pass over so many lines first
    #[arg(long, value_name = "N")]
    pub skip: Option<usize>,

    /// Give every file the size 1
    #[arg(long)]
    pub ignore_sizes: bool,
}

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
    pub fn is_about_tables(&self) -> bool {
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
