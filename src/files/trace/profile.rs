//! What the sample of one column looks like: an id, a time, a verb.

use rustc_hash::FxHashMap;

use super::sample::{CONVINCING, Table, number};

const VERBS: &str = "r w rw ws ra rm wm wfs fws read write rd wr load store trim discard flush get gets set put post \
    head patch options delete del add cas replace append prepend incr decr insert update remove lookup scan touch hget \
    hset mget setex expire exists open close hit miss true false";

/// The first of these that is true of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Look {
    /// A tenth of its cells or more are empty.
    Gaps,
    Verbs,
    Constant,
    /// Lists of values, in JSON.
    Lists,
    /// Dates, times of day, or rising numbers as large as the time since 1970.
    Clock,
    /// Each is one more than the last.
    Counter,
    Rising,
    /// Measurements with decimals, which hardly repeat.
    Fractions,
    Unique,
    /// Two or three values in many rows.
    Few,
    Repeats,
}

impl Look {
    /// Whether the column grows as the trace goes on.
    pub fn grows(self) -> bool {
        matches!(self, Look::Clock | Look::Counter | Look::Rising)
    }
}

pub(super) struct Profile {
    pub look: Look,
    pub is_numeric: bool,
    /// Whether its values are most of the whole numbers from 0 up to some, as ids often are.
    pub is_dense: bool,
    /// Whether all are whole sectors, as a disk's offsets and sizes are.
    pub is_in_sectors: bool,
    /// Each row's value, numbered in order of first appearance.
    values: Vec<usize>,
    /// How often each value comes.
    counts: Vec<usize>,
}

impl Profile {
    pub fn of(table: &Table, column: usize) -> Profile {
        let (cells, rows) = (table.cells(column), table.rows.len());
        let (mut numbering, mut counts, mut values) = (FxHashMap::default(), Vec::new(), Vec::new());
        for cell in cells.clone() {
            let value = *numbering.entry(cell).or_insert(counts.len());
            counts.resize(counts.len().max(value + 1), 0);
            counts[value] += 1;
            values.push(value);
        }
        let distinct = counts.len();
        let mostly =
            |test: fn(&str) -> bool| is_mostly(cells.clone().filter(|cell| test(cell)).count(), rows);
        let numbers = Vec::from_iter(cells.clone().filter_map(number));
        let is_numeric = is_mostly(numbers.len(), rows);
        let is_series = is_numeric && numbers.len() >= CONVINCING;
        let look = match () {
            () if !mostly(|cell| !cell.is_empty()) => Look::Gaps,
            () if mostly(is_verb) => Look::Verbs,
            () if table.is_json && mostly(|cell| cell.starts_with('[')) => Look::Lists,
            () if distinct == 1 && rows > 1 => Look::Constant,
            () if mostly(is_date) || is_series && is_time_since_1970(&numbers) => Look::Clock,
            () if is_numeric
                && numbers.len() >= 4
                && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0) =>
            {
                Look::Counter
            }
            () if is_series && numbers.is_sorted() => Look::Rising,
            () if is_numeric && 2 * numbers.iter().filter(|number| number.fract() != 0.0).count() > rows => {
                Look::Fractions
            }
            () if distinct == rows => Look::Unique,
            () if distinct <= 3 && rows >= 4 * distinct.max(3) => Look::Few,
            () => Look::Repeats,
        };
        let is_dense =
            is_numeric && numbers.iter().all(|number| (0.0..=2.0 * distinct as f64).contains(number));
        let is_in_sectors = is_numeric && numbers.iter().all(|number| number % 512.0 == 0.0);
        Profile { look, is_numeric, is_dense, is_in_sectors, values, counts }
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    /// Of the rows whose value came before, how many have in `other` what the first such row had.
    fn agreeing(&self, other: &Profile) -> usize {
        let (mut first, mut agreeing) = (vec![None; self.distinct()], 0);
        for (&own, &theirs) in self.values.iter().zip(&other.values) {
            agreeing += usize::from(first[own] == Some(theirs));
            first[own].get_or_insert(theirs);
        }
        agreeing
    }

    fn repeats(&self) -> usize {
        self.values.len() - self.distinct()
    }

    /// Whether a value of its own always comes with the same one of `other`.
    pub fn fixes(&self, other: &Profile) -> bool {
        self.agreeing(other) == self.repeats()
    }

    /// Whether the two differ only in their names for the values.
    pub fn mirrors(&self, other: &Profile, is_whole: bool) -> bool {
        self.values == other.values && (is_whole || self.repeats() > 0)
    }

    /// Whether `other` follows from it as a size follows from an id: nearly always, and not by chance.
    pub fn explains(&self, other: &Profile) -> bool {
        let agreeing = self.agreeing(other);
        let share = |count: &usize| *count as f64 / other.values.len() as f64;
        let chance: f64 = other.counts.iter().map(|count| share(count).powi(2)).sum();
        let is_beyond_chance = chance.powf(agreeing as f64) < 0.01
            && agreeing as f64 >= self.repeats() as f64 * (0.7 + 0.3 * chance);
        self.distinct() > other.distinct() && is_beyond_chance
    }

    /// Its look, in words that follow the column's name.
    pub fn describe(&self) -> String {
        match self.look {
            Look::Gaps => "is often empty".into(),
            Look::Verbs => "holds verbs".into(),
            Look::Constant => "has one value".into(),
            Look::Lists => "holds lists".into(),
            Look::Clock => "holds times".into(),
            Look::Counter => "counts the rows".into(),
            Look::Rising => "rises like a time".into(),
            Look::Fractions => "holds fractions".into(),
            Look::Unique => "never repeats".into(),
            Look::Few => format!("has only {} values, like a verb", self.distinct()),
            Look::Repeats => format!("has {} values in {} rows", self.distinct(), self.values.len()),
        }
    }
}

fn is_mostly(count: usize, rows: usize) -> bool {
    10 * count > 9 * rows
}

/// Such as `GET`, `"set"` or `REST.GET.OBJECT`.
fn is_verb(cell: &str) -> bool {
    let cell = cell.trim_matches('"');
    let cell = cell.strip_prefix("REST.").and_then(|rest| rest.split('.').next()).unwrap_or(cell);
    cell.len() <= 8 && VERBS.split(' ').any(|verb| verb.eq_ignore_ascii_case(cell))
}

/// Whether it starts as `2024-01-31`, `31/01/2024` or `12:00:00` does, perhaps in a bracket.
fn is_date(cell: &str) -> bool {
    let shape = cell
        .trim_start_matches(['[', '"'])
        .chars()
        .take(11)
        .map(|c| if c.is_ascii_digit() { '0' } else { c });
    let shape = String::from_iter(shape);
    let is_day = ["0000-00-00", "0000/00/00", "00/00/0000", "00.00.0000"].iter().any(|day| {
        shape.strip_prefix(day).is_some_and(|rest| ["", " ", "T", "]", ":", "\""].contains(&rest))
    });
    is_day || shape.strip_prefix("00:00:00").is_some_and(|rest| !rest.starts_with(':'))
}

/// In seconds or a thousandth, millionth or billionth of one, from 1998 to 2039. Logs are often a little out of order.
fn is_time_since_1970(numbers: &[f64]) -> bool {
    let is_in_range = [1.0, 1e3, 1e6, 1e9]
        .iter()
        .any(|scale| numbers.iter().all(|number| (9e8 * scale..2.2e9 * scale).contains(number)));
    let lag = numbers.len() / 4;
    is_in_range && numbers.iter().zip(&numbers[lag..]).all(|(earlier, later)| earlier <= later)
}
