//! Reads one list of a pattern, and writes its numbers out.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use super::{I, Part, Range};
use crate::{Error, Result, quote};

const MAX_NUMBERS: usize = 10_000_000;
const MAX_DEPTH: usize = 16;

type Words<'a> = Peekable<SplitWhitespace<'a>>;

pub(super) fn list(text: &str) -> Result<Vec<u32>> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut words = spaced.split_whitespace().peekable();
    let parts = parts(&mut words, 0)?;
    if let Some(word) = words.next() {
        return Err(unexpected(word));
    }
    let mut numbers = Vec::new();
    write_out(&parts, None, &mut numbers).map(|()| numbers)
}

/// The parts up to the end of a group.
fn parts(words: &mut Words, depth: usize) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    while let Some(word) = words.next_if(|word| ![")", "for"].contains(word)) {
        let mut body = match word {
            "(" if depth == MAX_DEPTH => return Err(Error::input("the brackets are nested too deeply")),
            "(" => group(words, depth + 1)?,
            _ if word.contains("..") => vec![Part::Sweep(vec![I], range(word, words)?)],
            _ => vec![term(word)?],
        };
        match words.next_if(|word| word.starts_with('x')) {
            Some(times) => parts.push(Part::Repeat(body, positive(&times[1..])? as usize)),
            None => parts.append(&mut body),
        }
    }
    Ok(parts)
}

/// What follows an opening bracket.
fn group(words: &mut Words, depth: usize) -> Result<Vec<Part>> {
    let mut body = parts(words, depth)?;
    if body.is_empty() {
        return Err(Error::input("a bracket holds no requests"));
    }
    if words.next_if_eq(&"for").is_some() {
        expect(words, "i")?;
        expect(words, "in")?;
        body = vec![Part::Sweep(body, range(words.next().unwrap_or_default(), words)?)];
    }
    expect(words, ")").map(|()| body)
}

fn range(word: &str, words: &mut Words) -> Result<Range> {
    let (first, last) = word.split_once("..").ok_or_else(|| unexpected(word))?;
    let (first, last) = (number(first)?, number(last)?);
    let step = match words.next_if_eq(&"by") {
        Some(_) => positive(words.next().unwrap_or_default())?,
        None => 1,
    };
    match (last - first) % step {
        0 => Ok(Range { first, last, step }),
        _ => Err(Error::input(format!("steps of {step} from {first} do not meet {last}"))),
    }
}

fn term(word: &str) -> Result<Part> {
    let (slope, offset) = if word == "i" {
        (1, 0)
    } else if let Some(offset) = word.strip_prefix("i+") {
        (1, number(offset)?)
    } else if let Some(offset) = word.strip_prefix("i-") {
        (1, -number(offset)?)
    } else if let Some(offset) = word.strip_suffix("-i") {
        (-1, digits(offset)?)
    } else {
        (0, number(word)?)
    };
    Ok(Part::Number { slope, offset })
}

fn digits(word: &str) -> Result<i64> {
    let is_plain = word.len() <= 12 && word.bytes().all(|byte| byte.is_ascii_digit());
    word.parse().ok().filter(|_| is_plain).ok_or_else(|| unexpected(word))
}

fn number(word: &str) -> Result<i64> {
    digits(word).and_then(request).map(i64::from)
}

fn positive(word: &str) -> Result<i64> {
    Some(number(word)?).filter(|count| *count > 0).ok_or_else(|| Error::input("a count or a step is 0"))
}

fn request(number: i64) -> Result<u32> {
    number.try_into().map_err(|_| Error::input(format!("{number} is not from 0 to {}", u32::MAX)))
}

fn expect(words: &mut Words, wanted: &str) -> Result<()> {
    words.next_if_eq(&wanted).map(drop).ok_or_else(|| Error::input(format!("a bracket lacks its `{wanted}`")))
}

fn unexpected(word: &str) -> Error {
    Error::input(format!("expected such parts as 7, 0..9, 7 x3 or (i i for i in 0..9), not {}", quote(word)))
}

fn write_out(parts: &[Part], i: Option<i64>, numbers: &mut Vec<u32>) -> Result<()> {
    for part in parts {
        match part {
            Part::Number { .. } if numbers.len() == MAX_NUMBERS => {
                return Err(Error::input(format!("a list has more than {MAX_NUMBERS} requests")));
            }
            Part::Number { slope: 0, offset } => numbers.push(request(*offset)?),
            Part::Number { slope, offset } => {
                let i = i.ok_or_else(|| Error::input("`i` has no `for i in`"))?;
                numbers.push(request(offset + slope * i)?);
            }
            Part::Repeat(body, times) => (0..*times).try_for_each(|_| write_out(body, i, numbers))?,
            Part::Sweep(body, Range { first, last, step }) => {
                for round in 0..=(last - first).abs() / step {
                    write_out(body, Some(first + (last - first).signum() * step * round), numbers)?;
                }
            }
        }
    }
    Ok(())
}
