//! JSON Lines: each line is a row whose columns are its fields, and a field may be a list of ids.

use std::borrow::Cow;
use std::collections::BTreeMap;

use advsearch_model::quote;
use indexmap::IndexSet;
use serde_json::value::RawValue;

use super::access::Splitter;
use super::columns::Columns;
use super::options::{Options, Wanted};
use super::sample::{Row, Sample, Table, each_data_line};
use super::sink::Sink;
use crate::files::Text;
use crate::{Error, Result};

/// The column of a line that is no object.
const WHOLE_LINE: &str = "value";
/// Objects that are nested deeper are not looked into.
const MAX_DEPTH: usize = 8;
const MAX_FIELDS: usize = 1000;
const TO_LINES: &str = "`jq -c '.[]' FILE` writes the items of an array on a line each";

type Fields<'a> = BTreeMap<String, &'a RawValue>;

/// The fields of a line. Those of an inner object are named as in `request.key`.
fn fields(line: &str) -> Result<Fields<'_>> {
    let value: &RawValue = serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string();
        let remedy = match line.trim_start().chars().next() {
            Some('[') if line.trim_end().ends_with(']') => {
                "; `--format lines` takes each line as an id".into()
            }
            Some('[') => format!("; {TO_LINES}"),
            Some('{') => String::new(),
            _ => "; `--skip N` passes over a title, and `--comment TEXT` over lines that start so".into(),
        };
        let cause = cause.split(" at line").next().unwrap_or_default();
        Error::input(format!(
            "this is not one whole JSON value: {cause} at column {}{remedy}",
            error.column()
        ))
    })?;
    let mut fields = Fields::new();
    flatten(None, value, MAX_DEPTH, &mut fields);
    Ok(fields)
}

fn flatten<'a>(name: Option<String>, value: &'a RawValue, depth: usize, fields: &mut Fields<'a>) {
    let is_object = depth > 0 && value.get().starts_with('{');
    let Some(inner) = is_object.then(|| serde_json::from_str::<Fields>(value.get()).ok()).flatten() else {
        fields.insert(name.unwrap_or(WHOLE_LINE.into()), value);
        return;
    };
    for (key, value) in inner {
        let path = name.as_ref().map(|name| format!("{name}.{key}")).unwrap_or(key);
        flatten(Some(path), value, depth - 1, fields);
    }
}

/// A value as a cell. A number stays as it is written, so that no digit of a long one is lost.
fn cell(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        text if text.starts_with('"') => serde_json::from_str::<String>(text).map_or(text.into(), Cow::from),
        text => text.into(),
    }
}

/// The ids in a field, which is one or a list of them.
fn ids(value: &RawValue) -> Result<Vec<Cow<'_, str>>> {
    let items = match value.get().starts_with('[') {
        true => serde_json::from_str(value.get()).map_err(|error| Error::input(error.to_string()))?,
        false => vec![value],
    };
    match items.iter().find(|item| item.get().starts_with(['[', '{']) || item.get() == "null") {
        Some(item) => Err(Error::input(format!("{} is not an id; {TO_LINES}", quote(item.get())))),
        None => Ok(items.into_iter().map(cell).collect()),
    }
}

fn table(sample: Sample) -> Result<Table> {
    let mut records = Vec::new();
    for (number, line) in &sample.lines {
        records.push(fields(line).map_err(|error| error.at(format!("line {number}")))?);
    }
    let names = IndexSet::<&String>::from_iter(records.iter().flat_map(Fields::keys));
    if names.len() > MAX_FIELDS {
        return Err(Error::input(format!("the lines have over {MAX_FIELDS} different fields")));
    }
    let row = |((number, line), record): (&(usize, String), &Fields)| {
        let cells =
            names.iter().map(|name| record.get(*name).map(|value| cell(value).into()).unwrap_or_default());
        Row { number: *number, text: line.clone(), cells: cells.collect(), written: names.len() }
    };
    Ok(Table {
        rows: sample.lines.iter().zip(&records).map(row).collect(),
        width: names.len(),
        header: Some(names.into_iter().cloned().collect()),
        is_json: true,
        is_whole: sample.is_whole,
        is_timed: false,
        top_flags: String::new(),
    })
}

pub(super) fn read(
    text: Text,
    (options, wanted): (&Options, Wanted),
    splitter: &mut Splitter,
    sink: &mut Sink,
) -> Result<String> {
    let table = table(Sample::of(&text, options)?)?;
    if table.rows.is_empty() {
        return Ok(String::new());
    }
    if options.format.is_none() && table.rows.len() > 1 && table.rows[0].text.trim_start().starts_with('[') {
        return Err(table.rows[0].doubt(
            "could be one request or several: give `--format jsonl` if each item is a request, \
             or write the rows as a table with `jq -r @csv FILE`",
        ));
    }
    let columns = Columns::choose(&table, options, wanted, &mut sink.notices)?;
    let names = table.header.as_deref().unwrap_or_default();
    each_data_line(text, options, sink, |_, line, sink| {
        let fields = fields(line)?;
        let value = |at: usize| fields.get(&names[at]).filter(|value| value.get() != "null");
        let needed = |at: usize| {
            value(at).ok_or_else(|| Error::input(format!("there is no value for {}", quote(&names[at]))))
        };
        let mut cells = vec![Cow::from(""); names.len()];
        for at in columns.used().filter(|at| *at != columns.address()) {
            let is_unknown_size = columns.size.contains(&at) && value(at).is_none();
            cells[at] = if is_unknown_size { "".into() } else { cell(needed(at)?) };
        }
        let ids = ids(needed(columns.address())?)?;
        let count = columns.count(&|at| &cells[at])?;
        let start = sink.requests.len();
        for id in ids.into_iter().filter(|_| count > 0) {
            cells[columns.address()] = id;
            columns.take_once(&|at| &cells[at], splitter, sink)?;
        }
        sink.repeat(start, count.saturating_sub(1))
    })?;
    Ok(format!("JSON Lines: {}", columns.describe(&table)))
}
