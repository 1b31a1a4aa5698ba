//! Tells from a trace's first lines how they are cut into cells, and where its comments and its header end.

use advsearch_model::quote;

use super::cells::Cells;
use super::comments::{self, Marks, Pattern};
use super::delimiter;
use super::header::{self, Header};
use super::options::{Options, Wanted};
use super::sample::{Row, Sample, Table, usual_width};
use super::shape::Shape;
use crate::{Error, Result};

/// So many rows tell the shape of a file. More are used to weigh its columns.
const TELLING: usize = 500;

pub(super) struct Layout {
    /// The number of the last line above the data.
    pub skipped: usize,
    /// That of the header.
    pub header_line: Option<usize>,
    pub marks: Marks,
    pub pattern: Pattern,
    pub table: Table,
    pub shape: Shape,
}

/// What a layout is told by, and the notices that its doubts become.
pub(super) struct Detector<'a> {
    /// The file's name, in lower case.
    pub name: &'a str,
    pub options: &'a Options,
    pub wanted: Wanted<'a>,
    pub notices: &'a mut Vec<String>,
}

pub(super) fn telling<T>(rows: &[T]) -> &[T] {
    &rows[..rows.len().min(TELLING)]
}

fn split(lines: Vec<(usize, String)>, marks: Marks) -> Result<Vec<Row>> {
    let (mut cells, mut rows) = (Cells::new(marks.delimiter), Vec::new());
    for (number, text) in lines {
        cells.split(&text).map_err(|error| error.at(format!("line {number}")))?;
        rows.extend((cells.len() > 0).then(|| Row {
            number,
            cells: cells.iter().map(String::from).collect(),
            written: cells.written(),
            text,
        }));
    }
    Ok(rows)
}

impl Detector<'_> {
    pub fn detect(mut self, sample: Sample) -> Result<Layout> {
        let Sample { mut lines, is_whole } = sample;
        let mut skipped = self.options.skip.unwrap_or(0);
        // Spreadsheets may name the delimiter on a line of its own.
        let named = lines
            .first()
            .and_then(|(_, line)| line.trim_matches(['"', ' ']).strip_prefix("sep=")?.bytes().next())
            .filter(u8::is_ascii);
        if named.is_some() {
            skipped = lines.remove(0).0;
        }
        let (found, rival) = self.marks(&lines, self.options.delimiter.or(named));
        let are_ids = found.start_ids(&lines);
        let is_comment = |line: &str| found.may_be_comment(line, are_ids);
        let comments = Vec::from_iter(telling(&lines).iter().filter(|(_, line)| is_comment(line)).cloned());
        skipped = found.end_of_notes(&lines).unwrap_or(skipped);
        let marks = Marks { are_used: found.are_used && !are_ids, ..found };
        lines.retain(|(number, line)| *number > skipped && !is_comment(line));
        let mut rows = split(lines, marks)?;
        if rows.is_empty() && !is_whole {
            return Err(Error::input(format!(
                "the file starts with too many comments: give `--skip N` with N at least {skipped}"
            )));
        }

        let header = header::find((&comments, found), telling(&rows), self.options, self.wanted);
        let mut top_flags = String::new();
        if let Some(header) = &header {
            skipped = skipped.max(header.line);
            self.notices.extend(doubt_of_header(header));
        } else if let Some(last) = self.banner(&rows) {
            (skipped, top_flags) = (last, format!(" --skip {last}"));
        }
        rows.retain(|row| row.number > skipped);
        if let Some(rival) = rival.filter(|_| header.is_none()) {
            let (found, rival) = (delimiter::flag(marks.delimiter.unwrap_or(b' ')), delimiter::flag(rival));
            self.notices.push(format!("the lines are cut as by {found}, and {rival} would fit them too"));
        }

        let header_line = header.as_ref().map(|header| header.line);
        let header = header.map(|header| header.names);
        let width = header.as_ref().map_or_else(|| usual_width(telling(&rows)).0, Vec::len);
        let pattern = Pattern::of(rows.iter());
        let mut table = Table { header, rows, width, is_json: false, is_whole, is_timed: false, top_flags };
        let shape = self.shape(&mut table, marks.delimiter)?;
        Ok(Layout { skipped, header_line, marks, pattern, table, shape })
    }

    /// The delimiter, unless it is `given`, by the lines that are no comments. Also another that would fit.
    fn marks(&self, lines: &[(usize, String)], given: Option<u8>) -> (Marks, Option<u8>) {
        let any = Marks { delimiter: None, are_used: self.options.comment.as_deref() != Some("") };
        let (are_ids, texts) = (any.start_ids(lines), lines.iter().map(|(_, line)| line.as_str()));
        let voters =
            Vec::from_iter(texts.clone().filter(|line| !any.may_be_comment(line, are_ids)).take(TELLING));
        // A commented header may tip the balance for a delimiter that only some rows have.
        let with_comments = || {
            let (found, _) = delimiter::find(&Vec::from_iter(texts.clone().take(TELLING)), self.options);
            found.filter(|found| voters.iter().any(|line| line.trim().contains(char::from(*found))))
        };
        let (found, rival) = match given {
            Some(given) => (Some(given), None),
            None => delimiter::find(&voters, self.options),
        };
        let found = found.or_else(with_comments);
        (Marks { delimiter: found.filter(|byte| *byte != b' '), ..any }, rival)
    }

    /// The last line of a banner above the rows.
    fn banner(&mut self, rows: &[Row]) -> Option<usize> {
        if self.options.skip.is_some() || self.options.header.is_some() {
            return None;
        }
        let last = rows[..comments::banner(rows)].last()?;
        self.notices.push(format!(
            "the lines up to {} ({}) are left out as a banner: `--skip {0}` confirms that, and `--skip 0` reads them",
            last.number,
            quote(last.text.trim())
        ));
        Some(last.number)
    }
}

fn doubt_of_header(header: &Header) -> Option<String> {
    header.is_doubtful.then(|| {
        format!(
            "line {} ({}) is taken as a header: `--header yes` confirms that, and `--header no` says that there is none",
            header.line,
            quote(&header.names.join(" "))
        )
    })
}
