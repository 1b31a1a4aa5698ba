//! Which columns of a table hold the id, the size and the cost.

use advsearch_model::quote;

use super::options::{Options, Wanted};
use crate::{Error, Result};

const SIZES: &[&str] = &["size", "obj_size", "object_size", "bytes"];
const COSTS: &[&str] = &["cost"];
const OTHERS: &[&str] = &["time", "timestamp", "op", "job"];

/// A heading in one spelling.
fn plain(heading: &str) -> String {
    heading.trim().to_lowercase().replace([' ', '-'], "_")
}

pub(super) fn is_heading(cell: &str, wanted: Wanted) -> bool {
    let cell = plain(cell);
    [SIZES, COSTS, OTHERS, wanted.headings].iter().any(|known| known.contains(&cell.as_str()))
}

/// Columns, counted from 0.
pub(super) struct Columns {
    pub width: usize,
    pub id: Vec<usize>,
    pub size: Option<usize>,
    pub cost: Option<usize>,
}

impl Columns {
    /// Those that the options name, or else the header, or else that `time id size` has if the table is `timed`.
    pub fn choose(
        header: Option<&[String]>,
        width: usize,
        timed: bool,
        options: &Options,
        wanted: Wanted,
    ) -> Result<Columns> {
        let names = header.unwrap_or_default();
        let listed = || match header {
            Some(names) => format!(
                "the columns are {}",
                Vec::from_iter(names.iter().take(30).map(|name| quote(name))).join(", ")
            ),
            None => format!("there is no header, and the columns are 1 to {width}"),
        };
        let among = |known: &[&str], flag: &str| match Vec::from_iter(
            (0..names.len()).filter(|&at| known.contains(&plain(&names[at]).as_str())),
        )[..]
        {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(Error::input(format!(
                "more than one column could be meant, so give `{flag} COLUMN`: {}",
                listed()
            ))),
        };
        let find = |chosen: &str, flag: &str| {
            let numbered = chosen.trim().parse::<usize>().ok().filter(|number| (1..=width).contains(number));
            let found = among(&[&plain(chosen)], flag)?.or(numbered.map(|number| number - 1));
            found.ok_or_else(|| {
                Error::input(format!("{flag}: there is no column {}: {}", quote(chosen), listed()))
            })
        };
        let id = match options.id.as_ref().or(options.size.as_ref().filter(|_| wanted.requests_are_sizes)) {
            Some(chosen) => chosen.split(',').map(|column| find(column, "--id")).collect::<Result<_>>()?,
            None => {
                let found =
                    among(wanted.columns, "--id")?.or((width == 1).then_some(0)).or(timed.then_some(1));
                vec![found.ok_or_else(|| {
                    Error::input(format!("give `--id COLUMN` to say where the requests are: {}", listed()))
                })?]
            }
        };
        let extra = |chosen: &Option<String>, known: &[&str], flag: &str| match chosen {
            Some(chosen) => find(chosen, flag).map(Some),
            None if wanted.sized => among(known, flag),
            None => Ok(None),
        };
        let size = extra(&options.size, SIZES, "--size")?
            .or((timed && id == [1]).then_some(2))
            .filter(|_| !options.ignore_sizes);
        let cost = extra(&options.cost, COSTS, "--cost")?;
        Ok(Columns { width, id, size: size.filter(|_| wanted.sized), cost: cost.filter(|_| wanted.sized) })
    }

    /// What is read from where, in words.
    pub fn describe(&self, header: Option<&[String]>) -> String {
        let name = |at: &usize| {
            header
                .and_then(|names| names.get(*at))
                .map_or_else(|| format!("column {}", at + 1), |name| quote(name))
        };
        let others = [("sizes", self.size), ("costs", self.cost)]
            .into_iter()
            .filter_map(|(what, at)| Some(format!(", {what} from {}", name(&at?))));
        format!(
            "requests from {}{}",
            Vec::from_iter(self.id.iter().map(name)).join(" and "),
            String::from_iter(others)
        )
    }
}
