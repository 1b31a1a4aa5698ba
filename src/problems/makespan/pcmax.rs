//! Files of P||Cmax instances: two counts, perhaps after `p p_cmax`, and the times.

use serde_json::Value;

use super::workloads::{size, words};
use crate::entry::{Hunch, TextFormat};
use crate::format::{Fields, plain_text};
use crate::{Error, Result, counted};

/// With fewer jobs, a list of sizes often starts with its length by chance.
const BEYOND_CHANCE: usize = 8;

pub(super) const FORMAT: TextFormat = TextFormat {
    flag: "pcmax",
    about: "a P||Cmax file",
    fits: |head| head.lines().any(|line| words(line).starts_with(&["p", "p_cmax"])),
    read: |text, _| {
        if text.lines().any(|line| words(line).first() == Some(&"p")) {
            read_headed(text)
        } else {
            read_bare(text)
        }
    },
};

fn instance(machines: Value, jobs: Vec<Value>) -> Fields {
    Fields([("m".into(), machines), ("requests".into(), jobs.into())].into_iter().collect())
}

/// `p p_cmax JOBS MACHINES`, the times, and a closing 0.
fn read_headed(text: &str) -> Result<Fields> {
    let mut lines = text.lines().map(words).zip(1..).skip_while(|(words, _)| words.first() != Some(&"p"));
    let (heading, at) = lines.next().unwrap_or((Vec::new(), 1));
    let (Some(Ok(count)), &["p", "p_cmax", _, machines]) =
        (heading.get(2).map(|count| count.parse::<usize>()), &heading[..])
    else {
        return Err(Error::input(format!("line {at}: expected `p p_cmax JOBS MACHINES`")));
    };
    let mut jobs: Vec<Value> = lines
        .flat_map(|(words, line)| words.into_iter().map(move |word| size(word, line)))
        .collect::<Result<_>>()?;
    if jobs.pop_if(|last| *last == 0).is_none() || jobs.len() != count {
        return Err(Error::input(format!(
            "line {at}: it promises {} and a closing 0, and that is not what follows",
            counted(count as u64, "job")
        )));
    }
    Ok(instance(machines.into(), jobs))
}

/// Each number of a file with its line, comments aside.
fn numbers(text: &str) -> Vec<(&str, usize)> {
    let lines = text.split('\n').zip(1..).filter(|(line, _)| !line.trim_start().starts_with('#'));
    lines.flat_map(|(line, at)| words(line).into_iter().map(move |word| (word, at))).collect()
}

/// The numbers of jobs and of machines, if the first two numbers are those, in either order.
fn counts(numbers: &[(&str, usize)]) -> Option<(usize, usize)> {
    let [(first, _), (second, _), times @ ..] = numbers else { return None };
    let (first, second) = (first.parse::<usize>().ok()?, second.parse::<usize>().ok()?);
    let has_closing_zero = times.last().is_some_and(|(last, _)| *last == "0");
    let fits = |&(jobs, machines): &(usize, usize)| {
        jobs > 0 && machines > 0 && (jobs == times.len() || has_closing_zero && jobs == times.len() - 1)
    };
    [(first, second), (second, first)].into_iter().find(fits)
}

fn read_bare(text: &str) -> Result<Fields> {
    let numbers = numbers(text);
    let (jobs, machines) = counts(&numbers).ok_or_else(|| {
        Error::input(
            "expected `p p_cmax JOBS MACHINES`, or the two counts and then as many times as one of them says",
        )
    })?;
    let sizes = numbers[2..2 + jobs].iter().map(|&(word, line)| size(word, line));
    Ok(instance(machines.into(), sizes.collect::<Result<_>>()?))
}

/// Whether a list of numbers starts with the counts. That one of them is its length is not enough to be sure.
pub(super) fn hunch(text: &str, given: &Fields) -> Option<Hunch> {
    let numbers = numbers(text);
    let (jobs, machines) = counts(&numbers)?;
    let width = |line: usize| numbers.iter().filter(|(_, at)| *at == line).count();
    let stand_apart = numbers[1].1 != numbers[2].1 && width(numbers[1].1) != width(numbers[2].1);
    let asked = given.0.get("m").map(plain_text);
    let agrees =
        asked.as_ref().is_some_and(|asked| asked.split(',').any(|m| m.trim() == machines.to_string()));
    let signs = [stand_apart, agrees, jobs >= BEYOND_CHANCE].into_iter().filter(|sign| *sign).count();
    let counts = format!("{} and {}", counted(jobs as u64, "job"), counted(machines as u64, "machine"));
    Some(match asked.is_none() || signs >= 2 {
        true => Hunch {
            format: Some(FORMAT.flag),
            notice: format!(
                "the first two numbers are read as the counts, {counts}: `--format pcmax` confirms that, and \
                 `--format ids` takes them as jobs"
            ),
        },
        false => Hunch {
            format: None,
            notice: format!(
                "the first two numbers are read as jobs, though they could be the counts, {counts}: `--format pcmax` \
                 takes them so, and `--format ids` confirms that they are jobs"
            ),
        },
    })
}
