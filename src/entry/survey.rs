//! Surveys: experiments that fill a table, one independent job to a row.

use std::fmt;

use super::Parameter;
use crate::format::Fields;
use crate::{Num, Ratio, Result, Watch};

/// An experiment in the catalogue.
#[non_exhaustive]
pub struct Survey {
    /// Its name after `PROBLEM/`.
    pub name: &'static str,
    /// What it measures, in a sentence.
    pub about: &'static str,
    /// Its parameters.
    pub parameters: &'static [Parameter],
    /// The heading of each column.
    pub columns: &'static [&'static str],
    /// The job of each row, in a fixed order.
    pub jobs: fn(&Fields) -> Result<Vec<Job>>,
    /// What the rows show, in a few lines.
    pub findings: fn(&Table) -> Vec<String>,
}

/// Computes one row.
pub type Job = Box<dyn Fn(&Watch) -> Result<Vec<Cell>> + Send + Sync>;

/// A survey's rows.
pub type Table = [Vec<Cell>];

/// One entry of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// A label.
    Text(String),
    /// A number that is known to lie between two bounds, which meet if it is exact.
    Between(Ratio, Ratio),
}

impl Cell {
    pub(crate) fn exact(value: impl Into<Num>) -> Cell {
        let value = Ratio::from(value.into());
        Cell::Between(value.clone(), value)
    }

    pub(crate) fn lower(&self) -> Ratio {
        if let Cell::Between(lower, _) = self { lower.clone() } else { Num::ZERO.into() }
    }

    pub(crate) fn upper(&self) -> Ratio {
        if let Cell::Between(_, upper) = self { upper.clone() } else { Ratio::Infinite }
    }

    /// The cell that is displayed as `text`.
    pub fn parse(text: &str) -> Cell {
        let (lower, upper) = text.split_once("..").unwrap_or((text, text));
        lower
            .parse()
            .ok()
            .zip(upper.parse().ok())
            .map_or_else(|| Cell::Text(text.into()), |(lower, upper)| Cell::Between(lower, upper))
    }

    /// Whether it is a number whose bounds do not meet.
    pub fn is_open(&self) -> bool {
        matches!(self, Cell::Between(lower, upper) if lower != upper)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Text(text) => f.write_str(text),
            Cell::Between(lower, upper) if lower == upper => lower.fmt(f),
            Cell::Between(lower, upper) => write!(f, "{lower}..{upper}"),
        }
    }
}
