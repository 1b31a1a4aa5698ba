//! The two formats in which scheduling instances are published.

use serde_json::Value;

use crate::entry::TextFormat;
use crate::format::{Fields, number_value};
use crate::{Error, Num, Result, counted, quote};

const SWF_FIELDS: usize = 18;

pub(super) const FORMATS: [TextFormat; 2] = [
    TextFormat {
        flag: "pcmax",
        about: "a P||Cmax file",
        fits: |head| head.lines().any(|line| words(line).starts_with(&["p", "p_cmax"])),
        read: read_pcmax,
    },
    TextFormat {
        flag: "swf",
        about: "Standard Workload Format, with field 4 as the size",
        fits: |head| {
            let is_job = |line: &str| !is_comment(line) && words(line).len() == SWF_FIELDS;
            head.lines().any(is_job) && (head.lines().any(is_comment) || words(head).contains(&"-1"))
        },
        read: read_swf,
    },
];

fn words(line: &str) -> Vec<&str> {
    line.split(|c: char| c.is_whitespace() || c == ';').filter(|word| !word.is_empty()).collect()
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(';')
}

fn size(word: &str, line: usize) -> Result<Value> {
    let size = word.parse::<Num>().ok().filter(|size| !size.is_negative());
    size.as_ref()
        .map(number_value)
        .ok_or_else(|| Error::input(format!("line {line}: {} is not a job's size", quote(word))))
}

/// `p p_cmax JOBS MACHINES`, the times, and a closing 0.
fn read_pcmax(text: &str, _: &mut Vec<String>) -> Result<Fields> {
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
    Ok(Fields([("m".into(), machines.into()), ("requests".into(), jobs.into())].into_iter().collect()))
}

/// Each job counts for one machine, however many processors it had. A run time of -1 is unknown.
fn read_swf(text: &str, notices: &mut Vec<String>) -> Result<Fields> {
    let (mut jobs, mut unknown) = (Vec::new(), 0);
    for (line, at) in text.lines().zip(1..).filter(|(line, _)| !is_comment(line)) {
        match &words(line)[..] {
            [] => {}
            fields if fields.len() != SWF_FIELDS => {
                return Err(Error::input(format!(
                    "line {at}: a job has {SWF_FIELDS} fields, and this has {}",
                    fields.len()
                )));
            }
            [_, _, _, "-1", ..] => unknown += 1,
            fields => jobs.push(size(fields[3], at)?),
        }
    }
    notices.extend(
        (unknown > 0).then(|| format!("left out {} with no known run time", counted(unknown as u64, "job"))),
    );
    Ok(Fields([("requests".into(), jobs.into())].into_iter().collect()))
}
