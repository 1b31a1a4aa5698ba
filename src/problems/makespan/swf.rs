//! Logs in the Standard Workload Format of the Parallel Workloads Archive.

use rustc_hash::{FxHashMap, FxHashSet};

use super::workloads::{number, words};
use crate::entry::TextFormat;
use crate::format::{Fields, number_value};
use crate::{Error, Num, Result, counted};

const FIELDS: usize = 18;

pub(super) const FORMAT: TextFormat = TextFormat {
    flag: "swf",
    about: "Standard Workload Format, with field 4 as the size",
    fits: |head| {
        let is_job = |line: &str| !is_comment(line) && words(line).len() == FIELDS;
        head.lines().any(is_job) && (head.lines().any(is_comment) || words(head).into_iter().any(is_unknown))
    },
    read,
};

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(';')
}

/// Any field may be written with decimals.
fn whole(field: &str) -> &str {
    field
        .split_once('.')
        .filter(|(_, decimals)| decimals.bytes().all(|digit| digit == b'0'))
        .map_or(field, |(whole, _)| whole)
}

fn is_unknown(field: &str) -> bool {
    whole(field) == "-1"
}

struct Line<'a> {
    job: &'a str,
    run_time: Option<Num>,
    /// Whether its status says that it is one stretch of a job that was preempted.
    is_part: bool,
}

fn lines(text: &str) -> Result<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    for (line, at) in text.lines().zip(1..).filter(|(line, _)| !is_comment(line)) {
        match &words(line)[..] {
            [] => {}
            fields if fields.len() != FIELDS => {
                let found = fields.len();
                return Err(Error::input(format!(
                    "line {at}: a job has {FIELDS} fields, and this has {found}"
                )));
            }
            fields => lines.push(Line {
                job: whole(fields[0]),
                run_time: (!is_unknown(fields[3])).then(|| number(fields[3], at)).transpose()?,
                is_part: ["2", "3", "4"].contains(&whole(fields[10])),
            }),
        }
    }
    Ok(lines)
}

/// Each job counts once and for one machine, however many stretches and processors it had.
fn read(text: &str, notices: &mut Vec<String>) -> Result<Fields> {
    let mut lines = lines(text)?;
    let in_parts = FxHashSet::from_iter(lines.iter().filter(|line| line.is_part).map(|line| line.job));
    lines.retain(|line| line.is_part || line.run_time.is_some() || !in_parts.contains(line.job));
    let listed_whole = FxHashSet::from_iter(lines.iter().filter(|line| !line.is_part).map(|line| line.job));
    let (mut run_times, mut places) = (Vec::<Option<Num>>::new(), FxHashMap::default());
    let (mut doubled, mut joined) = (0, 0);
    for Line { job, run_time, is_part } in lines {
        if !is_part {
            run_times.push(run_time);
        } else if listed_whole.contains(job) {
            doubled += 1;
        } else if let Some(&place) = places.get(job) {
            let so_far: &mut Option<Num> = &mut run_times[place];
            *so_far = so_far.take().zip(run_time).map(|(so_far, part)| so_far + part);
            joined += 1;
        } else {
            places.insert(job, run_times.len());
            run_times.push(run_time);
        }
    }
    let unknown = run_times.iter().filter(|run_time| run_time.is_none()).count() as u64;
    notices.extend(
        (unknown > 0).then(|| format!("left out {} with no known run time", counted(unknown, "job"))),
    );
    notices.extend(
        (doubled > 0)
            .then(|| format!("left out {} of jobs that are also listed whole", counted(doubled, "part"))),
    );
    notices.extend(
        (joined > 0)
            .then(|| format!("added {} to the first part of the same job", counted(joined, "later part"))),
    );
    let sizes = run_times.iter().flatten().map(number_value);
    Ok(Fields([("requests".into(), sizes.collect())].into_iter().collect()))
}
