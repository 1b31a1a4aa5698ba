//! The columns of a table that are read, and the requests that one row has in them.

use advsearch_model::quote;

use super::access::{Access, Splitter, scope};
use super::objects::Size;
use super::sample::Table;
use super::sink::Sink;
use crate::{Error, Num, Result};

/// Columns, counted from 0.
pub(super) struct Columns {
    pub id: Vec<usize>,
    /// Whether the id's last column runs to the end of the line.
    pub takes_rest: bool,
    /// Whether a request is the sum of the id's columns, and not a key made of them.
    pub is_sum: bool,
    /// A size is the sum of these.
    pub size: Vec<usize>,
    pub cost: Option<usize>,
    pub count: Option<usize>,
    /// One that would belong to the id if it had a second value, which the sample does not show.
    pub device: Option<usize>,
}

impl Columns {
    /// The last column of the id, which alone may be an address or a list.
    pub fn address(&self) -> usize {
        self.id[self.id.len() - 1]
    }

    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.id.iter().chain(&self.size).chain(&self.cost).chain(&self.count).copied()
    }

    /// How often a row counts.
    pub fn count<'a>(&self, cell: &impl Fn(usize) -> &'a str) -> Result<u64> {
        let Some(at) = self.count else { return Ok(1) };
        let text = filled(cell, at)?;
        let count = text.parse().ok().or_else(|| text.strip_suffix(".0")?.parse().ok());
        count.ok_or_else(|| Error::input(format!("{} is not a count: write a whole number", quote(text))))
    }

    /// Adds the requests of the row that has each `cell`.
    #[inline]
    pub fn take<'a>(
        &self,
        cell: &impl Fn(usize) -> &'a str,
        splitter: &mut Splitter,
        sink: &mut Sink,
    ) -> Result<()> {
        let (start, count) = (sink.requests.len(), self.count(cell)?);
        if count > 0 {
            self.take_once(cell, splitter, sink)?;
        }
        if count > 1 { sink.repeat(start, count - 1) } else { Ok(()) }
    }

    /// The same, whatever its count.
    #[inline]
    pub fn take_once<'a>(
        &self,
        cell: &impl Fn(usize) -> &'a str,
        splitter: &mut Splitter,
        sink: &mut Sink,
    ) -> Result<()> {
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
            let part = Size::parse(cell(at))?;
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
            "requests from {}{}{}",
            names(&self.id, if self.is_sum { " plus " } else { " and " }),
            if self.takes_rest { " to the end of the line" } else { "" },
            String::from_iter(
                others.map(|(what, columns)| format!(", {what} from {}", names(columns, " plus ")))
            )
        )
    }
}

#[inline]
fn filled<'a>(cell: &impl Fn(usize) -> &'a str, at: usize) -> Result<&'a str> {
    Some(cell(at)).filter(|text| !text.is_empty()).ok_or_else(|| {
        Error::input(format!("column {} is empty; `--comment TEXT` passes over lines that start so", at + 1))
    })
}

fn amount(text: &str, what: &str) -> Result<Num> {
    text.parse::<Num>().ok().filter(|number| !number.is_negative()).ok_or_else(|| {
        Error::input(format!(
            "{} is not a {what}: write it with a decimal point and no separators",
            quote(text)
        ))
    })
}
