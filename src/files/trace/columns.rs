//! Which columns of a table hold the id, the size, the cost and the count, and the requests of one row.

use advsearch_model::quote;

use super::access::{Access, Splitter, scope};
use super::headings::{COSTS, Role, SIZES, plain};
use super::objects::Size;
use super::options::{FileFormat, Options, Wanted};
use super::question;
use super::sample::Table;
use super::sink::Sink;
use super::sizes;
use super::weigh::{self, Choice};
use crate::{Error, Num, Result};

/// Columns, counted from 0.
pub(super) struct Columns {
    id: Vec<usize>,
    /// A size is the sum of these.
    size: Vec<usize>,
    cost: Option<usize>,
    count: Option<usize>,
    /// Whether a request is the sum of its columns, and not a key made of them.
    is_sum: bool,
}

/// The cell of each column in one row.
pub(super) type Cell<'a, 'b> = &'a dyn Fn(usize) -> &'b str;

impl Columns {
    /// Those that the options name, and otherwise those that the table shows to be meant.
    pub fn choose(
        table: &Table,
        options: &Options,
        wanted: Wanted,
        notices: &mut Vec<String>,
    ) -> Result<Columns> {
        let several = |chosen: &Option<String>, flag| {
            chosen.as_ref().map(|text| find_all(table, text, flag)).transpose()
        };
        let one =
            |chosen: &Option<String>, flag| chosen.as_ref().map(|text| find(table, text, flag)).transpose();
        let size = several(&options.size, "--size")?;
        let (mut cost, count) = (one(&options.cost, "--cost")?, one(&options.count, "--count")?);
        let mut taken = Vec::from_iter(size.iter().flatten().copied().chain(cost).chain(count));
        let is_sum = wanted.requests_are_sizes && options.id.is_none() && size.is_some();
        let id = match several(&options.id, "--id")?.or(size.clone().filter(|_| is_sum)) {
            Some(id) => id,
            None if options.format == Some(FileFormat::TimeIdSize)
                && table.header.is_none()
                && table.width > 1 =>
            {
                vec![1]
            }
            None => vec![choose_id(table, &taken, wanted, notices)?],
        };
        if wanted.sized && cost.is_none() {
            cost = only(table, COSTS, "--cost")?;
        }
        taken.extend(id.iter().copied().chain(cost));
        let size = match size {
            _ if !options.keeps_sizes(wanted) && options.block.is_none() => Vec::new(),
            Some(size) => size,
            None => match only(table, SIZES, "--size")? {
                Some(usual) => vec![usual],
                None => sizes::choose(table, (&id, &taken), (options, wanted), notices)?,
            },
        };
        taken.extend(&size);
        notices.extend(unused_count(table, &taken).filter(|_| count.is_none()));
        Ok(Columns { id, size, cost: cost.filter(|_| wanted.sized), count, is_sum })
    }

    /// The error that asks where the requests of `table` are.
    pub fn question(table: &Table, wanted: Wanted) -> Error {
        let all = weigh::candidates(table, &[], wanted);
        question::which_column(table, &weigh::possible(&all))
    }

    pub fn id(&self) -> &[usize] {
        &self.id
    }

    /// The last column of the id, which alone may be an address or a list.
    pub fn address(&self) -> usize {
        self.id[self.id.len() - 1]
    }

    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.id.iter().chain(&self.size).chain(&self.cost).chain(&self.count).copied()
    }

    /// How often a row counts.
    pub fn count(&self, cell: Cell) -> Result<u64> {
        let Some(at) = self.count else { return Ok(1) };
        let text = filled(cell, at)?;
        let count = text.parse().ok().or_else(|| text.strip_suffix(".0")?.parse().ok());
        count.ok_or_else(|| Error::input(format!("{} is not a count: write a whole number", quote(text))))
    }

    /// Adds the requests of one row.
    pub fn take(&self, cell: Cell, splitter: &mut Splitter, sink: &mut Sink) -> Result<()> {
        let (start, count) = (sink.requests.len(), self.count(cell)?);
        if count > 0 {
            self.take_once(cell, splitter, sink)?;
        }
        if count > 1 { sink.repeat(start, count - 1) } else { Ok(()) }
    }

    /// The same, whatever its count.
    pub fn take_once(&self, cell: Cell, splitter: &mut Splitter, sink: &mut Sink) -> Result<()> {
        if self.is_sum && self.id.len() > 1 {
            let mut sum = Num::ZERO;
            for &at in &self.id {
                sum += amount(filled(cell, at)?, "size")?;
            }
            return sink.text(&sum.to_string());
        }
        let (scope, id) = match self.id[..] {
            [only] => (String::new(), filled(cell, only)?),
            _ => (scope(self.id[..self.id.len() - 1].iter().map(|&at| cell(at))), cell(self.address())),
        };
        let mut size = None;
        for &at in &self.size {
            let part = Size::parse(filled(cell, at)?)?;
            size = Some(size.map_or(part, |size: Size| size.plus(part)));
        }
        let cost = match self.cost.map(|at| filled(cell, at)).transpose()? {
            Some("-") if size.is_some_and(|size| !size.is_known) => None,
            text => text.map(|text| amount(text, "cost")).transpose()?,
        };
        splitter.add(&Access { scope: &scope, id, size, cost }, sink)
    }

    /// What is read from where, in words.
    pub fn describe(&self, table: &Table) -> String {
        let names =
            |columns: &[usize], joint| Vec::from_iter(columns.iter().map(|&at| table.name(at))).join(joint);
        let others =
            [("sizes", &self.size[..]), ("costs", self.cost.as_slice()), ("counts", self.count.as_slice())];
        let others = others.into_iter().filter(|(_, columns)| !columns.is_empty());
        format!(
            "requests from {}{}",
            names(&self.id, if self.is_sum { " plus " } else { " and " }),
            String::from_iter(
                others.map(|(what, columns)| format!(", {what} from {}", names(columns, " plus ")))
            )
        )
    }
}

#[inline]
fn filled<'a>(cell: Cell<'_, 'a>, at: usize) -> Result<&'a str> {
    Some(cell(at))
        .filter(|text| !text.is_empty())
        .ok_or_else(|| Error::input(format!("column {} is empty", at + 1)))
}

fn amount(text: &str, what: &str) -> Result<Num> {
    text.parse::<Num>().ok().filter(|number| !number.is_negative()).ok_or_else(|| {
        Error::input(format!(
            "{} is not a {what}: write it with a decimal point and no separators",
            quote(text)
        ))
    })
}

fn choose_id(table: &Table, taken: &[usize], wanted: Wanted, notices: &mut Vec<String>) -> Result<usize> {
    let all = weigh::candidates(table, taken, wanted);
    let (chosen, rivals) = match weigh::choose(table, &all, wanted) {
        Choice::Made(chosen, rivals) => (chosen, rivals),
        Choice::Open(candidates) => return Err(question::which_column(table, &candidates)),
    };
    notices.extend((!rivals.is_empty()).then(|| question::doubt(table, chosen, &rivals)));
    if let Some(device) = weigh::scope_of(chosen, &all).filter(|_| !wanted.requests_are_sizes) {
        notices.push(format!(
            "the same {} comes with more than one {}, and counts as one id: `--id {}` keeps them apart",
            table.name(chosen.column),
            table.name(device.column),
            table.chooser(&[device.column, chosen.column])
        ));
    }
    Ok(chosen.column)
}

fn unused_count(table: &Table, taken: &[usize]) -> Option<String> {
    let is_count = |at: &usize| {
        table.heading(*at).and_then(Role::of) == Some(Role::Count)
            && table.cells(*at).all(|cell| cell.parse::<u64>().is_ok())
            && (!table.is_whole || table.cells(*at).any(|cell| cell != "1"))
    };
    let at = (0..table.width).filter(|at| !taken.contains(at)).find(is_count)?;
    let (name, flag) = (table.name(at), table.chooser(&[at]));
    Some(format!(
        "each row counts once, and {name} is not used: `--count {flag}` repeats a row so many times"
    ))
}

fn listed(table: &Table) -> String {
    match &table.header {
        Some(names) => {
            format!(
                "the columns are {}",
                Vec::from_iter(names.iter().take(30).map(|name| quote(name))).join(", ")
            )
        }
        None => format!("there is no header, and the columns are 1 to {}", widest(table)),
    }
}

fn widest(table: &Table) -> usize {
    table.rows.iter().map(|row| row.cells.len()).fold(table.width, usize::max)
}

/// The column with one of these headings.
fn only(table: &Table, headings: &[&str], flag: &str) -> Result<Option<usize>> {
    let has_one =
        |at: &usize| table.heading(*at).is_some_and(|name| headings.contains(&plain(name).as_str()));
    match Vec::from_iter((0..table.width).filter(has_one))[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Error::input(format!(
            "more than one column could be meant, so give `{flag} COLUMN`: {}",
            listed(table)
        ))),
    }
}

/// The column that is `chosen` by its heading or its number.
fn find(table: &Table, chosen: &str, flag: &str) -> Result<usize> {
    let numbered = chosen.trim().parse::<usize>().ok().filter(|number| (1..=widest(table)).contains(number));
    let found = only(table, &[&plain(chosen)], flag)?.or(numbered.map(|number| number - 1));
    found.ok_or_else(|| {
        Error::input(format!("{flag}: there is no column {}: {}", quote(chosen), listed(table)))
    })
}

/// The same for several, with commas between them.
fn find_all(table: &Table, chosen: &str, flag: &str) -> Result<Vec<usize>> {
    match only(table, &[&plain(chosen)], flag)? {
        Some(whole) => Ok(vec![whole]),
        None => chosen.split(',').map(|column| find(table, column, flag)).collect(),
    }
}
