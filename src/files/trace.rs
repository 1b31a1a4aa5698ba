//! Reads a trace: one request on each line.

use advsearch_model::quote;
use serde_json::Value;

use super::Text;
use super::lines::each_line;
use crate::format::{Format, Names};
use crate::{Error, Instance, Result};

const MAX_REQUESTS: usize = 200_000_000;
/// What the one column of a trace is usually called.
const HEADERS: &[&str] = &[
    "address", "block", "id", "job", "key", "lbn", "obj_id", "page", "point", "request", "requests", "size",
];
/// After so many lines of digits, a lone word on top is more likely a title than an id.
const ENOUGH_NUMBERS: usize = 20;

/// Reads the requests of `problem`. Unless lines are `literal`, those that may not be one id are refused.
pub fn read_trace<P: Format>(problem: P, text: Text, literal: bool) -> Result<(Instance<P>, Names)> {
    let mut names = Names::default();
    let mut requests = Vec::new();
    let mut value = Value::from("");
    let mut first: Option<(usize, String)> = None;
    let mut words = 0;
    each_line(text.reader(), |number, line| {
        if !literal && line == "*" {
            return Ok(());
        }
        if !literal && line.contains([',', ';', ' ', '\t']) {
            return Err(doubt(line, "holds more than one field"));
        }
        if requests.len() == MAX_REQUESTS {
            return Err(Error::input(format!("a trace may hold at most {MAX_REQUESTS} requests")));
        }
        first.get_or_insert_with(|| (number, line.to_string()));
        words += usize::from(!is_number(line));
        if let Value::String(text) = &mut value {
            line.clone_into(text);
        }
        requests.push(problem.read_request(&value, &mut names)?);
        Ok(())
    })?;
    let (number, first) = first.ok_or_else(|| Error::input("the file holds no requests"))?;
    let stands_out = words == 1 && !is_number(&first) && requests.len() > ENOUGH_NUMBERS;
    let is_header = HEADERS.contains(&first.to_lowercase().as_str()) && !requests[1..].contains(&requests[0]);
    if !literal && (stands_out || is_header) {
        return Err(doubt(&first, "looks like a header").at(format!("line {number}")));
    }
    let mut instance = Instance::finite(&problem, requests);
    P::finish_reading(&mut instance, &mut names);
    Ok((instance, names))
}

fn is_number(line: &str) -> bool {
    line.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

fn doubt(line: &str, why: &str) -> Error {
    let remedy = "a trace has one id on each line; `--format lines` takes every line as an id";
    Error::input(format!("{} {why}: {remedy}", quote(line)))
}
